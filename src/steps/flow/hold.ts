import { setMaxListeners } from 'node:events';
import { sleep } from '../../core/awaitable.js';
import type { Context } from '../../core/context.js';
import { shutdownTimeout } from '../../support/shutdown-timeout.js';

/**
 * Holds a message back for some milliseconds. A wait that would outlast a shutdown ends halfway
 * through the shutdown's time limit, since a message that is early is better than one that is lost.
 */
export function holder(context: Context): (milliseconds: number) => Promise<void> {
  const { stopping } = context.application;
  const grace = (context.setting(shutdownTimeout) * 1000) / 2;
  setMaxListeners(0, stopping);

  async function holdLong(milliseconds: number): Promise<void> {
    const end = Date.now() + milliseconds;
    await sleep(milliseconds, stopping);
    if (stopping.aborted && Date.now() < end) await sleep(Math.min(end - Date.now(), grace));
  }

  return (milliseconds) => (milliseconds <= grace ? sleep(milliseconds) : holdLong(milliseconds));
}
