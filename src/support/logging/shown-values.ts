import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import type { Log } from '../../core/log.js';
import { StreamBody } from '../../core/stream-body.js';
import { hidesKey, MASK } from './masks.js';

/** Headers, properties or variables as Camel prints a sorted map, masked. */
export function shownValues(
  log: Log,
  exchange: Exchange,
  values: Iterable<readonly [string, unknown]>,
): string {
  // Entry by entry, so that an odd value cannot be taken for the end of its entry, or hide the next.
  const entries = [...values]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => {
      const text = value instanceof StreamBody ? `[${value.size} bytes]` : toText(value, exchange);
      const shown = hidesKey(log, name, exchange) ? MASK : (text ?? 'null');
      return log.mask(`${name}=${shown}`, exchange);
    });
  return `{${entries.join(', ')}}`;
}
