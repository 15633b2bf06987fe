import { JavaException } from '../../core/java/exceptions.js';
import { StreamBody } from '../../core/stream-body.js';
import { FileBody } from '../../support/bodies/file-body.js';
import { type BodyLimits, bufferedBody } from '../../support/bodies/limits.js';
import type { Content } from './archive.js';

const CHUNK_SIZE = 64 * 1024;

/** A stretch of some content, a piece at a time. */
export function* chunksBetween(
  whole: Buffer | FileBody,
  start: number,
  end: number,
): Generator<Buffer> {
  for (let at = start; at < end; at += CHUNK_SIZE)
    yield bytesBetween(whole, at, Math.min(end, at + CHUNK_SIZE));
}

export function bytesBetween(whole: Buffer | FileBody, start: number, end: number): Buffer {
  return Buffer.isBuffer(whole) ? whole.subarray(start, end) : whole.read(start, end - start);
}

export function seekable(content: Content): Buffer | FileBody {
  return Buffer.isBuffer(content) || content instanceof FileBody ? content : content.bytes();
}

/** One entry among the unpacked bytes of an archive. A large one stays on disk. */
export function sliceOf(
  whole: Buffer | FileBody,
  start: number,
  end: number,
  limits: BodyLimits,
): Content {
  const isSmall = Buffer.isBuffer(whole) || end - start <= limits.spoolThreshold;
  return isSmall ? bytesBetween(whole, start, end) : new Slice(whole, start, end - start, limits);
}

class Slice extends StreamBody {
  readonly charset = undefined;

  constructor(
    private readonly whole: FileBody,
    private readonly start: number,
    readonly size: number,
    private readonly limits: BodyLimits,
  ) {
    super();
  }

  bytes(): Buffer {
    if (this.size <= this.limits.bufferedBody) return this.whole.read(this.start, this.size);
    throw new JavaException(
      'java.io.IOException',
      `The entry has ${this.size} bytes, too many to read into memory. Split it with streaming: true, or raise ${bufferedBody.key}.`,
    );
  }

  chunks(): Iterable<Buffer> {
    return chunksBetween(this.whole, this.start, this.start + this.size);
  }

  retain(): () => void {
    return this.whole.retain();
  }
}
