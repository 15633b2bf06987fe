import * as z from 'zod';
import { defineComponent } from '../../core/definitions.js';
import { nodeOf } from '../../core/nodes.js';
import { duration } from '../../core/options.js';
import { AlreadyReported, LoadError } from '../../core/problems.js';
import { cronSchedule } from '../../support/polling/cron.js';
import { consumerOptions } from '../../support/polling/options.js';
import type { Schedule } from '../../support/polling/schedule.js';
import { triggerConsumer } from './trigger.js';

const WHERE = { option: 'triggerParameters' };

const triggerOptions = z
  .object({
    timeZone: z.string().optional(),
    startAt: z.string().optional(),
    endAt: z.string().optional(),
    repeatInterval: duration().min(1).default(1000),
    repeatCount: z.int().min(-1).default(-1),
    misfireInstruction: z.int().min(-1).max(5).default(0),
  })
  .meta({ tuning: ['priority', 'description'] });

export const quartz = defineComponent({
  name: 'quartz',
  summary: 'Starts a message by a cron expression in any time zone, or at intervals.',
  example: `- from:
    uri: quartz:billing/nightly
    parameters:
      cron: 0 0 2 * * ?
      trigger.timeZone: Europe/Berlin
    steps:
      - log: Billing starts`,
  path: 'groupName/triggerName',
  options: z
    .object({
      groupName: z.string().optional().describe("The trigger's group, which may be left out."),
      triggerName: z.string().optional().describe("The trigger's name."),
      cron: z
        .string()
        .optional()
        .describe('When to fire. Without it, trigger.repeatInterval counts.'),
      stateful: z.boolean().default(false).describe('A firing waits for the one before it.'),
      triggerStartDelay: duration().default(500).describe('The wait before the trigger starts.'),
      autoStartScheduler: z.boolean().default(true).describe('If false, it never fires.'),
      ignoreExpiredNextFireTime: z
        .boolean()
        .default(false)
        .describe('Accepts a cron expression whose last time has passed.'),
      triggerParameters: z
        .record(z.string(), z.string())
        .optional()
        .describe(
          'As trigger.NAME: timeZone, startAt, endAt, repeatInterval, repeatCount, misfireInstruction.',
        )
        .meta({ aliases: ['trigger'] }),
      jobParameters: z
        .record(z.string(), z.string())
        .optional()
        .describe('As job.NAME: values for the header mergedJobDataMap.')
        .meta({ aliases: ['job'] }),
      ...consumerOptions,
    })
    .meta({
      tuning: [
        ...['deleteJob', 'durableJob', 'pauseJob', 'recoverableJob', 'enableJmx'],
        ...['prefixInstanceName', 'prefixJobNameWithEndpointId', 'usingFixedCamelContextName'],
      ],
    }),

  async consumer(options, endpoint) {
    const { cron, groupName, triggerName, stateful, triggerStartDelay } = options;
    const name = triggerName ?? groupName;
    if (name === undefined)
      throw new LoadError('missing-option', 'quartz needs a name, as in quartz:nightly.');
    const written = nodeOf(options.triggerParameters ?? {}, endpoint.at, true);
    const trigger = await endpoint.read(triggerOptions, written, 'trigger');
    if (!trigger) throw new AlreadyReported();
    const [startAt, endAt] = [parseMoment(trigger.startAt), parseMoment(trigger.endAt)];
    // These are the instructions that drop what was missed.
    const catchesUp = !(cron === undefined ? [4, 5] : [2]).includes(trigger.misfireInstruction);
    const { repeatInterval, repeatCount, timeZone } = trigger;
    const times =
      cron === undefined
        ? intervals(repeatInterval, catchesUp, startAt, endAt)
        : cronSchedule(
            { expression: cron, dialect: 'quartz', timeZone, startAt, endAt, catchesUp },
            { option: 'cron' },
          );
    if (times.first(Date.now()) === undefined && !options.ignoreExpiredNextFireTime) {
      const message = 'This trigger will never fire. Set ignoreExpiredNextFireTime to accept that.';
      throw new LoadError('invalid-value', message, { option: 'cron' });
    }
    return triggerConsumer(options, endpoint, {
      name,
      group: triggerName === undefined ? undefined : groupName,
      schedule: {
        first: (now) =>
          options.autoStartScheduler ? times.first(now + triggerStartDelay) : undefined,
        next: (last, now) => times.next(last, now),
      },
      firings: cron === undefined && repeatCount >= 0 ? repeatCount + 1 : Infinity,
      stateful,
      jobData: options.jobParameters,
    });
  },
});

function intervals(interval: number, catchesUp: boolean, startAt = 0, endAt = Infinity): Schedule {
  const unlessEnded = (due: number): number | undefined => (due <= endAt ? due : undefined);
  return {
    first: (now) => unlessEnded(Math.max(now, startAt)),
    next({ due }, now) {
      const missed = catchesUp ? 0 : Math.floor((now - due) / interval);
      return unlessEnded(due + (missed + 1) * interval);
    },
  };
}

function parseMoment(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  // A + in the URI's query has become a space.
  const iso = text.replace(/ (?=\d\d:?\d\d$)/, '+').replace(/(UTC|GMT)(?=[+-])/, '');
  const time = Date.parse(iso.replace(/(UTC|GMT)$/, 'Z'));
  if (!Number.isNaN(time)) return time;
  const message = `"${text}" is not a time such as 2030-01-31T08:00:00UTC or 2030-01-31T08:00:00+01:00.`;
  throw new LoadError('invalid-value', message, WHERE);
}
