import type { Exchange } from '../../../core/exchange.js';
import type { Addition, CompletedGroup, GroupVersion, Selection } from '../../../state/store.js';
import { awaited, type Stepwise } from '../stepwise.js';
import { aggregationFailure } from './merge.js';
import type { Plan } from './plan.js';

/** One message on its way into a group. */
export interface Arrival {
  readonly plan: Plan;
  readonly key: string;
  readonly exchange: Exchange;
  /** The groups that it completes, which must go on even if it then fails. */
  readonly completed: CompletedGroup[];
}

/** Whether nothing but the group's size and age decides, so that the group need not be read. */
export function canAppendBlindly({ options, store, strategy, ...plan }: Plan): boolean {
  const needsGroup = [
    ...[plan.isComplete, plan.sizeOf, plan.timeoutOf, plan.closedKeys],
    ...[options.completionFromBatchConsumer, options.completionOnNewCorrelationGroup],
    ...[options.discardOnAggregationFailure, !strategy.replayable],
  ];
  return store.shared && !needsGroup.some(Boolean);
}

export const positive = (value = 0): number | undefined => (value > 0 ? value : undefined);

export function* reasonToComplete(
  plan: Plan,
  exchange: Exchange,
  size: number,
): Stepwise<string | undefined> {
  if (plan.isComplete && (yield* awaited(plan.isComplete(exchange)))) return 'predicate';
  const computed = plan.sizeOf && (yield* awaited(plan.sizeOf(exchange)));
  const wanted = positive(computed) ?? positive(plan.options.completionSize) ?? Infinity;
  return size >= wanted ? 'size' : undefined;
}

export function* add(arrival: Arrival, addition: Addition): Stepwise<GroupVersion | undefined> {
  const { plan, key } = arrival;
  const added = yield* awaited(plan.groups.add(key, addition));
  if (added?.completed) {
    const reason = addition.completion?.reason ?? '';
    arrival.completed.push({ id: added.id, size: added.size, key, reason, failures: 0 });
    if (plan.closedKeys) yield* awaited(plan.closedKeys.confirm(key));
  }
  return added;
}

export function* completeGroups(
  { plan, completed }: Pick<Arrival, 'plan' | 'completed'>,
  which: Selection,
  reason: string,
): Stepwise<void> {
  const groups = yield* awaited(plan.groups.complete(which, reason));
  for (const group of groups) completed.push(group);
  if (plan.closedKeys) for (const { key } of groups) yield* awaited(plan.closedKeys.confirm(key));
}

export function pauseAfter(tries: number, { options }: Plan): number {
  const policy = options.optimisticLockRetryPolicy;
  if (!policy) return Math.random() * Math.min(2 ** tries, 200);
  if (policy.maximumRetries > 0 && tries >= policy.maximumRetries)
    throw aggregationFailure(`Exhausted optimistic locking retry attempts, tried ${tries} times`);
  const grown = policy.retryDelay * (policy.exponentialBackOff ? 2 ** tries : 1);
  const pause = Math.min(grown, positive(policy.maximumRetryDelay) ?? 60_000);
  return policy.randomBackOff ? Math.random() * pause : pause;
}
