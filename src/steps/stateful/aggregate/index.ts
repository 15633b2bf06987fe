import { andThen, type Awaitable } from '../../../core/awaitable.js';
import type { RouteContext } from '../../../core/context.js';
import { defineStep } from '../../../core/definitions.js';
import type { Exchange } from '../../../core/exchange.js';
import { LoadError } from '../../../core/problems.js';
import { withValue } from '../../../core/processor.js';
import { noteUnshared, SET_STATE } from '../../../state/unshared.js';
import { Aggregator } from './aggregator.js';
import { canAppendBlindly } from './completion.js';
import { AggregateController } from './controller.js';
import { aggregationFailure } from './merge.js';
import { aggregateOptions } from './options.js';
import { compilePlan } from './plan.js';
import { COMPLETE_ALL, COMPLETE_ALL_INCLUSIVE, takeSignal } from './signals.js';

export const aggregate = defineStep({
  name: 'aggregate',
  summary: 'Gathers related messages, and runs the nested steps for each completed group.',
  example: `- aggregate:
    correlationExpression: {header: customer}
    aggregationStrategy: "#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy"
    completionSize: 100
    completionTimeout: 5s
    steps:
      - log: "A batch of \${body.size()}"`,
  options: aggregateOptions,

  async compile(options, route) {
    const plan = await compilePlan(options, route);
    const { store, name } = plan;
    const aggregator = route.shared(
      `aggregate ${name} in ${store.description}`,
      () => new Aggregator(plan),
    );
    aggregator.lend(plan, store);
    if (!store.shared)
      noteUnshared(route, `This aggregate keeps its groups in memory. ${SET_STATE}`);
    if (options.aggregateController !== undefined)
      (await controllerOf(options.aggregateController, route)).target = aggregator;

    const blindly = canAppendBlindly(plan);
    const completeAll = (): Awaitable<void> =>
      andThen(aggregator.complete('all', 'force'), () => undefined);
    const add = withValue(plan.keyOf, (exchange: Exchange, key) => {
      if (key !== null && key.trim() !== '') return aggregator.accept(plan, key, exchange, blindly);
      if (options.ignoreInvalidCorrelationKeys) return undefined;
      throw aggregationFailure('Invalid correlation key: the correlationExpression gave nothing');
    });
    return (exchange) => {
      if (takeSignal(exchange, COMPLETE_ALL)) return completeAll();
      if (takeSignal(exchange, COMPLETE_ALL_INCLUSIVE)) return andThen(add(exchange), completeAll);
      return add(exchange);
    };
  },
});

async function controllerOf(reference: string, route: RouteContext): Promise<AggregateController> {
  const where = { option: 'aggregateController' };
  const bean = await route.bean(reference, where);
  if (!bean.isUserCode && bean.value instanceof AggregateController) return bean.value;
  throw new LoadError(
    'invalid-value',
    `${bean.className} is not a DefaultAggregateController.`,
    where,
  );
}
