import * as z from 'zod';
import { duration } from '../../core/options.js';

const DEFAULT_SIZE = 1000;

export const sedaOptions = z
  .object({
    name: z.string().min(1).describe('The name of the queue.'),
    size: z.int().min(1).optional().describe('How many messages the queue holds; 1000 by default.'),
    queueSize: z
      .int()
      .min(1)
      .default(DEFAULT_SIZE)
      .describe('The size, where no endpoint gives one.'),
    concurrentConsumers: z
      .int()
      .min(1)
      .default(1)
      .describe('How many messages the route takes at once.'),
    limitConcurrentConsumers: z.boolean().default(true).describe('Refuses more than 500 of those.'),
    multipleConsumers: z
      .boolean()
      .default(false)
      .describe('Lets several routes start from the queue; each gets every message.'),
    purgeWhenStopping: z
      .boolean()
      .default(false)
      .describe('Drops what is queued when the route stops, instead of finishing it.'),
    waitForTaskToComplete: z
      .enum(['Never', 'IfReplyExpected', 'Always'])
      .default('IfReplyExpected')
      .describe('Whether the sender waits for the outcome.'),
    timeout: duration().default(30_000).describe('How long it waits; 0 for no limit.'),
    blockWhenFull: z
      .boolean()
      .default(false)
      .describe('The sender waits for room, instead of failing.')
      .meta({ aliases: ['defaultBlockWhenFull'] }),
    offerTimeout: duration()
      .default(0)
      .describe('How long it waits for room; 0 for no limit.')
      .meta({ aliases: ['defaultOfferTimeout'] }),
    discardWhenFull: z
      .boolean()
      .default(false)
      .describe('Drops a message for which there is no room.')
      .meta({ aliases: ['defaultDiscardWhenFull'] }),
    failIfNoConsumers: z
      .boolean()
      .default(false)
      .describe('Fails a message if no route takes from the queue.'),
    discardIfNoConsumers: z
      .boolean()
      .default(false)
      .describe('Drops a message if no route takes from the queue.'),
  })
  .meta({
    tuning: [
      'pollTimeout',
      'defaultPollTimeout',
      'virtualThreadPerTask',
      'browseLimit',
      'lazyStartProducer',
      'bridgeErrorHandler',
      'exchangePattern',
    ],
  });

export type SedaOptions = z.output<typeof sedaOptions>;
