import type { Exchange } from '../../core/exchange.js';
import { isMap, mapEntries, mapOf } from '../../core/java/maps.js';
import type { Log } from '../../core/log.js';
import { hidesKey, isMasking, MASK } from '../logging/masks.js';

/** A variable's value with the mask in place of each parameter in it that is not `visible`. */
export function shownParameter(
  log: Log,
  exchange: Exchange,
  fields: string,
  value: unknown,
): unknown {
  const logs = exchange.transaction.parameterLogs;
  if (logs === undefined || !isMasking(log)) return value;
  const hidden = new Set<string>();
  for (const [name, option] of logs) {
    if (name !== fields && !name.startsWith(`${fields}.`)) continue;
    if (option !== 'visible' || hidesKey(log, name, exchange)) hidden.add(name);
  }
  const hide = (item: unknown, name: string, isHidden: boolean): unknown => {
    const hiddenHere = isHidden || hidden.has(name);
    if (Array.isArray(item)) return item.map((inner) => hide(inner, name, hiddenHere));
    if (!isMap(item)) return hiddenHere && item !== null ? MASK : item;
    const entries = mapEntries(item);
    return mapOf(
      entries.map(([key, inner]) => [key, hide(inner, `${name}.${String(key)}`, hiddenHere)]),
    );
  };
  return hidden.size === 0 ? value : hide(value, fields, false);
}

/** A copy of the exchange in which the wanted variables are as the log may show them. */
export function withShownParameters(
  log: Log,
  exchange: Exchange,
  isWanted: (name: string) => boolean = () => true,
): Exchange {
  if (exchange.transaction.parameterLogs === undefined) return exchange;
  const copy = exchange.copy();
  exchange.variables.forEach((value, name) => {
    if (isWanted(name)) copy.variables.set(name, shownParameter(log, exchange, name, value));
  });
  return copy;
}
