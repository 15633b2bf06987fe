import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { expression } from '../../core/options.js';
import { withValue } from '../../core/processor.js';

export const setBody = defineStep({
  name: 'setBody',
  summary: 'Replaces the body with the value of an expression.',
  example: '- setBody: {simple: "Hello ${header.name}"}',
  options: z.object({ expression: expression() }),
  compile: (options, route) =>
    withValue(route.expression(options.expression), (exchange, value) => {
      exchange.body = value ?? null;
    }),
});

export const transform = defineStep({
  ...setBody,
  name: 'transform',
  example: '- transform: {simple: "${body}!"}',
});
