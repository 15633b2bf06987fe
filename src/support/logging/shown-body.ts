import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import type { Log } from '../../core/log.js';
import { StreamBody } from '../../core/stream-body.js';
import { firstBytes } from '../bodies/chunks.js';

export interface ShownText {
  /** Masked, and no longer than was asked. */
  readonly text: string;
  /** If it was cut: the length of the whole, in characters or, for a large binary body, bytes. */
  readonly fullLength: number | undefined;
}

const MOST_BYTES_A_CHARACTER = 4;
const MOST_CHARACTERS = 4 * 1024 * 1024;
// A secret that the end of a partial read cuts in two is not recognised, so that end never shows.
const UNSAFE_TAIL = 4096;

/** The body as masked text, cut after the masking. Of a large body only the start is read. */
export function shownBody(log: Log, exchange: Exchange, maxChars: number): ShownText {
  const { body } = exchange;
  const wanted = Math.min(maxChars, MOST_CHARACTERS);
  const enough = (wanted + UNSAFE_TAIL) * MOST_BYTES_A_CHARACTER;
  const size = body instanceof StreamBody ? body.size : Buffer.isBuffer(body) ? body.length : 0;
  if (size > enough) {
    const start = toText(firstBytes(body as StreamBody | Buffer, enough), exchange) ?? '';
    const text = log.mask(start, exchange).slice(0, -UNSAFE_TAIL).slice(0, wanted);
    return { text, fullLength: size };
  }
  const text = log.mask(toText(body, exchange) ?? '', exchange);
  if (text.length <= maxChars) return { text, fullLength: undefined };
  return { text: text.slice(0, maxChars), fullLength: text.length };
}
