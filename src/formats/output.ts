import type { Exchange } from '../core/exchange.js';
import { isLazySequence } from '../core/java/types.js';
import type { StreamBody } from '../core/stream-body.js';
import type { Spool } from '../support/bodies/spool.js';

/** What a spool has gathered, as a body that lasts as long as the exchange. */
export function spooledBody(
  spool: Spool,
  exchange: Exchange,
  charset?: string,
): Buffer | StreamBody {
  const { body, release } = spool.finish(charset);
  if (!Buffer.isBuffer(body)) exchange.releaseAtEnd(release);
  return body;
}

export function setContentType(exchange: Exchange, type: string): void {
  exchange.headers.setByKey('content-type', 'Content-Type', type);
}

/** Whether a value is written as a series of items. */
export const isList = (value: unknown): value is Iterable<unknown> =>
  Array.isArray(value) || value instanceof Set || isLazySequence(value);
