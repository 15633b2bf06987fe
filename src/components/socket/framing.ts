import { JavaException } from '../../core/java/exceptions.js';

export interface Limit {
  readonly bytes: number;
  /** The option or setting to raise. */
  readonly setBy: string;
}

export interface Cut {
  /** Absent for bytes that belong to no frame. */
  readonly frame?: Buffer;
  readonly used: number;
}

/** Finds the first frame of `bytes`, of which the first `searched` are known to hold no end. */
export type Framing = (bytes: Buffer, searched: number) => Cut | undefined;

/** Whatever has arrived is one message. */
export const unframed: Framing = (bytes) => ({ frame: bytes, used: bytes.length });

function checkSize(size: number, { bytes, setBy }: Limit): void {
  if (size <= bytes) return;
  const message = `A message is longer than the ${bytes} bytes that ${setBy} allows.`;
  throw new JavaException('io.netty.handler.codec.TooLongFrameException', message);
}

/** Frames that end with a mark. A `line` ends with LF or CR LF. */
export function delimited(mark: Buffer | 'line', limit: Limit): Framing {
  const ending = mark === 'line' ? Buffer.from('\n') : mark;
  return (bytes, searched) => {
    const at = bytes.indexOf(ending, Math.max(searched - ending.length + 1, 0));
    const end = at < 0 ? bytes.length - ending.length + 1 : at;
    const size = mark === 'line' && bytes[end - 1] === 0x0d ? end - 1 : end;
    checkSize(size, limit);
    return at < 0 ? undefined : { frame: bytes.subarray(0, size), used: at + ending.length };
  };
}

/** Frames between a start byte and an end mark, as in MLLP. Bytes outside them are dropped. */
export function enclosed(start: number, end: Buffer, limit: Limit): Framing {
  const toEnd = delimited(end, limit);
  return (bytes, searched) => {
    const first = bytes.indexOf(start);
    if (first !== 0) return { used: first < 0 ? bytes.length : first };
    const cut = toEnd(bytes.subarray(1), searched - 1);
    return cut && { ...cut, used: cut.used + 1 };
  };
}

export interface LengthField {
  readonly maxFrameLength: number;
  readonly lengthFieldOffset: number;
  readonly lengthFieldLength: number;
  readonly lengthAdjustment: number;
  readonly initialBytesToStrip: number;
}

/** Frames that state their length, big-endian. */
export function lengthPrefixed(field: LengthField): Framing {
  const head = field.lengthFieldOffset + field.lengthFieldLength;
  const limit = { bytes: field.maxFrameLength, setBy: 'maxFrameLength' };
  return (bytes) => {
    if (bytes.length < head) return undefined;
    const stated = bytes.subarray(field.lengthFieldOffset, head).reduce((n, b) => n * 256 + b, 0);
    const used = head + stated + field.lengthAdjustment;
    checkSize(used, limit);
    if (used < Math.max(head, field.initialBytesToStrip)) {
      const message = `A frame states the impossible length ${stated}.`;
      throw new JavaException('io.netty.handler.codec.CorruptedFrameException', message);
    }
    if (bytes.length < used) return undefined;
    return { frame: bytes.subarray(field.initialBytesToStrip, used), used };
  };
}

const NOTHING = Buffer.alloc(0);

/** Gathers chunks and cuts frames from them, in time that grows linearly with their size. */
export class FrameBuffer {
  private store: Buffer = NOTHING;
  private start = 0;
  private end = 0;
  private searched = 0;

  constructor(private readonly framing: Framing) {}

  get size(): number {
    return this.end - this.start;
  }

  push(chunk: Buffer): void {
    const { size } = this;
    if (size === 0) {
      [this.store, this.start, this.end] = [chunk, 0, chunk.length];
      return;
    }
    // Always into a new store, since frames that were given out still point into the old one.
    if (this.end + chunk.length > this.store.length) {
      const larger = Buffer.allocUnsafe(2 * (size + chunk.length));
      this.store.copy(larger, 0, this.start, this.end);
      [this.store, this.start, this.end] = [larger, 0, size];
    }
    this.end += chunk.copy(this.store, this.end);
  }

  /** The next whole frame. Throws if it is too long or malformed. */
  next(): Buffer | undefined {
    while (this.size > 0) {
      const cut = this.framing(this.store.subarray(this.start, this.end), this.searched);
      this.searched = cut ? 0 : this.size;
      if (!cut) return undefined;
      this.start += cut.used;
      if (cut.frame) return cut.frame;
    }
    this.clear();
    return undefined;
  }

  clear(): void {
    this.store = NOTHING;
    this.start = this.end = this.searched = 0;
  }
}
