import * as z from 'zod';
import { ensure } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import { steps } from '../../core/options.js';

const STEP_ID = 'CamelStepId';

const options = z.object({ steps: steps() }).meta({ shorthand: 'steps' });

export const pipeline = defineStep({
  name: 'pipeline',
  summary: 'Runs the nested steps in order, as one step: a branch of a multicast, for example.',
  example: `- pipeline:
    steps:
      - setBody: {constant: Hello}
      - to: log:greeting`,
  options,
  compile: (written, route) => route.pipeline(written.steps),
});

export const step = defineStep({
  name: 'step',
  summary: 'Gives the nested steps a common id, which they read as `${stepId}`.',
  example: `- step:
    id: prepare
    steps:
      - log: "In \${stepId}"`,
  options,
  compile(written, route) {
    const nested = route.pipeline(written.steps);
    const id = route.step?.id;
    return (exchange) => {
      const outer = exchange.properties.get(STEP_ID);
      exchange.properties.set(STEP_ID, id);
      return ensure(
        () => nested(exchange),
        () => {
          if (outer === undefined) exchange.properties.delete(STEP_ID);
          else exchange.properties.set(STEP_ID, outer);
        },
      );
    };
  },
});
