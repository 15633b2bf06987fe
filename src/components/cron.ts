import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { cronFields, cronSchedule } from '../support/polling/cron.js';
import { consumerOptions } from '../support/polling/options.js';
import { triggerConsumer } from './quartz/trigger.js';

export const cron = defineComponent({
  name: 'cron',
  summary: 'Starts a message at the times of a cron expression.',
  example: `- from:
    uri: cron:report
    parameters:
      schedule: 0 30 6 ? * MON-FRI
    steps:
      - log: Good morning`,
  path: 'name',
  options: z
    .object({
      name: z.string().min(1).describe("The trigger's name."),
      schedule: z
        .string()
        .describe('Second (optional), minute, hour, day, month, weekday and year (optional).'),
      ...consumerOptions,
    })
    .meta({ tuning: ['cronService'] }),

  consumer(options, endpoint) {
    const fields = cronFields(options.schedule);
    const expression = fields.length === 5 ? `0 ${options.schedule}` : options.schedule;
    const schedule = cronSchedule(
      { expression, dialect: 'quartz', catchesUp: true },
      { option: 'schedule' },
    );
    return triggerConsumer(options, endpoint, { name: options.name, schedule });
  },
});
