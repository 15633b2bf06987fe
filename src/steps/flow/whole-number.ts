import type { RouteContext } from '../../core/context.js';
import { type Converter, converterTo } from '../../core/convert.js';
import type { ExpressionModel } from '../../core/model.js';
import { LoadError } from '../../core/problems.js';
import { type Expression, withValue } from '../../core/processor.js';
import { parseDuration } from '../../core/units.js';

const toLong = converterTo('Long') as Converter;

/** An expression's value as a count, or as milliseconds, which may also be written as `5s`. */
export function wholeNumber(
  model: ExpressionModel,
  route: RouteContext,
  unit: 'count' | 'milliseconds',
): Expression<number | null> {
  const fromText = (text: string): number | undefined =>
    unit === 'milliseconds' || /^\s*[-+]?\d+\s*$/.test(text) ? parseDuration(text) : undefined;
  const { expression: written } = model.options;
  const isLiteral = model.name === 'constant' && !model.faulty && typeof written === 'string';
  if (isLiteral && !written.startsWith('resource:') && fromText(written) === undefined)
    throw new LoadError('invalid-value', `"${written}" is not a whole number.`, { at: model.at });
  return withValue(route.expression(model), (exchange, value) => {
    const number =
      (typeof value === 'string' ? fromText(value) : undefined) ?? toLong(value, exchange);
    return number === null ? null : Number(number);
  });
}
