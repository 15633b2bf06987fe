import { setMaxListeners } from 'node:events';
import { timeLimit } from '../../core/awaitable.js';
import type { Fifo } from '../../support/fifo.js';

/** Waits in a line to be called. Gives undefined if `timeout` (when positive) passes or `signal` aborts first. */
export function waitInLine<T>(
  line: Fifo<(value: T) => void>,
  timeout: number,
  signal?: AbortSignal,
): Promise<{ value: T } | undefined> {
  if (signal?.aborted) return Promise.resolve(undefined);
  return new Promise((resolve) => {
    const end = (outcome?: { value: T }): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
      resolve(outcome);
    };
    const call = (value: T): void => {
      end({ value });
    };
    const giveUp = (): void => {
      line.remove(call);
      end();
    };
    const timer = timeLimit(timeout, giveUp);
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', giveUp);
    line.push(call);
  });
}
