import { type Awaitable, repeat, sleep } from '../../core/awaitable.js';
import type { Consumer, Intake } from '../../core/consumer.js';
import type { Context } from '../../core/context.js';
import { toException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import { bridge, consumerExchange, logAt } from './exchanges.js';
import type { ScheduledPollOptions } from './options.js';
import { Outage } from './outage.js';
import { backgroundConsumer, follow, type Schedule } from './schedule.js';

/** What a polling consumer reads from. */
export interface PollSource {
  /** Names it in the log, with no credentials. */
  readonly subject: string;
  /** Checks what must hold at start. A server that is down must not fail it. */
  start?(): Awaitable<void>;
  /**
   * Dispatches what there is, and gives the count. It takes no further message once `signal` aborts,
   * and throws if the source cannot be read.
   */
  poll(intake: Intake, signal: AbortSignal): Awaitable<number>;
  /** After the last poll. */
  stop?(): Awaitable<void>;
}

/** Thrown by a poll whose route failed, which is logged already. It counts toward backoffErrorThreshold. */
export class RouteFailure extends Error {}

const UNIT_MS = {
  NANOSECONDS: 1e-6,
  MICROSECONDS: 1e-3,
  MILLISECONDS: 1,
  SECONDS: 1000,
  MINUTES: 60_000,
  HOURS: 3_600_000,
  DAYS: 86_400_000,
};

/** Camel's scheduled polling consumer. A source that fails is logged once and tried less often. */
export async function scheduledPoll(
  options: ScheduledPollOptions,
  context: Context,
  source: PollSource,
): Promise<Consumer> {
  const { backoffMultiplier, backoffIdleThreshold, backoffErrorThreshold, repeatCount } = options;
  if (backoffMultiplier > 0 && backoffIdleThreshold === 0 && backoffErrorThreshold === 0) {
    const message = 'backoffMultiplier needs backoffIdleThreshold or backoffErrorThreshold.';
    throw new LoadError('missing-option', message, { option: 'backoffMultiplier' });
  }
  const schedule = await scheduleOf(options);
  const { log } = context;

  async function run(intake: Intake, signal: AbortSignal): Promise<void> {
    const outage = new Outage(source.subject, intake, log);
    let [polls, idle, errors, skipped] = [0, 0, 0, 0];

    function backsOff(): boolean {
      const reached =
        (backoffIdleThreshold > 0 && idle >= backoffIdleThreshold) ||
        (backoffErrorThreshold > 0 && errors >= backoffErrorThreshold);
      if (backoffMultiplier === 0 || !reached) return false;
      if (skipped++ < backoffMultiplier) return true;
      idle = errors = skipped = 0;
      return false;
    }

    async function pollOnce(): Promise<boolean> {
      logAt(log, options.runLoggingLevel, `Polling ${source.subject}.`);
      try {
        const count = await source.poll(intake, signal);
        outage.ended();
        errors = 0;
        idle = count === 0 ? idle + 1 : 0;
        if (count === 0 && options.sendEmptyMessageWhenIdle && !signal.aborted)
          await intake.dispatch(consumerExchange(options));
        return count > 0 && options.greedy && !signal.aborted;
      } catch (thrown) {
        if (signal.aborted) return false;
        const error = toException(thrown);
        idle = 0;
        errors++;
        if (error instanceof RouteFailure) return false;
        outage.failed(error);
        if (options.bridgeErrorHandler) await bridge(options, intake, error);
        return false;
      }
    }

    const easing: Schedule = {
      first: (now) => (options.startScheduler ? schedule.first(now) : undefined),
      next: (last, now) => {
        const due = schedule.next(last, now);
        // A route that has set a back-off of its own gets just that.
        if (due === undefined || outage.pause === 0 || backoffErrorThreshold > 0) return due;
        return Math.max(due, now + outage.pause);
      },
    };
    await follow(easing, signal, async () => {
      if (backsOff()) return true;
      await repeat(pollOnce);
      return ++polls !== repeatCount;
    });
  }

  const polling = backgroundConsumer({ prepare: () => source.start?.(), run });
  return {
    start: (intake) => polling.start(intake),
    async stop() {
      await polling.stop();
      await source.stop?.();
    },
  };
}

/** For a `poller`: tries until there is a result, `timeout` has passed (negative: never) or shutdown begins. */
export async function pollUntil<T>(
  { timeout, interval }: { readonly timeout: number; readonly interval: number },
  stopping: AbortSignal,
  fetch: () => Awaitable<T | undefined>,
): Promise<T | undefined> {
  const deadline = timeout < 0 ? Infinity : Date.now() + timeout;
  for (;;) {
    const result = await fetch();
    const left = deadline - Date.now();
    if (result !== undefined || left <= 0 || stopping.aborted) return result;
    await sleep(Math.min(interval, left), stopping);
  }
}

async function scheduleOf(options: ScheduledPollOptions): Promise<Schedule> {
  const { scheduler, timeUnit, useFixedDelay } = options;
  const {
    cron: expression = options['scheduler.cron'],
    timeZone = options['scheduler.timeZone'],
    ...others
  } = options.schedulerProperties ?? {};
  const unknown = Object.keys(others).find((name) => !/^trigger(Id|Group)$/.test(name));
  if (unknown !== undefined) {
    const message = `schedulerProperties takes cron and timeZone, not "${unknown}".`;
    throw new LoadError('unknown-option', message, { option: 'schedulerProperties' });
  }
  if ((scheduler === 'none') !== (expression === undefined)) {
    const message = 'scheduler.cron and scheduler=quartz (or spring) are set together.';
    throw new LoadError('missing-option', message, { option: 'scheduler' });
  }
  if (scheduler !== 'none' && expression !== undefined) {
    const { cronSchedule } = await import('./cron.js');
    return cronSchedule({ expression, timeZone, dialect: scheduler }, { option: 'scheduler.cron' });
  }
  const delay = Math.max(options.delay * UNIT_MS[timeUnit], 1);
  return {
    first: (now) => now + options.initialDelay * UNIT_MS[timeUnit],
    next: (last, now) => (useFixedDelay ? now : last.due) + delay,
  };
}
