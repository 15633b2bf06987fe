import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { expression } from '../../core/options.js';
import { withValue } from '../../core/processor.js';

export const script = defineStep({
  name: 'script',
  summary: 'Runs a script for what it does to the exchange, and drops its result.',
  example: `- script:
    groovy: headers.checked = true`,
  options: z.object({ expression: expression() }),
  compile: (options, route) => withValue(route.expression(options.expression), () => undefined),
});
