import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';

/** They steer assertions that only a Java test can make. */
const ASSERTION_OPTIONS = [
  'assertPeriod',
  'browseLimit',
  'copyOnExchange',
  'expectedCount',
  'failFast',
  'lazyStartProducer',
  'resultMinimumWaitTime',
  'resultWaitTime',
  'retainFirst',
  'retainLast',
  'sleepForEmptyTest',
];

export const mock = defineComponent({
  name: 'mock',
  summary: 'Accepts any message and leaves it as it is: a place for a test to look at.',
  example: '- to: mock:result',
  path: 'name',
  lenient: true,
  options: z
    .object({
      name: z.string().min(1).describe('Any name.'),
      log: z.boolean().default(false).describe('Logs that a message has come.'),
      reportGroup: z
        .int()
        .min(1)
        .optional()
        .describe('Logs the count after every so many messages.'),
    })
    .meta({ tuning: ASSERTION_OPTIONS }),

  producer({ name, log, reportGroup }, endpoint) {
    const every = log ? 1 : reportGroup;
    const received = endpoint.shared(`mock ${name}`, () => ({ count: 0 }));
    return (exchange) => {
      received.count++;
      if (every !== undefined && received.count % every === 0)
        endpoint.log.write('info', `mock:${name} has received ${received.count} message(s).`, {
          exchange,
        });
    };
  },
});
