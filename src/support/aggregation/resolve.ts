import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import type { AggregationStrategy } from './strategy.js';
import { userStrategy } from './user-strategy.js';

/** The options of every step that merges messages. */
export const strategyOptions = {
  aggregationStrategy: z
    .string()
    .optional()
    .describe('The bean that merges the messages.')
    .meta({ formerly: ['strategyRef', 'aggregationStrategyRef'] }),
  aggregationStrategyMethodName: z
    .string()
    .optional()
    .describe('A method of that bean which takes two bodies and gives the merged one.')
    .meta({ formerly: ['strategyMethodName'] }),
  aggregationStrategyMethodAllowNull: z
    .boolean()
    .default(false)
    .describe('Also calls that method when one of the two messages is absent.')
    .meta({ formerly: ['strategyMethodAllowNull'] }),
};

export interface StrategyOptions {
  readonly aggregationStrategy?: string | undefined;
  readonly aggregationStrategyMethodName?: string | undefined;
  readonly aggregationStrategyMethodAllowNull?: boolean | undefined;
}

/** The strategy that a step names, if it names one. Look at its members only once routes run. */
export async function resolveStrategy(
  options: StrategyOptions,
  context: Context,
): Promise<AggregationStrategy | undefined> {
  const { aggregationStrategy: reference } = options;
  if (reference === undefined) return undefined;
  const where = { in: options, option: 'aggregationStrategy' };
  const bean = await context.bean(reference, where);
  if (bean.isUserCode)
    return userStrategy(
      bean,
      options.aggregationStrategyMethodName,
      options.aggregationStrategyMethodAllowNull ?? false,
    );
  const value = bean.value as Partial<AggregationStrategy> | null | undefined;
  if (typeof value?.aggregate === 'function') return value as AggregationStrategy;
  throw new LoadError('invalid-value', `${bean.className} is not an aggregation strategy.`, where);
}
