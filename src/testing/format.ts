import * as z from 'zod';
import { commaList, duration, unread } from '../core/options.js';

/* What a *.test.yaml file may hold. Bodies are `unread`, so that `{{` in them is only text. */

const texts = (description: string): z.ZodDefault<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).default([]).describe(description);

const CONTENT = {
  body: unread().optional().describe('The body, as text.'),
  json: unread().optional().describe('The body, as JSON text made from this YAML.'),
  data: unread().optional().describe('The body, as maps and lists, such as the rows of a query.'),
  file: z.string().optional().describe('The body, as the bytes of this file.'),
  headers: z.record(z.string(), z.unknown()).default({}).describe('Headers.'),
};

const send = z
  .object({
    to: z.string().min(1).describe("A route's from or id, or a request such as POST /orders."),
    ...CONTENT,
    query: z.record(z.string(), z.array(z.string())).default({}).describe("A request's query."),
    fileName: z.string().optional().describe('The name that a file route sees.'),
    attachments: texts('Files to attach to a mail, or to upload in a request.'),
    exchangePattern: z.enum(['InOnly', 'InOut']).optional().describe('InOut for direct.'),
  })
  .meta({ shorthand: 'to' });

const failure = z
  .object({
    type: z.string().default('java.io.IOException').describe('The class of the exception.'),
    message: z.string().default('The stub failed.').describe('Its message.'),
  })
  .meta({ shorthand: 'type' });

const reply = z
  .object({
    ...CONTENT,
    status: z.int().min(100).max(599).optional().describe('The status of an HTTP response.'),
    throw: failure.optional().describe('Fails instead.'),
    delay: duration().min(0).default(0).describe('How long the reply takes.'),
    times: z.int().min(1).default(1).describe('How often it is given before the next one.'),
  })
  .meta({ shorthand: 'body' });

const TEXT_CHECKS = {
  contains: texts('Texts that are in it.'),
  lacks: texts('Texts that are not in it.'),
  pattern: z.string().optional().describe('A regular expression that is found in it.'),
};

const valueCheck = z
  .object({
    equals: z.string().optional().describe('The whole value, as text.'),
    absent: z.boolean().default(false).describe('There is no such value.'),
    ...TEXT_CHECKS,
  })
  .meta({ shorthand: 'equals' });

const MESSAGE_CHECKS = {
  body: unread().optional().describe('The whole body, as text.'),
  json: unread().optional().describe('The whole body, as JSON with its keys in any order.'),
  jsonContains: unread().optional().describe('As json, but objects may have more keys.'),
  file: z.string().optional().describe('A file that holds the whole body.'),
  ...TEXT_CHECKS,
  headers: z.record(z.string(), valueCheck).default({}).describe('Headers.'),
  variables: z.record(z.string(), valueCheck).default({}).describe('Variables.'),
};

const messages = z
  .object({
    count: z.int().min(0).default(1).describe('How many such messages come in a row.'),
    fileName: valueCheck.optional().describe('The name of the file that would be written.'),
    ...MESSAGE_CHECKS,
  })
  .meta({ shorthand: 'count' });

const exception = z
  .object({
    type: z.string().optional().describe('Its class or a superclass, with or without the package.'),
    message: valueCheck.optional().describe('Its message.'),
  })
  .meta({ shorthand: 'type' });

const logCheck = z
  .object({
    ...TEXT_CHECKS,
    level: z.enum(['trace', 'debug', 'info', 'warn', 'error']).optional().describe('Its level.'),
    count: z.int().min(0).optional().describe('How many such records there are; else any above 0.'),
  })
  .meta({ shorthand: 'contains' });

const expectation = z.object({
  status: z.int().optional().describe('The status of the HTTP reply.'),
  ...MESSAGE_CHECKS,
  exception: exception.optional().describe('A failure that no handler took.'),
  received: z.record(z.string(), z.array(messages)).default({}).describe('Messages by endpoint.'),
  logs: z.array(logCheck).default([]).describe('Records of the log.'),
});

const STEP = {
  send: z.array(send).default([]).describe('A message, or several, each after the last has ended.'),
  wait: duration().min(0).optional().describe('How much time passes after that.'),
  expect: expectation.optional().describe('What has happened by then.'),
};

const SURROUNDINGS = {
  properties: z.record(z.string(), z.string()).default({}).describe('These beat the files.'),
  stubs: z.record(z.string(), z.array(reply)).default({}).describe('Replies by endpoint.'),
  real: texts('Endpoints that are not stubbed.'),
  now: z.string().optional().describe('When the clock starts, as 2030-01-31T09:00:00Z.'),
  timeout: duration().min(1).optional().describe('The real time that a test may take.'),
};

const step = z.object(STEP);

const test = z.object({
  name: z.string().min(1).describe('What the test shows.'),
  skip: z.boolean().default(false).describe('Leaves it out.'),
  ...SURROUNDINGS,
  ...STEP,
  steps: z.array(step).default([]).describe('Several rounds of send, wait and expect.'),
});

/** What is read first, because the placeholders in the rest need the properties. */
export const projectPart = z.object({
  routes: commaList().default([]).describe('Files and folders; by default the folder of the test.'),
  plugins: commaList().default([]).describe('Modules, as for --plugin.'),
  profile: z.string().optional().describe('As for --profile.'),
  properties: SURROUNDINGS.properties,
});

export const testFile = z.object({
  ...projectPart.shape,
  ...SURROUNDINGS,
  tests: z.array(test).describe('The tests. Each starts the routes afresh.'),
});

export type TestFile = z.output<typeof testFile>;
export type Test = z.output<typeof test>;
export type Step = z.output<typeof step>;
export type Send = z.output<typeof send>;
export type Reply = z.output<typeof reply>;
export type Expectation = z.output<typeof expectation>;
export type Content = z.output<z.ZodObject<typeof CONTENT>>;
export type TextCheck = z.output<z.ZodObject<typeof TEXT_CHECKS>>;
export type ValueCheck = z.output<typeof valueCheck>;
export type MessageCheck = z.output<z.ZodObject<typeof MESSAGE_CHECKS>>;
export type MessagesCheck = z.output<typeof messages>;
export type LogCheck = z.output<typeof logCheck>;

export const stepsOf = (one: Test): readonly Step[] => (one.steps.length > 0 ? one.steps : [one]);
