import * as z from 'zod';
import { type Converter, converterTo, isBinary, toText } from '../../core/convert.js';
import { defineStep } from '../../core/definitions.js';
import { compareValues } from '../../core/java/compare.js';
import { expression } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { beanMethod } from '../../support/bean-calls.js';

const toList = converterTo('List') as Converter;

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
    const own = bean && beanMethod(bean, 'compare');
    const compare = own ? (a: unknown, b: unknown): number => Number(own(a, b)) : compareValues;
    return withValue(items, (exchange, value) => {
      const list = toList(isBinary(value) ? toText(value, exchange) : value) as unknown[] | null;
      exchange.body = list && [...list].sort(compare);
    });
  },
});
