import { isDeepStrictEqual } from 'node:util';
import { andThen, attempt, type Awaitable, repeat } from '../../../core/awaitable.js';
import type { Exchange } from '../../../core/exchange.js';
import { JavaException } from '../../../core/java/exceptions.js';
import type { Transaction } from '../../../core/transaction.js';
import type { Part } from '../../../state/store.js';
import type { AggregationStrategy } from '../../../support/aggregation/strategy.js';

export const aggregationFailure = (message: string, cause?: unknown): JavaException =>
  new JavaException(
    'org.apache.camel.CamelExchangeException',
    message,
    cause ? { cause } : undefined,
  );

export function merge(
  strategy: AggregationStrategy,
  aggregated: Exchange | undefined,
  incoming: Exchange,
): Awaitable<Exchange> {
  const merged = attempt(
    () => strategy.aggregate(aggregated, incoming),
    (error) => {
      throw aggregationFailure('Error occurred during aggregation', error);
    },
  );
  return andThen(merged, (result) => {
    if (!result)
      throw aggregationFailure('The aggregation strategy returned null, which is not allowed');
    keepSecret(incoming.transaction, result.transaction);
    // A strategy that keeps only the latest message keeps nothing of the others to hide.
    if (aggregated && !strategy.replayable) keepSecret(aggregated.transaction, result.transaction);
    return result;
  });
}

/** What the log hides of one message, it must hide of its group. */
function keepSecret(source: Transaction, group: Transaction): void {
  if (source === group) return;
  for (const secret of source.secrets ?? []) group.addSecret(secret);
  // Rules that come from a store are equal, but not the same objects.
  for (const rules of source.masks ?? [])
    if (!group.masks?.some((known) => isDeepStrictEqual(known, rules))) group.addMask(rules);
}

/** The result of a group's stored parts, which follow `earlier`. */
export function replay(
  strategy: AggregationStrategy,
  parts: readonly Part[],
  earlier?: Exchange,
): Awaitable<Exchange | undefined> {
  if (parts.length === 1 && parts[0]?.merged) return parts[0].exchange;
  let result = earlier;
  let index = 0;
  const replayed = repeat(() => {
    const part = parts[index++];
    if (!part) return false;
    return andThen(part.merged ? part.exchange : merge(strategy, result, part.exchange), (next) => {
      result = next;
      return true;
    });
  });
  return andThen(replayed, () => result);
}
