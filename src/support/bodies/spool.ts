import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { JavaException } from '../../core/java/exceptions.js';
import { writeAll } from './descriptors.js';
import { FileBody, type HeldBody } from './file-body.js';
import type { BodyLimits } from './limits.js';

/** Each piece costs an object, and may keep a far larger buffer alive, so this many become one. */
const MOST_LOOSE_PIECES = 64;

const nothingToFree = (): void => undefined;

/**
 * Collects a body of unknown size: in memory up to the threshold, then in a file that has no name,
 * so that no one else can open it and not even a crash leaves it behind.
 * End it with `finish` or `discard`.
 */
export class Spool {
  size = 0;
  private held: Buffer[] = [];
  private loose = 0;
  private descriptor: number | undefined = undefined;

  constructor(private readonly limits: BodyLimits) {}

  /** The chunk is kept as it is, so the caller must not reuse it. */
  write(chunk: Buffer, threshold = this.limits.spoolThreshold): void {
    this.size += chunk.length;
    this.held.push(chunk);
    if (this.size <= threshold && this.descriptor === undefined) {
      if (++this.loose % MOST_LOOSE_PIECES === 0)
        this.held.push(Buffer.concat(this.held.splice(-MOST_LOOSE_PIECES)));
      return;
    }
    try {
      const descriptor = (this.descriptor ??= openNamelessFile());
      for (const piece of this.held.splice(0)) writeAll(descriptor, piece);
    } catch (error) {
      this.discard();
      const message = `Cannot keep a large body in ${tmpdir()}: ${(error as Error).message}`;
      throw new JavaException('java.io.IOException', message, { cause: error });
    }
  }

  /** For libraries that write to a stream. */
  writable(): Writable {
    return new Writable({
      write: (chunk: Buffer, _encoding, done) => {
        try {
          this.write(chunk);
        } catch (error) {
          done(error as Error);
          return;
        }
        done();
      },
    });
  }

  /** A Buffer, or past the threshold a StreamBody that declares `charset`. */
  finish(charset?: string): HeldBody {
    const { descriptor, held, size } = this;
    this.descriptor = undefined;
    this.held = [];
    if (descriptor !== undefined)
      return FileBody.overDescriptor(descriptor, size, this.limits, charset);
    const body = held.length === 1 ? (held[0] as Buffer) : Buffer.concat(held, size);
    return { body, release: nothingToFree };
  }

  /** Does nothing after `finish`. */
  discard(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.held = [];
  }
}

/** Reads a stream to its end. */
export async function spoolAll(
  source: AsyncIterable<Buffer>,
  limits: BodyLimits,
  charset?: string,
): Promise<HeldBody> {
  const spool = new Spool(limits);
  try {
    for await (const chunk of source) spool.write(chunk);
    return spool.finish(charset);
  } finally {
    spool.discard();
  }
}

function openNamelessFile(): number {
  const path = join(tmpdir(), `camelts-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
