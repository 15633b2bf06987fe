import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';

export const stop = defineStep({
  name: 'stop',
  summary: 'Ends the message here, as a success.',
  example: '- stop: {}',
  options: z.object({}),
  compile: () => (exchange) => {
    exchange.stopped = true;
  },
});
