import type { Awaitable } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import type { Processor } from '../../core/processor.js';
import type { Link } from './link.js';

/** A message that its broker still answers for. */
export interface Received {
  /** Gives a new exchange the message's body and headers. Called again for each attempt. */
  readonly fill: (exchange: Exchange) => void;
  /** Sends the reply, if the sender waits for one. */
  readonly respond?: Processor | undefined;
  /** Its partition went to another consumer while it waited. */
  isStale?(): boolean;
  acknowledge(): Awaitable<void>;
  /**
   * Deals with the failure of an attempt: gives the pause before the next one, or nothing once the
   * message is back with the broker or put aside. If it throws, the link is given up.
   */
  failed(failure: Error, attempt: number): Awaitable<number | undefined>;
}

/** Where a source puts its messages. */
export interface Receiver {
  deliver(message: Received): void;
  /** How many messages wait for the route. */
  readonly backlog: number;
  /** Ends when none waits, or the link has ended. */
  emptied(): Promise<void>;
}

/** All that a connector says about taking messages. `brokerConsumer` and `brokerPoller` do the rest. */
export interface Source {
  /** Names it in logs, with no credentials. */
  readonly subject: string;
  /** How many messages are in the route at once. */
  readonly concurrency: number;
  /** The broker divides its messages among all processes that read it so, as in a group. */
  readonly spreads?: boolean;
  /** The broker never sends a message twice, so those that wait are routed before a link closes. */
  readonly atMostOnce?: boolean;
  /** A broker that is down at start fails the start. */
  readonly mustConnect?: boolean;
  /** Connects and subscribes. */
  open(link: Link, receiver: Receiver): Promise<void>;
}
