import * as z from 'zod';
import { isTruthy } from '../core/convert.js';
import { defineComponent } from '../core/definitions.js';
import { consumerExchange } from '../support/polling/exchanges.js';
import { SCHEDULED_POLL_TUNING, scheduledPollOptions } from '../support/polling/options.js';
import { RouteFailure, scheduledPoll } from '../support/polling/scheduled-poll.js';

export const scheduler = defineComponent({
  name: 'scheduler',
  summary: 'Starts a message at intervals, and can slow down while the route is idle or fails.',
  example: `- from:
    uri: scheduler:sync?delay=10s&backoffErrorThreshold=3&backoffMultiplier=6
    steps:
      - log: Looking for work`,
  path: 'name',
  options: z
    .object({
      name: z.string().min(1).describe("The scheduler's name."),
      includeMetadata: z
        .boolean()
        .default(false)
        .describe('Sets CamelTimerName and CamelTimerFiredTime.'),
      ...scheduledPollOptions,
    })
    .meta({ tuning: [...SCHEDULED_POLL_TUNING, 'poolSize', 'concurrentTasks', 'synchronous'] }),

  consumer: (options, endpoint) =>
    scheduledPoll(options, endpoint, {
      subject: `scheduler:${options.name}`,
      async poll(intake) {
        const exchange = consumerExchange(options);
        if (options.includeMetadata) {
          exchange.properties.set('CamelTimerName', options.name);
          exchange.properties.set('CamelTimerFiredTime', new Date());
          exchange.headers.set('CamelMessageTimestamp', Date.now());
        }
        await intake.dispatch(exchange);
        if (exchange.exception) throw new RouteFailure();
        return isTruthy(exchange.properties.get('CamelSchedulerPolledMessages') ?? true) ? 1 : 0;
      },
    }),
});
