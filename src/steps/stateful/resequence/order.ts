import type { Exchange } from '../../../core/exchange.js';
import type { CompletedGroup } from '../../../state/store.js';

/** A message that waits for its turn. */
export interface Waiting {
  readonly exchange: Exchange;
  /** What it is ordered by. */
  readonly value: unknown;
  /** Its copy in a shared store. */
  readonly stored: CompletedGroup | undefined;
}

/** Where messages go that have had their turn. */
export interface Exits {
  send(messages: readonly Waiting[]): void;
  dropDuplicate(message: Waiting): void;
}

/** One way to put messages in order. */
export interface Order {
  readonly size: number;
  readonly isFull: boolean;
  /** Throws if the message cannot be ordered. */
  check(message: Waiting): void;
  add(message: Waiting): void;
  /** Sends all that it holds. */
  flush(): void;
  stop(): void;
}
