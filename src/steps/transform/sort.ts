import * as z from 'zod';
import type { Bean } from '../../core/context.js';
import { type Converter, converterTo, isBinary, toText } from '../../core/convert.js';
import { defineStep } from '../../core/definitions.js';
import { compareValues } from '../../core/java/compare.js';
import { methodCaller } from '../../core/java/methods.js';
import { expression } from '../../core/options.js';
import { withValue } from '../../core/processor.js';

type Comparator = (a: unknown, b: unknown) => number;

const toList = converterTo('List') as Converter;

function comparatorOf({ value }: Bean): Comparator {
  if (typeof value === 'function') return value as Comparator;
  const compare = methodCaller('compare');
  return (a, b) => Number(compare(value, [a, b]));
}

export const sort = defineStep({
  name: 'sort',
  summary: 'Replaces the body with the items of an expression, in order.',
  example: '- sort: {tokenize: "\\n"}',
  options: z.object({
    expression: expression(),
    comparator: z
      .string()
      .optional()
      .meta({
        description: 'A bean that is, or has, a function compare(a, b).',
        formerly: ['comparatorRef'],
      }),
  }),
  async compile(options, route) {
    const items = route.expression(options.expression);
    const bean =
      options.comparator && (await route.bean(options.comparator, { option: 'comparator' }));
    return withValue(items, (exchange, value) => {
      const list = toList(isBinary(value) ? toText(value, exchange) : value) as unknown[] | null;
      exchange.body = list && [...list].sort(bean ? comparatorOf(bean) : compareValues);
    });
  },
});
