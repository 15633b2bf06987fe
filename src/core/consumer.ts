import type { Awaitable } from './awaitable.js';
import type { Exchange } from './exchange.js';
import type { Processor } from './processor.js';
import type { RouteInfo } from './trail.js';

/** A consumer's way into its route. After a reload it leads to the new version of the route. */
export interface Intake {
  readonly route: RouteInfo;
  /**
   * Routes an exchange, calls `respond` if given, runs its completions and logs a failure.
   * Never throws: the outcome is in `exchange.exception`. One whose `exception` is set already
   * skips the steps and goes to the route's error handler, which is what `bridgeErrorHandler` asks for.
   */
  dispatch(exchange: Exchange, respond?: Processor): Awaitable<void>;
  /** Says why the consumer cannot take messages, or with no cause that it can again. For readiness. */
  reportHealth(problem?: string): void;
}

/**
 * Brings messages in. One whose options are unchanged carries over a reload.
 * It can be started again after a stop.
 */
export interface Consumer {
  start(intake: Intake): Awaitable<void>;
  /** Takes no more messages, and ends when those that it has taken are done. */
  stop(): Awaitable<void>;
  /** On a reload it starts before the consumer that it replaces stops, so that no caller is refused. */
  readonly overlaps?: boolean;
  /** Fed by other routes, so it starts before the rest, and stops only once they have drained. */
  readonly internal?: boolean;
  /** Processes that run it at once share its messages. Without this, only one worker runs it. */
  readonly spreads?: boolean;
  /** The TCP port that it opens itself, for `camelts export`. */
  readonly port?: number;
}

/**
 * Fetches one message, or none within `timeout` milliseconds (negative: no limit).
 * The caller takes over the result's completions, which acknowledge it.
 */
export type Poller = (timeout: number, trigger: Exchange) => Awaitable<Exchange | undefined>;

/** Something with a life of its own: a server, a pool, a queue, a store. Creating one does no I/O. */
export interface Service {
  /** With `problem`, makes it a part of readiness under this name. It holds no password. */
  readonly description?: string;
  /** Why it cannot do its work now, if it cannot. */
  readonly problem?: string | undefined;
  /** Readiness is being asked: the moment to try a lost connection again. */
  recheck?(): void;
  /** Before any consumer starts. */
  start?(): Awaitable<void>;
  /** After all consumers have started: the moment to open a port. */
  open?(): Awaitable<void>;
  /** Intake has stopped: finish whatever is held back, such as a queue or a batch. */
  drain?(): Awaitable<void>;
  stop?(): Awaitable<void>;
}
