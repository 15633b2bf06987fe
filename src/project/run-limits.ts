import { LONGEST_TIMER_MS } from '../core/awaitable.js';
import type { InFlight } from '../runtime/in-flight.js';
import type { RunSettings } from '../runtime/settings.js';

const IDLE_CHECK_MS = 100;

/** Calls `reached` when the run has had its messages, its time, or its time without messages. */
export function watchRunLimits(
  limits: RunSettings,
  exchanges: InFlight,
  reached: (reason: string) => void,
): void {
  const { maxMessages, maxSeconds, maxIdleSeconds } = limits;
  let ended = 0;
  if (maxMessages > 0 || maxIdleSeconds > 0) {
    exchanges.onLeave = () => {
      if (++ended === maxMessages) reached(`${maxMessages} message(s) are done`);
    };
  }
  if (maxSeconds > 0)
    setTimeout(
      reached,
      Math.min(maxSeconds * 1000, LONGEST_TIMER_MS),
      `${maxSeconds} s have passed`,
    );
  if (maxIdleSeconds <= 0) return;
  let seen = 0;
  let busyAt = Date.now();
  setInterval(() => {
    if (seen !== ended || exchanges.count > 0) [seen, busyAt] = [ended, Date.now()];
    else if (Date.now() - busyAt >= maxIdleSeconds * 1000)
      reached(`no message came for ${maxIdleSeconds} s`);
  }, IDLE_CHECK_MS);
}
