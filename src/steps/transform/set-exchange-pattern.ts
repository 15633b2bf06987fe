import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';

export const setExchangePattern = defineStep({
  name: 'setExchangePattern',
  summary: 'Sets whether the endpoints that follow are asked for a reply.',
  example: '- setExchangePattern: InOnly',
  options: z
    .object({ pattern: z.enum(['InOnly', 'InOut']).describe('InOut waits for a reply.') })
    .meta({ shorthand: 'pattern' }),
  compile:
    ({ pattern }) =>
    (exchange) => {
      exchange.pattern = pattern;
    },
});
