import { Readable } from 'node:stream';
import { toBytes } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { StreamBody } from '../../core/stream-body.js';

/** Any body as bytes, a piece at a time. Null has no pieces. */
export function chunksOf(body: unknown, exchange?: Exchange): Iterable<Buffer> {
  if (body instanceof StreamBody) return body.chunks();
  const bytes = toBytes(body, exchange);
  return bytes === null || bytes.length === 0 ? [] : [bytes];
}

/** Any body as a stream, which may outlive its exchange. Read it to its end, or destroy it. */
export function readableOf(body: unknown, exchange?: Exchange): Readable {
  const readable = Readable.from(chunksOf(body, exchange), { objectMode: false });
  if (body instanceof StreamBody) readable.once('close', body.retain());
  return readable;
}

/** A copy of the start of a body. */
export function firstBytes(body: Uint8Array | StreamBody, count: number): Buffer {
  if (!(body instanceof StreamBody)) return Buffer.from(body.subarray(0, count));
  const start = Buffer.alloc(count);
  let filled = 0;
  for (const chunk of body.chunks()) {
    filled += chunk.copy(start, filled);
    if (filled === count) break;
  }
  return start.subarray(0, filled);
}
