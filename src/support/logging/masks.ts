import type { Exchange } from '../../core/exchange.js';
import type { Log } from '../../core/log.js';

/** Always as long, so that a value's length stays hidden. */
export const MASK = '**********';

export const MASKING_STAYS_ON =
  'logMask: false has no effect here: only --no-mask turns masking off.';

/** Whether the log hides what stands under this key. */
export function hidesKey(log: Log, key: string, exchange?: Exchange): boolean {
  return !log.mask(`${JSON.stringify(key)}:0`, exchange).endsWith(':0');
}

/** False under `--no-mask`. */
export function isMasking(log: Log): boolean {
  return hidesKey(log, 'password');
}
