import type { RouteContext } from '../core/context.js';
import type { Exchange } from '../core/exchange.js';
import { hidesKey, MASK } from '../support/logging/masks.js';
import { payloadLevel } from '../support/logging/record-level.js';
import { loggedPayloadLength } from '../support/logging/settings.js';
import { fieldsOf, type Path, printPath, valueAt } from '../support/params/paths.js';
import { shownParameter } from '../support/params/shown.js';
import { parameterText } from '../support/params/values.js';

/** `origin` is the path or formula that the value came from; `key` is its field in the payload. */
export type Recorder = (exchange: Exchange, name: Path, origin: string, key?: string) => void;

/** Writes PARAM records; undefined if the log would not show them. */
export function parameterRecorder(route: RouteContext): Recorder | undefined {
  const level = payloadLevel(route);
  if (!level) return undefined;
  const { log, at } = route;
  const limit = route.setting(loggedPayloadLength);
  return (exchange, path, origin, key) => {
    const stored = valueAt(exchange.variables, path);
    const shown = shownParameter(log, exchange, fieldsOf(path), stored);
    const text = key !== undefined && hidesKey(log, key, exchange) ? MASK : parameterText(shown);
    const value = stored === null ? null : log.mask(text, exchange).slice(0, limit);
    const name = printPath(path);
    const fields = { kind: 'PARAM', name, value, path: origin };
    log.write(level, `Parameter ${name}`, { exchange, at, fields });
  };
}
