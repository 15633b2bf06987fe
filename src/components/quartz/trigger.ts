import type { Consumer } from '../../core/consumer.js';
import type { Context } from '../../core/context.js';
import { consumerExchange } from '../../support/polling/exchanges.js';
import type { ConsumerOptions } from '../../support/polling/options.js';
import { backgroundConsumer, follow, type Schedule } from '../../support/polling/schedule.js';

// The size of Quartz's thread pool.
const MOST_AT_ONCE = 10;

export interface Trigger {
  readonly name: string;
  readonly group?: string | undefined;
  /** Asked more than once for the same firing, so it must keep no state. */
  readonly schedule: Schedule;
  /** How many times it fires in all. */
  readonly firings?: number;
  /** A firing waits for the one before it. */
  readonly stateful?: boolean;
  readonly jobData?: Readonly<Record<string, string>> | undefined;
}

const dateOf = (time: number | undefined): Date | null =>
  time === undefined ? null : new Date(time);

/** Fires as a Quartz job does, with its headers. */
export function triggerConsumer(
  options: ConsumerOptions,
  { application }: Context,
  { name, group, schedule, firings = Infinity, stateful, jobData = {} }: Trigger,
): Consumer {
  return backgroundConsumer({
    async run(intake, signal) {
      const running = new Set<Promise<unknown>>();
      let previous: number | undefined;
      let fired = 0;
      await follow(schedule, signal, async (firing) => {
        const more = ++fired < firings;
        const exchange = consumerExchange(options);
        exchange.headers.setAll([
          ['fireTime', new Date(firing.began)],
          ['jobRunTime', -1],
          ['mergedJobDataMap', new Map(Object.entries(jobData))],
          ['nextFireTime', dateOf(more ? schedule.next(firing, firing.began) : undefined)],
          ['previousFireTime', dateOf(previous)],
          ['refireCount', 0],
          ['scheduledFireTime', new Date(firing.due)],
          ['triggerName', name],
          ['triggerGroup', group ?? `Camel_${application.name}`],
          ['CamelMessageTimestamp', firing.began],
        ]);
        previous = firing.due;
        const job: Promise<unknown> = Promise.resolve(intake.dispatch(exchange)).then(() =>
          running.delete(job),
        );
        running.add(job);
        if (running.size >= (stateful ? 1 : MOST_AT_ONCE)) await Promise.race(running);
        return more;
      });
      await Promise.all(running);
    },
  });
}
