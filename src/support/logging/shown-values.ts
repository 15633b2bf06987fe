import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import type { Log } from '../../core/log.js';
import { StreamBody } from '../../core/stream-body.js';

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
      const probe = log.mask(`${name}=?`, exchange);
      return probe.endsWith('=?') ? log.mask(`${name}=${text ?? 'null'}`, exchange) : probe;
    });
  return `{${entries.join(', ')}}`;
}
