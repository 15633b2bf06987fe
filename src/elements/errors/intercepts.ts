import * as z from 'zod';
import { defineElement } from '../../core/definitions.js';
import { endpoint, predicate, steps } from '../../core/options.js';

const COMMON = {
  onWhen: predicate()
    .optional()
    .meta({ formerly: ['when'] })
    .describe('Intercepts only if this holds.'),
  disabled: z.boolean().default(false).describe('Leaves it out.'),
  steps: steps(),
};

const PATTERN = 'A URI, its start followed by `*`, or a regular expression.';

export const intercept = defineElement({
  name: 'intercept',
  summary: 'Runs steps before each step of the routes in its file.',
  example: `- intercept:
    steps:
      - log: "Before \${exchangeProperty.CamelInterceptedNodeId}"`,
  options: z.object(COMMON),
});

export const interceptFrom = defineElement({
  name: 'interceptFrom',
  summary: 'Runs steps when a message enters a route of its file.',
  example: `- interceptFrom:
    uri: "file:*"
    steps:
      - log: A file has come in`,
  options: z
    .object({ uri: z.string().optional().describe(PATTERN), ...COMMON })
    .meta({ shorthand: 'uri' }),
});

export const interceptSendToEndpoint = defineElement({
  name: 'interceptSendToEndpoint',
  summary: 'Runs steps before any route sends to an endpoint, or instead of that.',
  example: `- interceptSendToEndpoint:
    uri: "https:*"
    skipSendToOriginalEndpoint: true
    steps:
      - setBody: {constant: A canned reply}`,
  options: z
    .object({
      uri: z.string().describe(PATTERN),
      skipSendToOriginalEndpoint: z.boolean().default(false).describe('Leaves the send out.'),
      afterUri: endpoint().optional().describe('Gets the message after the send.'),
      ...COMMON,
    })
    .meta({ shorthand: 'uri' }),
});

export type InterceptOptions = z.output<typeof intercept.options>;
export type InterceptFromOptions = z.output<typeof interceptFrom.options>;
export type InterceptSendOptions = z.output<typeof interceptSendToEndpoint.options>;
