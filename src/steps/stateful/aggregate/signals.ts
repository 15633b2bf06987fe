import { isTruthy } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';

/* Headers or properties by which a message or a strategy completes groups. */

export const COMPLETE_GROUP = 'CamelAggregationCompleteCurrentGroup';
export const COMPLETE_ALL = 'CamelAggregationCompleteAllGroups';
export const COMPLETE_ALL_INCLUSIVE = 'CamelAggregationCompleteAllGroupsInclusive';

const HEADER_KEYS = new Map(
  [COMPLETE_GROUP, COMPLETE_ALL, COMPLETE_ALL_INCLUSIVE].map((name) => [name, name.toLowerCase()]),
);

/** Whether the signal was given. It is removed, so that it acts once. */
export function takeSignal({ headers, properties }: Exchange, name: string): boolean {
  const value = headers.getByKey(HEADER_KEYS.get(name) as string) ?? properties.get(name);
  if (value === undefined) return false;
  headers.delete(name);
  properties.delete(name);
  return isTruthy(value);
}
