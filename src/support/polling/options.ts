import * as z from 'zod';
import { duration } from '../../core/options.js';
import { camelLevel } from '../logging/levels.js';

/** Spread into the options of a consumer, and hand them to `consumerExchange` and `bridge`. */
export const consumerOptions = {
  exchangePattern: z
    .enum(['InOnly', 'InOut'])
    .default('InOnly')
    .describe('The pattern of the exchanges that it creates.'),
  bridgeErrorHandler: z
    .boolean()
    .default(false)
    .describe("Hands a failure to fetch messages to the route's error handling."),
};

/** Spread into the options of a component that uses `scheduledPoll`. */
export const scheduledPollOptions = {
  ...consumerOptions,
  initialDelay: duration().default(1000).describe('The wait before the first poll.'),
  delay: duration().min(0).default(500).describe('The wait between polls.'),
  timeUnit: z
    .enum(['NANOSECONDS', 'MICROSECONDS', 'MILLISECONDS', 'SECONDS', 'MINUTES', 'HOURS', 'DAYS'])
    .default('MILLISECONDS')
    .describe('The unit of initialDelay and delay.'),
  useFixedDelay: z
    .boolean()
    .default(true)
    .describe('Counts the delay from the end of a poll; if false, polls keep a fixed rate.'),
  greedy: z.boolean().default(false).describe('Polls again at once after finding messages.'),
  repeatCount: z.int().default(0).describe('Ends after this many polls; 0 never ends.'),
  backoffMultiplier: z
    .int()
    .min(0)
    .default(0)
    .describe('How many polls to skip once a back-off threshold is reached.'),
  backoffIdleThreshold: z.int().min(0).default(0).describe('Empty polls in a row before that.'),
  backoffErrorThreshold: z.int().min(0).default(0).describe('Failed polls in a row before that.'),
  sendEmptyMessageWhenIdle: z
    .boolean()
    .default(false)
    .describe('Sends a message with no body when a poll finds nothing.'),
  startScheduler: z.boolean().default(true).describe('If false, it never polls.'),
  runLoggingLevel: camelLevel()
    .default('TRACE')
    .describe('The level at which each poll is logged.'),
  scheduler: z
    .enum(['none', 'quartz', 'spring'])
    .default('none')
    .describe('Polls by scheduler.cron, in this dialect, instead of by delay.'),
  'scheduler.cron': z.string().optional().describe('When to poll.'),
  'scheduler.timeZone': z.string().optional().describe('The time zone of scheduler.cron.'),
  schedulerProperties: z
    .record(z.string(), z.string())
    .optional()
    .describe('The same as a map: cron and timeZone.'),
};

/** Add these to the component's `tuning`. */
export const SCHEDULED_POLL_TUNING = [
  'scheduledExecutorService',
  'scheduler.triggerId',
  'scheduler.triggerGroup',
] as const;

export type ConsumerOptions = z.output<z.ZodObject<typeof consumerOptions>>;
export type ScheduledPollOptions = z.output<z.ZodObject<typeof scheduledPollOptions>>;
