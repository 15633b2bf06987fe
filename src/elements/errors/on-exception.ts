import * as z from 'zod';
import { defineElement } from '../../core/definitions.js';
import { predicate, steps } from '../../core/options.js';
import { RECOVERY_OPTIONS } from './error-handler.js';

export const onException = defineElement({
  name: 'onException',
  summary: 'Deals with failures of given classes, in the routes of its file.',
  example: `- onException:
    exception: [java.io.IOException]
    redeliveryPolicy: {maximumRedeliveries: 2}
    handled: {constant: "true"}
    steps:
      - setBody: {simple: "Sorry: \${exception.message}"}`,
  options: z.object({
    exception: z.array(z.string()).describe('The classes that it takes, with their subclasses.'),
    onWhen: predicate().optional().describe('Takes a failure only if this holds too.'),
    handled: predicate().optional().describe('If true, the message ends without a failure.'),
    continued: predicate().optional().describe('If true, the route goes on with its next step.'),
    retryWhile: predicate().optional().describe('Retries while this holds, however often.'),
    ...RECOVERY_OPTIONS,
    disabled: z.boolean().default(false).describe('Leaves it out.'),
    steps: steps(),
  }),
});

export type OnExceptionOptions = z.output<typeof onException.options>;
