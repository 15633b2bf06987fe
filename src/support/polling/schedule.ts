import { type Awaitable, repeat, sleep } from '../../core/awaitable.js';
import type { Consumer, Intake } from '../../core/consumer.js';

/** One firing, in milliseconds since the epoch. */
export interface Firing {
  readonly due: number;
  readonly began: number;
}

/** When something fires. Undefined means never again. */
export interface Schedule {
  first(now: number): number | undefined;
  next(last: Firing, now: number): number | undefined;
}

// Short enough to notice a clock that was set or a machine that slept, and within setTimeout's range.
const LONGEST_SLEEP_MS = 60_000;

export async function sleepUntil(time: number, signal: AbortSignal): Promise<void> {
  while (Date.now() < time && !signal.aborted)
    await sleep(Math.min(time - Date.now(), LONGEST_SLEEP_MS), signal);
}

/** Fires by a schedule, one firing at a time, until it ends, `fire` gives false or `signal` aborts. */
export async function follow(
  schedule: Schedule,
  signal: AbortSignal,
  fire: (firing: Firing) => Awaitable<boolean>,
): Promise<void> {
  let due = schedule.first(Date.now());
  // Even what is due at once waits for the other routes to start.
  await sleep(0, signal);
  await repeat(async () => {
    if (due === undefined) return false;
    if (due > Date.now()) await sleepUntil(due, signal);
    if (signal.aborted) return false;
    const firing = { due, began: Date.now() };
    if (!(await fire(firing))) return false;
    due = schedule.next(firing, Date.now());
    return true;
  });
}

export interface BackgroundWork {
  /** Runs before the route counts as started, and may refuse the start. */
  readonly prepare?: (() => Awaitable<void>) | undefined;
  /** Must end soon after `signal` aborts. */
  readonly run: (intake: Intake, signal: AbortSignal) => Promise<void>;
}

/** A consumer that works from its start until it is stopped. */
export function backgroundConsumer({ prepare, run }: BackgroundWork): Consumer {
  let controller: AbortController | undefined;
  let running: Promise<void> | undefined;
  return {
    async start(intake) {
      const { signal } = (controller = new AbortController());
      await prepare?.();
      running = run(intake, signal);
    },
    async stop() {
      controller?.abort();
      await running;
    },
  };
}
