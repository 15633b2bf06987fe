import { sleep } from '../../../core/awaitable.js';
import type { Completion, Exchange } from '../../../core/exchange.js';
import { JavaException } from '../../../core/java/exceptions.js';
import { complete } from '../../../core/processor.js';
import { Recent } from '../../../state/recent.js';
import { mostHeld } from '../../../state/settings.js';
import type { GroupVersion } from '../../../state/store.js';
import { StoreUnavailable } from '../../../state/unavailable.js';
import { takeCompletions } from '../../../support/copies.js';
import { heldCopy } from '../held-copy.js';
import { awaited, type Stepwise } from '../stepwise.js';
import {
  add,
  type Arrival,
  completeGroups,
  pauseAfter,
  positive,
  reasonToComplete,
} from './completion.js';
import { merge, replay } from './merge.js';
import { DISCARDED, KEY, SIZE, TIMEOUT } from './plan.js';
import { COMPLETE_ALL, COMPLETE_GROUP, takeSignal } from './signals.js';
import { GroupWeights } from './weights.js';

const CACHED_GROUPS = 1000;

interface View extends GroupVersion {
  readonly aggregated: Exchange | undefined;
}

/** Adds messages to their groups, and decides when those are complete. */
export class Gatherer {
  /** What frees the large bodies of each group in memory. */
  readonly releases = new Map<string, Completion[]>();
  /** Groups as last merged, so that a message costs the same however large its group is. */
  readonly views = new Recent<View>(CACHED_GROUPS);
  readonly weights = new GroupWeights();
  private readonly batchKeys = new Set<string>();
  private batchCount = 0;

  /** Call it for one message of a key at a time. */
  *gather(arrival: Arrival): Stepwise<void> {
    const { plan, key } = arrival;
    const endsBatch = plan.options.completionFromBatchConsumer && this.countInBatch(arrival);
    for (let tries = 1; ; tries++) {
      if (plan.closedKeys && (yield* awaited(plan.closedKeys.isConfirmed(key))))
        throw new JavaException(
          'org.apache.camel.processor.aggregate.ClosedCorrelationKeyException',
          `The correlation key [${key}] has been closed`,
        );
      if (yield* this.tryToAdd(arrival, endsBatch)) break;
      yield* awaited(sleep(pauseAfter(tries, plan)));
    }
    if (!endsBatch) return;
    const keys = [...this.batchKeys];
    this.batchKeys.clear();
    for (const batchKey of keys) yield* completeGroups(arrival, { key: batchKey }, 'consumer');
  }

  /** For a step that `canAppendBlindly`: one operation, which never conflicts. */
  *append(arrival: Arrival): Stepwise<void> {
    const { options, strategy } = arrival.plan;
    // A message that the strategy cannot take must fail now, and not its whole group later.
    yield* awaited(merge(strategy, undefined, heldCopy(arrival.exchange, false)));
    const exchange = heldCopy(arrival.exchange, false);
    const timeout = positive(options.completionTimeout);
    if (timeout) exchange.properties.set(TIMEOUT, timeout);
    const size = positive(options.completionSize);
    const completion = size === undefined ? undefined : { size, reason: 'size' };
    yield* add(arrival, { exchange, merged: false, timeout, completion });
  }

  private countInBatch({ key, exchange }: Arrival): boolean {
    this.batchKeys.add(key);
    const size = Number(exchange.properties.get('CamelBatchSize') ?? 0);
    const isLast = ++this.batchCount >= size && size > 0;
    if (isLast) this.batchCount = 0;
    return isLast;
  }

  /** False if another process changed the group first. */
  private *tryToAdd(arrival: Arrival, endsBatch: boolean): Stepwise<boolean> {
    const { plan, key } = arrival;
    if (!plan.groups.hasRoom(key))
      throw noRoom(`This aggregate holds as many messages as memory may (${mostHeld.key}).`);
    const incoming = heldCopy(arrival.exchange, !plan.store.shared);
    // As in Camel, only a strategy gives this signal.
    takeSignal(incoming, COMPLETE_GROUP);
    try {
      return yield* this.mergeAndAdd(arrival, incoming, endsBatch);
    } finally {
      if (incoming.completions && !plan.store.shared) void complete(incoming);
    }
  }

  private *mergeAndAdd(
    arrival: Arrival,
    incoming: Exchange,
    endsBatch: boolean,
  ): Stepwise<boolean> {
    const { plan, key } = arrival;
    const { options, strategy, store } = plan;
    const preComplete = strategy.preComplete?.bind(strategy);
    const appends = store.shared && strategy.replayable === true;
    let group = yield* this.read(arrival);

    if (!store.shared && !this.weights.hasRoom(plan.memory, group !== undefined))
      throw noRoom(`This aggregate takes no more: ${plan.memory.excess}.`);
    let reason: string | undefined;
    if (preComplete || options.eagerCheckCompletion) {
      incoming.properties.set(SIZE, (group?.size ?? 0) + 1);
      incoming.properties.set(KEY, key);
      if (!preComplete) reason = yield* reasonToComplete(plan, incoming, (group?.size ?? 0) + 1);
      else if (yield* awaited(preComplete(group?.aggregated, incoming))) {
        yield* completeGroups(arrival, { key }, 'strategy');
        group = undefined;
      }
      incoming.properties.delete(SIZE);
      incoming.properties.delete(KEY);
    }

    // Before the strategy, which may turn this very exchange into the group's.
    const computed = plan.timeoutOf && (yield* awaited(plan.timeoutOf(incoming)));
    const timeout = positive(computed) ?? positive(options.completionTimeout);
    if (timeout) incoming.properties.set(TIMEOUT, timeout);
    const untouched = appends ? incoming.copy() : undefined;

    let aggregated: Exchange;
    try {
      aggregated = yield* awaited(merge(strategy, group?.aggregated, incoming));
    } catch (error) {
      if (!options.discardOnAggregationFailure) throw error;
      yield* completeGroups(arrival, { key }, DISCARDED);
      return true;
    }
    const size = (group?.size ?? 0) + 1;
    const completesAll = takeSignal(aggregated, COMPLETE_ALL);
    if (!group && (completesAll || options.completionOnNewCorrelationGroup))
      yield* completeGroups(arrival, 'all', 'force');
    aggregated.properties.set(SIZE, size);
    if (takeSignal(aggregated, COMPLETE_GROUP)) reason ??= 'strategy';
    if (!preComplete && !options.eagerCheckCompletion)
      reason ??= yield* reasonToComplete(plan, aggregated, size);

    // As in Camel, only a message that has to wait gets one.
    if (reason !== undefined)
      for (const copy of [incoming, untouched]) copy?.properties.delete(TIMEOUT);

    const added = yield* add(arrival, {
      exchange: untouched ?? aggregated,
      merged: !appends,
      expected: group ?? null,
      timeout,
      completion: reason === undefined || endsBatch ? undefined : { size, reason },
    });
    if (!added) return false;
    if (!store.shared) {
      this.keepReleases(added.id, incoming);
      this.weights.grown(plan.memory, added, aggregated);
    } else if (reason === undefined) this.views.set(key, { ...added, aggregated });
    // Its own group is among them, so the message had to be in it first.
    if (group && completesAll) yield* completeGroups(arrival, 'all', 'force');
    return true;
  }

  private *read({ plan, key }: Arrival): Stepwise<View | undefined> {
    const known = this.views.get(key);
    // The strategy is about to change it.
    if (known) this.views.delete(key);
    const group = yield* awaited(plan.groups.read(key, known));
    if (!group) return undefined;
    const earlier = known?.id === group.id ? known.aggregated : undefined;
    const aggregated = yield* awaited(replay(plan.strategy, group.parts, earlier));
    return { id: group.id, size: group.size, aggregated };
  }

  private keepReleases(id: string, incoming: Exchange): void {
    if (!incoming.completions?.length) return;
    const releases = this.releases.get(id) ?? [];
    releases.push(...takeCompletions(incoming));
    this.releases.set(id, releases);
  }
}

const noRoom = (reason: string): Error =>
  new StoreUnavailable(
    'java.util.concurrent.RejectedExecutionException',
    `${reason} Complete groups sooner, or set --state.`,
  );
