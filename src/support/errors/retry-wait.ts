import { LONGEST_TIMER_MS, sleep } from '../../core/awaitable.js';
import type { Context } from '../../core/context.js';
import { setMaxListeners } from 'node:events';
import { retriesAtShutdown } from './settings.js';

/** Gives false if shutdown cut the wait short: no further wait will be granted. */
export type RetryWait = (milliseconds: number, whileStopping: boolean) => Promise<boolean>;

const deadlines = new WeakMap<AbortSignal, number>();

/** The wait between attempts. During shutdown, only waits that end within a grace period are kept. */
export function retryWait(context: Context): RetryWait {
  const { stopping } = context.application;
  const grace = context.setting(retriesAtShutdown);
  // Every waiting message listens.
  setMaxListeners(0, stopping);
  return async (milliseconds, whileStopping) => {
    const due = Date.now() + milliseconds;
    await sleep(Math.min(milliseconds, LONGEST_TIMER_MS), stopping);
    if (!stopping.aborted) return true;
    const deadline = deadlines.get(stopping) ?? Date.now() + grace;
    deadlines.set(stopping, deadline);
    if (!whileStopping || due >= deadline) return false;
    await sleep(Math.max(due - Date.now(), 0));
    return true;
  };
}
