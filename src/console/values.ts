import { isUtf8 } from 'node:buffer';
import { declaredCharsetOf, isBinary, toBytes, toText } from '../core/convert.js';
import type { Exchange } from '../core/exchange.js';
import { simpleName } from '../core/java/exceptions.js';
import { isJsonNode, markAsJsonNode } from '../core/java/json-nodes.js';
import { parseJson, writeJson } from '../core/java/json.js';
import { isMap } from '../core/java/maps.js';
import { classNameOf, isDomValue, isLazySequence } from '../core/java/types.js';
import { decode, encode } from '../core/charsets.js';
import { StreamBody } from '../core/stream-body.js';
import { firstBytes } from '../support/bodies/chunks.js';
import type { Veil } from './veil.js';

export interface ValueLimits {
  readonly shownLength: number;
  readonly keptSize: number;
}

/** The unmasked value. It never leaves the process. */
export interface Kept {
  /** Absent for binary data, and for what has no text. */
  readonly text: string | undefined;
  /** A copy that routes may change. */
  revive(): unknown;
  /** A value of the same kind, from edited text. */
  rewrite(text: string): unknown;
}

/** A body, header or variable at one moment. */
export interface Value {
  readonly type: string;
  /** Masked and clipped. */
  readonly text: string;
  /** The text is not the whole value, so it cannot be edited. */
  readonly partial: boolean;
  /** Absent if it is too large, or can be read only once. */
  readonly kept: Kept | undefined;
}

// A secret that a cut splits is not recognised, so the text just before a cut never shows.
const UNSAFE_TAIL = 4096;
const asText = (text: string): string => text;

/** Never throws: watching a message must not fail it. */
export function captureValue(
  value: unknown,
  exchange: Exchange,
  veil: Veil,
  limits: ValueLimits,
): Value {
  let type = 'Object';
  try {
    type = simpleName(classNameOf(value)).replace('[B', 'byte[]');
    return { type, ...describe(value, exchange, veil, limits) };
  } catch {
    return { type, text: '[This value cannot be shown]', partial: true, kept: undefined };
  }
}

function describe(
  value: unknown,
  exchange: Exchange,
  veil: Veil,
  limits: ValueLimits,
): Omit<Value, 'type'> {
  const shown = (
    text: string,
    kept: Omit<Kept, 'text'> | undefined,
    cut = false,
  ): Omit<Value, 'type'> => {
    const enough = limits.shownLength + UNSAFE_TAIL;
    const isCut = cut || text.length > enough;
    const masked = veil.mask(text.slice(0, enough));
    const safe = isCut ? masked.slice(0, -UNSAFE_TAIL) : masked;
    const partial = isCut || safe.length > limits.shownLength;
    return {
      // A slice would keep all of the long text alive.
      text: partial ? Buffer.from(safe.slice(0, limits.shownLength)).toString() : safe,
      partial,
      kept: kept && text.length <= limits.keptSize ? { ...kept, text } : undefined,
    };
  };

  if (isBinary(value)) {
    const size = value instanceof StreamBody ? value.size : value.length;
    const whole = size <= limits.keptSize;
    const bytes = whole
      ? Buffer.from(toBytes(value) ?? [])
      : firstBytes(value, limits.shownLength + UNSAFE_TAIL);
    const charset =
      (value instanceof StreamBody ? value.charset : undefined) ?? declaredCharsetOf(exchange);
    const copies = {
      revive: () => Buffer.from(bytes),
      rewrite: (text: string) => (charset ? encode(text, charset) : Buffer.from(text)),
    };
    const kept = whole ? copies : undefined;
    if (charset) return shown(decode(bytes, charset), kept, !whole);
    if (!bytes.includes(0) && (!whole || isUtf8(bytes)))
      return shown(bytes.toString(), kept, !whole);
    return {
      text: `[${size} bytes of binary data]`,
      partial: true,
      kept: kept && { ...kept, text: undefined },
    };
  }
  if (isLazySequence(value) && !isDomValue(value))
    return { text: '[Items that are read one at a time]', partial: true, kept: undefined };
  const json = Array.isArray(value) || isMap(value) ? jsonOf(value) : undefined;
  if (json !== undefined) {
    const mark = isJsonNode(value) ? markAsJsonNode : (parsed: unknown): unknown => parsed;
    const rewrite = (text: string): unknown => mark(parseJson(text));
    return shown(json, { revive: () => rewrite(json), rewrite });
  }
  return shown(toText(value, exchange) ?? '', { revive: () => value, rewrite: asText });
}

function jsonOf(value: unknown): string | undefined {
  try {
    return writeJson(value, { pretty: true });
  } catch {
    // A list of exchanges, say, which still has a printed form.
    return undefined;
  }
}
