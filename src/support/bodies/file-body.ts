import { closeSync, fstatSync, openSync, statSync } from 'node:fs';
import { JavaException } from '../../core/java/exceptions.js';
import { StreamBody } from '../../core/stream-body.js';
import { readAt } from './descriptors.js';
import { type BodyLimits, bufferedBody } from './limits.js';

const CHUNK_SIZE = 64 * 1024;

/** A body, with the call that frees it: hand that to `exchange.releaseAtEnd`. */
export interface HeldBody<Body = Buffer | StreamBody> {
  readonly body: Body;
  readonly release: () => void;
}

/** Where a file can be opened again, and how to tell that it is still the same one. */
interface Origin {
  readonly path: string;
  readonly inode: number;
}

const unreadable = (message: string, cause?: unknown): JavaException =>
  new JavaException('java.io.IOException', message, { cause });

/** The content of a file. It holds a descriptor only while it is retained. */
export class FileBody extends StreamBody {
  private descriptor: number | undefined = undefined;
  private holders = 0;

  private constructor(
    readonly size: number,
    readonly charset: string | undefined,
    private readonly limits: BodyLimits,
    private readonly origin: Origin | undefined,
  ) {
    super();
  }

  /** A body that opens its file for each read. */
  static atPath(path: string, limits: BodyLimits, charset?: string): FileBody {
    const { size, ino } = statSync(path);
    return new FileBody(size, charset, limits, { path, inode: ino });
  }

  /** Takes over an open descriptor, and closes it when the last holder lets go. */
  static overDescriptor(
    descriptor: number,
    size: number,
    limits: BodyLimits,
    charset?: string,
  ): HeldBody<FileBody> {
    const body = new FileBody(size, charset, limits, undefined);
    body.descriptor = descriptor;
    return { body, release: body.retain() };
  }

  bytes(): Buffer {
    if (this.size <= this.limits.bufferedBody) return this.read(0, this.size);
    throw unreadable(
      `The body has ${this.size} bytes, too many to read into memory: ${bufferedBody.key} is ` +
        `${this.limits.bufferedBody}. Split it with streaming: true, or raise the limit.`,
    );
  }

  // Each read stands alone, so that an iterator which is dropped half way leaks nothing.
  *chunks(): Iterable<Buffer> {
    for (let position = 0; position < this.size; position += CHUNK_SIZE)
      yield this.read(position, Math.min(CHUNK_SIZE, this.size - position));
  }

  retain(): () => void {
    const descriptor = (this.descriptor ??= this.reopen());
    this.holders++;
    let released = false;
    return () => {
      if (released) return;
      released = true;
      if (--this.holders > 0) return;
      this.descriptor = undefined;
      closeSync(descriptor);
    };
  }

  /** The bytes at one place, whatever the limit for the whole. */
  read(position: number, length: number): Buffer {
    const descriptor = this.descriptor ?? this.reopen();
    try {
      const bytes = readAt(descriptor, position, length);
      if (bytes.length === length) return bytes;
      throw unreadable(
        `${this.origin?.path ?? 'The file'} was cut short while it was read: it had ${this.size} bytes.`,
      );
    } finally {
      if (this.descriptor === undefined) closeSync(descriptor);
    }
  }

  private reopen(): number {
    if (!this.origin) throw unreadable('The body cannot be read: its exchange has ended.');
    const { path, inode } = this.origin;
    let descriptor: number;
    try {
      descriptor = openSync(path, 'r');
    } catch (error) {
      throw unreadable(`Cannot read ${path}: ${(error as Error).message}`, error);
    }
    if (fstatSync(descriptor).ino === inode) return descriptor;
    closeSync(descriptor);
    throw unreadable(`${path} was replaced by another file before it was read.`);
  }
}
