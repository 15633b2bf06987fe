import { type Completion, Exchange } from '../../../core/exchange.js';
import { toException } from '../../../core/java/exceptions.js';
import { complete } from '../../../core/processor.js';
import type { CompletedGroup } from '../../../state/store.js';
import { describeException } from '../../../support/errors/failure-log.js';
import { markPassedOn } from '../outbox.js';
import { awaited, type Stepwise } from '../stepwise.js';
import { replay } from './merge.js';
import { DISCARDED, KEY, type Plan, SIZE, TIMEOUT } from './plan.js';

/** Runs the steps for a completed group, and only then lets the store forget it. Never throws. */
export function* deliver(
  group: CompletedGroup,
  latestPlan: () => Plan,
  releases: Completion[] | undefined,
): Stepwise<void> {
  const { groups, recovery, route, store } = latestPlan();
  let outcome: 'done' | 'failed' | 'unread' = 'unread';
  try {
    const exchange = yield* resultOf(group, latestPlan());
    outcome = 'done';
    if (exchange) {
      const plan = latestPlan();
      const processor = isExhausted(group, plan) ? plan.deadLetter : undefined;
      yield* awaited(plan.route.runDetached(exchange, processor ?? plan.steps));
      if (exchange.exception || exchange.rollbackOnly) outcome = 'failed';
    }
  } catch (thrown) {
    const error = toException(thrown);
    const message = `A group of ${group.size} message(s) could not be completed: ${describeException(error)}`;
    if (!store.problem) route.log.write('error', message, { error, at: route.at });
  }
  if (releases) yield* awaited(complete(Object.assign(new Exchange(), { completions: releases })));
  const isKept = outcome === 'unread' ? store.shared : outcome === 'failed' && recovery.useRecovery;
  yield* awaited(isKept ? groups.postpone(group, recovery.recoveryInterval) : groups.finish(group));
}

const isExhausted = ({ failures }: CompletedGroup, { recovery }: Plan): boolean =>
  recovery.maximumRedeliveries > 0 && failures > recovery.maximumRedeliveries;

/** Undefined for a group that is to be dropped. */
function* resultOf(group: CompletedGroup, plan: Plan): Stepwise<Exchange | undefined> {
  const { strategy, options, recovery, route } = plan;
  if (group.reason === DISCARDED) return undefined;
  const exchange = yield* awaited(replay(strategy, yield* awaited(plan.groups.parts(group))));
  if (!exchange) return undefined;
  const { properties, headers } = exchange;
  properties.set(SIZE, group.size);
  properties.set(KEY, group.key);
  properties.set('CamelAggregatedCompletedBy', group.reason);
  if (group.reason === 'timeout') {
    const timeout = Number(properties.get(TIMEOUT) ?? options.completionTimeout ?? -1);
    yield* awaited(strategy.timeout?.(exchange, -1, -1, timeout));
    if (options.discardOnCompletionTimeout) return undefined;
  }
  yield* awaited(strategy.onCompletion?.(exchange));
  if (group.failures > 0) {
    headers.set('CamelRedelivered', true);
    headers.set('CamelRedeliveryCounter', group.failures);
    if (recovery.maximumRedeliveries > 0)
      headers.set('CamelRedeliveryMaxCounter', recovery.maximumRedeliveries);
  }
  markPassedOn(exchange, route.step);
  return exchange;
}
