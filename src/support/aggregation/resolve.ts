import * as z from 'zod';
import type { Bean, Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { didYouMean } from '../../core/suggest.js';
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
      bodyMethodOf(bean, options),
      options.aggregationStrategyMethodAllowNull ?? false,
    );
  const value = bean.value as Partial<AggregationStrategy> | null | undefined;
  if (typeof value?.aggregate === 'function') return value as AggregationStrategy;
  throw new LoadError('invalid-value', `${bean.className} is not an aggregation strategy.`, where);
}

/** The method that merges bodies: the named one, or the only one of a bean that has no `aggregate`. */
function bodyMethodOf({ outline, className }: Bean, options: StrategyOptions): string | undefined {
  const { aggregationStrategyMethodName: named } = options;
  if (!outline?.complete || outline.kind === 'function') return named;
  const wanted = named ?? 'aggregate';
  if (outline.methods.has(wanted) || outline.fields.has(wanted)) return named;
  const names = [...outline.methods.keys()];
  if (named === undefined && names.length === 1) return names[0];
  throw new LoadError(
    'invalid-value',
    `${className} has no method "${wanted}".${didYouMean(wanted, names)}`,
    { in: options, option: named ? 'aggregationStrategyMethodName' : 'aggregationStrategy' },
  );
}
