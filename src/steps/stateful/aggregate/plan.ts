import { andThen } from '../../../core/awaitable.js';
import type { Bean, RouteContext } from '../../../core/context.js';
import { type Converter, converterTo } from '../../../core/convert.js';
import type { ExpressionModel } from '../../../core/model.js';
import { LoadError } from '../../../core/problems.js';
import {
  type Expression,
  type Predicate,
  type Processor,
  withValue,
} from '../../../core/processor.js';
import { parseDuration } from '../../../core/units.js';
import { stateStoreOf } from '../../../state/index.js';
import {
  AggregationRepository,
  type Recovery,
} from '../../../state/repositories/aggregation-types.js';
import type { Groups, Keys, StateStore } from '../../../state/store.js';
import { resolveStrategy } from '../../../support/aggregation/resolve.js';
import type { AggregationStrategy } from '../../../support/aggregation/strategy.js';
import { WaitingMemory } from '../../../support/waiting/memory.js';
import { stateName, uniqueName } from '../state-name.js';
import type { AggregateOptions } from './options.js';

export const SIZE = 'CamelAggregatedSize';
export const KEY = 'CamelAggregatedCorrelationKey';
export const TIMEOUT = 'CamelAggregatedTimeout';

/** The reason of a group that completes only to be dropped. */
export const DISCARDED = 'discarded';

/** One aggregate step, compiled. */
export interface Plan {
  readonly options: AggregateOptions;
  readonly route: RouteContext;
  readonly name: string;
  readonly store: StateStore;
  readonly groups: Groups;
  readonly memory: WaitingMemory;
  readonly closedKeys: Keys | undefined;
  readonly recovery: Recovery;
  readonly strategy: AggregationStrategy;
  readonly keyOf: Expression<string | null>;
  readonly isComplete: Predicate | undefined;
  readonly sizeOf: Expression<number> | undefined;
  readonly timeoutOf: Expression<number> | undefined;
  readonly steps: Processor;
  readonly deadLetter: Processor | undefined;
}

const toLong = converterTo('Long') as Converter;

export async function compilePlan(options: AggregateOptions, route: RouteContext): Promise<Plan> {
  const ownName = stateName(route);
  const parts = {
    keyOf: route.text(options.correlationExpression),
    sizeOf: numberOf(options.completionSizeExpression, route),
    timeoutOf: numberOf(options.completionTimeoutExpression, route),
    isComplete: options.completionPredicate && route.predicate(options.completionPredicate),
    steps: route.pipeline(options.steps),
  };
  const strategy = await resolveStrategy(options, route);
  if (!strategy || options.aggregationStrategy === undefined)
    throw new LoadError('missing-option', 'aggregate needs an aggregationStrategy.');
  const strategyBean = await route.bean(options.aggregationStrategy);
  checkCompletion(options, strategyBean);

  const { store, recovery, name: given } = await repositoryOf(options, route);
  const name = given === undefined || given === ownName ? ownName : uniqueName(given, route);
  const closed = options.closeCorrelationKeyOnCompletion;
  return {
    ...parts,
    options,
    route,
    name,
    store,
    recovery,
    strategy,
    isComplete: parts.isComplete ?? predicateOf(strategyBean),
    groups: store.groups(name),
    memory: WaitingMemory.of(route),
    closedKeys:
      closed === undefined
        ? undefined
        : store.keys(`${name} closed`, closed > 0 ? closed : undefined),
    deadLetter:
      recovery.deadLetterUri === undefined ? undefined : route.producer(recovery.deadLetterUri),
  };
}

/** 0 where the expression gives nothing. */
function numberOf(
  model: ExpressionModel | undefined,
  route: RouteContext,
): Expression<number> | undefined {
  return (
    model &&
    withValue(route.expression(model), (exchange, value) =>
      Number(
        (typeof value === 'string' ? parseDuration(value) : undefined) ?? toLong(value, exchange),
      ),
    )
  );
}

/** A user's strategy with a `matches` method is its own completion predicate. */
function predicateOf(bean: Bean): Predicate | undefined {
  if (!bean.outline?.methods.has('matches')) return undefined;
  return (exchange) => andThen((bean.value as { matches: Expression }).matches(exchange), Boolean);
}

function checkCompletion(options: AggregateOptions, strategy: Bean): void {
  const { completionSize = 0, completionTimeout = 0, completionInterval = 0 } = options;
  if (completionTimeout > 0 && completionInterval > 0)
    throw new LoadError('invalid-value', 'Set either completionTimeout or completionInterval.', {
      option: 'completionInterval',
    });
  if (options.completionFromBatchConsumer && options.discardOnAggregationFailure)
    throw new LoadError(
      'invalid-value',
      'Set either completionFromBatchConsumer or discardOnAggregationFailure.',
      {
        option: 'discardOnAggregationFailure',
      },
    );
  const conditions = [
    Math.max(completionSize, completionTimeout, completionInterval) > 0,
    options.completionSizeExpression,
    options.completionTimeoutExpression,
    options.completionPredicate,
    options.completionFromBatchConsumer,
    options.completionOnNewCorrelationGroup,
    // It may complete groups by itself.
    strategy.isUserCode,
  ];
  if (!conditions.some(Boolean))
    throw new LoadError(
      'missing-option',
      'aggregate needs a way to complete a group, such as completionSize, completionTimeout, completionInterval or completionPredicate.',
    );
}

async function repositoryOf(
  options: AggregateOptions,
  route: RouteContext,
): Promise<AggregationRepository> {
  if (options.aggregationRepository === undefined)
    return new AggregationRepository(await stateStoreOf(route));
  const where = { option: 'aggregationRepository' };
  const bean = await route.bean(options.aggregationRepository, where);
  if (bean.isUserCode)
    throw new LoadError(
      'unsupported',
      'An aggregation repository of your own is not supported. Name none, and choose a store with --state.',
      where,
    );
  if (bean.value instanceof AggregationRepository) return bean.value;
  throw new LoadError(
    'invalid-value',
    `${bean.className} is not an aggregation repository.`,
    where,
  );
}
