import * as z from 'zod';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { StepModel } from '../../core/model.js';
import { steps } from '../../core/options.js';
import type { Processor } from '../../core/processor.js';
import { useLatest } from '../../support/aggregation/built-in.js';
import { compileFanOut, copiesFor, FAN_OUT_TUNING, fanOutOptions } from './fan-out.js';

/** Each step as a branch of its own. */
export function branchesOf(models: readonly StepModel[], route: RouteContext): Processor[] {
  return models.filter(({ disabled }) => !disabled).map((model) => route.pipeline([model]));
}

export const multicast = defineStep({
  name: 'multicast',
  summary: 'Gives each nested step its own copy of the message, and goes on with the last reply.',
  example: `- multicast:
    parallelProcessing: true
    steps:
      - to: log:billing
      - to: log:shipping`,
  options: z.object({ ...fanOutOptions.shape, steps: steps() }).meta({ tuning: FAN_OUT_TUNING }),
  async compile(options, route) {
    const branches = branchesOf(options.steps, route);
    const fanOut = await compileFanOut(options, route, useLatest);
    return (exchange) => fanOut(exchange, copiesFor(exchange, branches));
  },
});
