import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { dateFormat } from '../core/java/dates.js';
import { duration } from '../core/options.js';
import { LoadError } from '../core/problems.js';
import { camelLevel } from '../support/logging/levels.js';
import { consumerExchange, logAt } from '../support/polling/exchanges.js';
import { HandOffs } from '../support/polling/hand-offs.js';
import { consumerOptions } from '../support/polling/options.js';
import { backgroundConsumer, follow, type Schedule } from '../support/polling/schedule.js';

export const timer = defineComponent({
  name: 'timer',
  summary: 'Starts a message at regular intervals.',
  example: `- from:
    uri: timer:tick?period=5s
    steps:
      - log: Tick`,
  path: 'timerName',
  options: z
    .object({
      timerName: z
        .string()
        .min(1)
        .meta({ aliases: ['name'] })
        .describe("The timer's name."),
      delay: duration()
        .default(1000)
        .describe('The wait before the first message; if negative, it fires without any pause.'),
      period: duration().default(1000).describe('The time between messages; 0 fires once.'),
      fixedRate: z.boolean().default(false).describe('Makes up for firings that came late.'),
      repeatCount: z.int().default(0).describe('Ends after this many messages; 0 never ends.'),
      time: z.string().optional().describe('When to fire first, as yyyy-MM-dd HH:mm:ss.'),
      pattern: z.string().optional().describe('Another date pattern for time.'),
      includeMetadata: z
        .boolean()
        .default(false)
        .describe('Sets CamelTimerCounter, CamelTimerName and the like.'),
      runLoggingLevel: camelLevel()
        .default('TRACE')
        .describe('The level at which each firing is logged.'),
      ...consumerOptions,
    })
    .meta({ tuning: ['daemon', 'synchronous'] }),

  consumer(options, { log }) {
    const { timerName, delay, period, fixedRate, repeatCount, includeMetadata } = options;
    const time = options.time === undefined ? undefined : parseTime(options.time, options.pattern);
    const schedule: Schedule = {
      first: (now) => (time === undefined || delay < 0 ? now + delay : time),
      next(last, now) {
        if (delay < 0) return now;
        return period > 0 ? (fixedRate ? last.due : last.began) + period : undefined;
      },
    };
    return backgroundConsumer({
      async run(intake, signal) {
        const handOffs = new HandOffs();
        let counter = 0;
        await follow(schedule, signal, async ({ began }) => {
          const exchange = consumerExchange(options);
          counter++;
          logAt(log, options.runLoggingLevel, `Timer ${timerName} fires.`);
          if (includeMetadata) {
            const { properties, headers } = exchange;
            properties.set('CamelTimerCounter', counter);
            properties.set('CamelTimerName', timerName);
            if (time !== undefined) properties.set('CamelTimerTime', new Date(time));
            properties.set('CamelTimerPeriod', period);
            properties.set('CamelTimerFiredTime', new Date(began));
            headers.set('CamelTimerFiredTime', new Date(began));
            headers.set('CamelMessageTimestamp', began);
          }
          await handOffs.dispatch(intake, exchange);
          return counter !== repeatCount;
        });
        await handOffs.ended();
      },
    });
  },
});

function parseTime(time: string, pattern: string | undefined): number {
  const form = pattern ?? (time.includes('T') ? "yyyy-MM-dd'T'HH:mm:ss" : 'yyyy-MM-dd HH:mm:ss');
  try {
    return dateFormat(form).parseLeniently(time).getTime();
  } catch {
    const message = `"${time}" is not a time of the form ${form}.`;
    throw new LoadError('invalid-value', message, { option: 'time' });
  }
}
