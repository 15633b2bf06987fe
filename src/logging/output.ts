import fs from 'node:fs';
import { uptime } from '../core/uptime.js';

export interface Destination {
  write(line: string): unknown;
  flush?(): void;
}

export interface OutputOptions {
  /** Writes some of the bytes and gives their count, or throws as `fs.writeSync` does. */
  readonly send: (bytes: Buffer) => number;
  /** Tells the operator by some other way. */
  readonly complain: (message: string) => void;
  /** Makes a line of the log's own format. */
  readonly notice: (message: string) => string;
  /** The most bytes to hold for a reader that lags. */
  readonly capacity?: number;
  /** How long to wait for a reader that takes nothing, in milliseconds. */
  readonly patience?: number;
}

const BATCH_LENGTH = 64 * 1024;
const RETRY_MS = 5;
// Taken now, since the output must keep real time under a virtual clock.
const { setImmediate, setTimeout } = globalThis;

interface Batch {
  bytes: Buffer;
  readonly records: number;
}

/**
 * Writes lines once a turn of the event loop. A slow reader slows the routes down; for one that
 * has stopped, records past the capacity are dropped and counted, and the routes go on.
 */
export class Output implements Destination {
  private text = '';
  private records = 0;
  private readonly queue: Batch[] = [];
  private queuedBytes = 0;
  private lost = 0;
  private state: 'open' | 'stalled' | 'failing' | 'closed' = 'open';
  private endsMidLine = false;
  private scheduled = false;
  private retrying = false;

  constructor(private readonly options: OutputOptions) {}

  write(line: string): void {
    if (this.state === 'closed') return;
    this.text += line;
    this.records++;
    if (this.text.length >= BATCH_LENGTH) this.sendBatch();
    else if (!this.scheduled) {
      this.scheduled = true;
      setImmediate(() => {
        this.scheduled = false;
        this.sendBatch();
      });
    }
  }

  flush(): void {
    this.sendBatch();
    if (!this.drainTo(0)) this.stall();
  }

  /** The last flush: what cannot be written now is lost, and is reported. */
  end(): void {
    this.flush();
    const lost = this.queue.reduce((sum, { records }) => sum + records, this.lost);
    if (lost > 0 && this.state === 'stalled')
      this.options.complain(`${lost} log records were lost, as standard output was not read.`);
  }

  private sendBatch(): void {
    const { capacity = 16 * 1024 * 1024 } = this.options;
    this.sendQueued();
    if (this.records === 0 || this.state === 'closed') return;
    if (this.state !== 'stalled' && !this.drainTo(capacity)) this.stall();
    if (this.state === 'stalled' && this.queuedBytes > capacity) this.lost += this.records;
    else this.enqueue(this.text, this.records);
    this.text = '';
    this.records = 0;
    this.sendQueued();
  }

  private enqueue(text: string, records: number): void {
    const bytes = Buffer.from(text);
    this.queue.push({ bytes, records });
    this.queuedBytes += bytes.length;
  }

  /** Writes as much as the output takes without waiting. */
  private sendQueued(): void {
    for (let batch = this.queue[0]; batch; batch = this.queue[0]) {
      try {
        if (this.state === 'failing' && this.endsMidLine) this.options.send(Buffer.from('\n'));
        const count = this.options.send(batch.bytes);
        this.endsMidLine = batch.bytes[count - 1] !== 0x0a;
        this.queuedBytes -= count;
        if (count === batch.bytes.length) this.queue.shift();
        else batch.bytes = batch.bytes.subarray(count);
      } catch (error) {
        this.failed(error as NodeJS.ErrnoException);
        return;
      }
      this.state = 'open';
      if (this.lost === 0) continue;
      const message = `${this.lost} log records were lost while standard output took none.`;
      this.enqueue(this.options.notice(message), this.lost);
      this.lost = 0;
    }
  }

  /** Blocks while the reader takes anything. False if it gave up with more than `bytes` queued. */
  private drainTo(bytes: number): boolean {
    const { patience = 2000 } = this.options;
    let lastProgress = uptime();
    while (this.queuedBytes > bytes) {
      if (uptime() - lastProgress > patience) return false;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      const before = this.queuedBytes;
      this.sendQueued();
      if (this.queuedBytes !== before) lastProgress = uptime();
    }
    return true;
  }

  private stall(): void {
    if (this.state === 'stalled') return;
    this.state = 'stalled';
    this.options.complain('Standard output is not being read. Log records may be dropped.');
  }

  private failed({ code, message }: NodeJS.ErrnoException): void {
    if (code === 'EAGAIN') {
      this.retrySoon();
      return;
    }
    const closed = code === 'EPIPE' || code === 'EBADF' || code === 'ECONNRESET';
    if (closed) this.options.complain('Standard output is closed. The routes go on with no log.');
    else if (this.state !== 'failing')
      this.options.complain(`The log cannot be written (${message}). The routes go on.`);
    this.state = closed ? 'closed' : 'failing';
    for (const { records } of this.queue.splice(0)) this.lost += records;
    this.queuedBytes = 0;
  }

  private retrySoon(): void {
    if (this.retrying) return;
    this.retrying = true;
    setTimeout(() => {
      this.retrying = false;
      this.sendQueued();
    }, RETRY_MS).unref();
  }
}

let shared: Output | undefined;

/** The process's standard output, which is flushed when it exits. */
export function standardOutput(notice: OutputOptions['notice']): Output {
  if (shared) return shared;
  // Opening the stream puts a pipe in non-blocking mode, so a full one cannot freeze the process.
  const { fd } = process.stdout;
  const output = new Output({ send: (bytes) => fs.writeSync(fd, bytes), complain, notice });
  process.once('exit', () => {
    output.end();
  });
  return (shared = output);
}

function complain(message: string): void {
  try {
    fs.writeSync(process.stderr.fd, `camelts: ${message}\n`);
  } catch {
    // Standard error has gone the same way, and there is nobody left to tell.
  }
}
