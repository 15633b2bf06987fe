import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { predicate, steps } from '../../core/options.js';
import { withValue } from '../../core/processor.js';

export const filter = defineStep({
  name: 'filter',
  summary: 'Runs the nested steps only for messages that match.',
  example: `- filter:
    simple: "\${header.amount} > 100"
    steps:
      - log: A large order`,
  options: z.object({
    expression: predicate(),
    statusPropertyName: z
      .string()
      .optional()
      .describe('A property that is set to whether the message matched.'),
    steps: steps(),
  }),
  compile(options, route) {
    const { statusPropertyName } = options;
    const nested = route.pipeline(options.steps);
    return withValue(route.predicate(options.expression), (exchange, matches) => {
      if (statusPropertyName !== undefined) exchange.properties.set(statusPropertyName, matches);
      return matches ? nested(exchange) : undefined;
    });
  },
});
