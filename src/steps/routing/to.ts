import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { endpoint } from '../../core/options.js';

export const to = defineStep({
  name: 'to',
  summary: 'Sends the message to an endpoint.',
  example: '- to: log:audit',
  options: z.object({ uri: endpoint() }).meta({ shorthand: 'uri' }),
  compile: ({ uri }, route) => route.producer(uri),
});
