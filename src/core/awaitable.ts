import { uptime } from './uptime.js';

/** A value, or a promise of one. Code stays synchronous until something really waits. */
export type Awaitable<T> = T | Promise<T>;

/** Continues with a value: at once if it is there, else when it arrives. */
export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** A try/catch that treats a throw and a rejection alike. */
export function attempt<T>(
  action: () => Awaitable<T>,
  recover: (error: unknown) => Awaitable<T>,
): Awaitable<T> {
  let result: Awaitable<T>;
  try {
    result = action();
  } catch (error) {
    return recover(error);
  }
  return result instanceof Promise ? result.catch(recover) : result;
}

/** A try/finally that treats a throw and a rejection alike. */
export function ensure<T>(action: () => Awaitable<T>, cleanUp: () => void): Awaitable<T> {
  let result: Awaitable<T>;
  try {
    result = action();
  } catch (error) {
    cleanUp();
    throw error;
  }
  if (result instanceof Promise) return result.finally(cleanUp);
  cleanUp();
  return result;
}

const TURNS_PER_CLOCK_CHECK = 32;
const LONGEST_RUN_MS = 10;

/**
 * Calls `turn` until it gives false. Synchronous while the turns are, but a long run
 * pauses now and then, so that sockets and timers are still served.
 */
export function repeat(turn: () => Awaitable<boolean>): Awaitable<void> {
  let turns = 0;
  let deadline = 0;
  const mustPause = (): boolean => {
    if (++turns % TURNS_PER_CLOCK_CHECK !== 0) return false;
    const now = uptime();
    if (deadline === 0) deadline = now + LONGEST_RUN_MS;
    if (now < deadline) return false;
    deadline = 0;
    return true;
  };
  const run = (): false | Promise<boolean> => {
    for (;;) {
      if (mustPause()) return new Promise((resolve) => setImmediate(resolve, true));
      const more = turn();
      if (more !== true) return more;
    }
  };
  const finish = async (waiting: Promise<boolean>): Promise<void> => {
    for (let next: false | Promise<boolean> = waiting; next && (await next);) next = run();
  };
  const waiting = run();
  return waiting ? finish(waiting) : undefined;
}

/** Node's timers overflow past this, and fire at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A timer for a time limit; none if that is zero or less. One too long for Node never runs out. */
export function timeLimit(milliseconds: number, expire: () => void): NodeJS.Timeout | undefined {
  const isLimit = milliseconds > 0 && milliseconds <= LONGEST_TIMER_MS;
  return isLimit ? setTimeout(expire, milliseconds) : undefined;
}

/** Waits for `work`, but no longer than this. Says whether it ended in time. */
export function endsWithin(milliseconds: number, work: Awaitable<unknown>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = timeLimit(Math.max(milliseconds, 1), () => resolve(false));
    Promise.resolve(work)
      .finally(() => clearTimeout(timer))
      .then(() => resolve(true), reject);
  });
}

/** Waits on the global timer, which a virtual clock can replace. Ends early if `signal` aborts. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  if (milliseconds > LONGEST_TIMER_MS && !signal?.aborted)
    return sleep(LONGEST_TIMER_MS, signal).then(() =>
      sleep(milliseconds - LONGEST_TIMER_MS, signal),
    );
  return new Promise((resolve) => {
    if (signal?.aborted) {
      resolve();
      return;
    }
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal?.addEventListener('abort', wake);
  });
}
