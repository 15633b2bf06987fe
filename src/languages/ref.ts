import * as z from 'zod';
import { defineLanguage } from '../core/definitions.js';
import { withValue } from '../core/processor.js';
import { beanMethod } from '../support/bean-calls.js';

export const ref = defineLanguage({
  name: 'ref',
  summary: 'What a bean that is an expression or predicate gives for the exchange.',
  example: `- filter:
    ref: isLargeOrder
    steps:
      - log: A large order`,
  options: z.object({
    expression: z
      .string()
      .describe('A bean that is a function of the exchange, or has evaluate() or matches().'),
  }),
  async compile({ expression }, route) {
    const bean = await route.bean(expression, { option: 'expression' });
    const evaluate = beanMethod(bean, 'evaluate');
    const matches = beanMethod(bean, 'matches');
    return withValue(
      (exchange) => ('matches' in Object(bean.value) ? matches(exchange) : evaluate(exchange)),
      (_, value) => value ?? null,
    );
  },
});
