import { StreamBody } from '../../../core/stream-body.js';
import { differs, Run } from './run.js';

/* An InputStream is bytes here, so reading does not use it up. */

const streams = new WeakSet<object>();

export function newInputStream(bytes: Buffer): Buffer {
  const stream = bytes.subarray();
  streams.add(stream);
  return stream;
}

export const isInputStream = (value: unknown): value is object =>
  value instanceof StreamBody || streams.has(value as object);

/** Call it for bytes that are read to their end. */
export function readingStream(value: unknown): unknown {
  if (!Run.current || !isInputStream(value)) return value;
  const read = (Run.current.trackChanges().streams ??= new Set());
  if (read.size === read.add(value).size)
    differs(
      'In Groovy, an InputStream is empty once it has been read. Keep its text in a variable.',
    );
  return value;
}
