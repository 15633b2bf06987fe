import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { expression } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { handOff } from '../../support/hand-off.js';
import { holder } from './hold.js';
import { wholeNumber } from './whole-number.js';

export const delay = defineStep({
  name: 'delay',
  summary: 'Holds the message back for a number of milliseconds.',
  example: '- delay: {constant: "500"}',
  options: z
    .object({
      expression: expression(),
      asyncDelayed: z
        .boolean()
        .default(true)
        .describe('Lets a seda consumer take its next message meanwhile.'),
    })
    .meta({ tuning: ['callerRunsWhenRejected', 'executorService', 'executorServiceRef'] }),
  compile(options, route) {
    const hold = holder(route);
    return withValue(wholeNumber(options.expression, route, 'milliseconds'), (exchange, wait) => {
      if (wait === null || wait <= 0) return undefined;
      if (options.asyncDelayed) handOff(exchange);
      return hold(wait);
    });
  },
});
