import type { Awaitable } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';

/**
 * Merges exchanges into one. A strategy keeps no state: the partial result is the exchange that it
 * returns (body, headers and properties), so that it can be stored between calls.
 */
export interface AggregationStrategy {
  /**
   * `aggregated` is absent for the first message. `input` is the message that was split or multicast.
   * A failure of the result is in its `exception`.
   */
  aggregate(
    aggregated: Exchange | undefined,
    incoming: Exchange,
    input?: Exchange,
  ): Awaitable<Exchange | undefined>;

  /** For a poll that brought nothing. Without it the message stays as it is. */
  aggregateNothing?(aggregated: Exchange): Awaitable<Exchange | undefined>;

  /** Turns the partial result into the final one. Call it once, before the result goes on. */
  onCompletion?(aggregated: Exchange, input?: Exchange): Awaitable<void>;

  /** Told when a time limit ends the aggregation. `index` and `total` are -1 where unknown. */
  timeout?(aggregated: Exchange, index: number, total: number, timeout: number): Awaitable<void>;

  /** Whether the group ends before `incoming`, which then starts the next one. */
  preComplete?(aggregated: Exchange | undefined, incoming: Exchange): Awaitable<boolean>;

  /**
   * The result depends on the messages alone, and merging has no other effect. A store may then
   * append each message and merge them when it reads, instead of rewriting a growing result.
   */
  readonly replayable?: boolean;
}

/** The property where the built-in strategies gather their list or text until completion. */
export const GROUPED = 'CamelGroupedExchange';
