import type { Transform } from 'node:stream';
import type * as Zlib from 'node:zlib';
import type { Dispatcher } from 'undici';
import { timeLimit } from '../../../core/awaitable.js';
import { JavaException } from '../../../core/java/exceptions.js';
import type { StreamBody } from '../../../core/stream-body.js';
import type { BodyLimits } from '../../bodies/limits.js';
import { Spool } from '../../bodies/spool.js';
import { charsetOf } from '../media-types.js';
import { responseSize } from '../settings.js';
import { readTimedOut, transportFailure } from './failures.js';

export interface HttpResponse {
  readonly status: number;
  readonly statusText: string;
  /** Names and values in turn. */
  readonly headers: readonly string[];
  readonly contentType: string | undefined;
  readonly body: Buffer | StreamBody;
  /** Frees a body that lies on disk. */
  readonly release: () => void;
}

export interface CallRules extends BodyLimits {
  readonly responseSize: number;
  readonly decompress: boolean;
  /** Milliseconds; 0 where undici's coarse timers do the job, or there is no limit. */
  readonly exactSilence: number;
  readonly queueTime: number;
}

export function headerOf({ headers }: HttpResponse, key: string): string | undefined {
  for (let at = 0; at < headers.length; at += 2)
    if (headers[at]?.toLowerCase() === key) return headers[at + 1];
  return undefined;
}

/** Collects one response. It has undici's lower-level callbacks, which keep the case of header names. */
export class Call implements Dispatcher.DispatchHandler {
  private readonly spool: Spool;
  private readonly headers: string[] = [];
  private status = 0;
  private statusText = '';
  private contentType: string | undefined = undefined;
  private encoding: string | undefined = undefined;
  private inflater: Transform | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  private abort: ((error: Error) => void) | undefined = undefined;
  private resume: (() => void) | undefined = undefined;
  private failure: Error | undefined = undefined;

  constructor(
    private readonly origin: string,
    private readonly rules: CallRules,
    private readonly resolve: (response: HttpResponse) => void,
    private readonly reject: (error: Error) => void,
  ) {
    this.spool = new Spool(rules);
    if (rules.queueTime > 0)
      this.timer = timeLimit(rules.queueTime, () => this.onError(noConnection(origin)));
  }

  onConnect(abort: (error: Error) => void): void {
    if (this.failure) {
      abort(this.failure);
      return;
    }
    this.abort = abort;
    clearTimeout(this.timer);
    const { exactSilence } = this.rules;
    this.timer = timeLimit(exactSilence, () => this.fail(readTimedOut()));
  }

  onBodySent(): void {
    this.timer?.refresh();
  }

  onHeaders(status: number, raw: Buffer[], resume: () => void, statusText: string): boolean {
    this.timer?.refresh();
    if (status < 200) return true;
    this.status = status;
    this.statusText = statusText;
    this.resume = resume;
    for (let at = 0; at < raw.length; at += 2) {
      const name = (raw[at] as Buffer).toString('latin1');
      const value = (raw[at + 1] as Buffer).toString('latin1');
      const key = name.toLowerCase();
      if (key === 'content-type') this.contentType = value;
      if (key === 'content-encoding' && this.rules.decompress && COMPRESSED.test(value))
        this.encoding = value.toLowerCase();
      else this.headers.push(name, value);
    }
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.timer?.refresh();
    if (this.encoding === undefined) {
      this.take(chunk);
      return true;
    }
    if (chunk.length === 0) return true;
    this.inflater ??= inflaterFor(this.encoding, chunk)
      .on('data', (plain: Buffer) => this.take(plain))
      .on('drain', () => this.resume?.())
      .on('error', (error) => this.fail(error))
      .on('end', () => this.finish());
    return this.inflater.write(chunk);
  }

  onComplete(): void {
    clearTimeout(this.timer);
    this.abort = this.resume = undefined;
    if (this.inflater) this.inflater.end();
    else this.finish();
  }

  onError(error: Error): void {
    clearTimeout(this.timer);
    this.failure ??= error;
    this.inflater?.destroy();
    this.spool.discard();
    this.reject(transportFailure(error, this.origin));
  }

  private fail(error: Error): void {
    this.onError(error);
    this.abort?.(error);
  }

  private take(chunk: Buffer): void {
    if (this.failure) return;
    try {
      if (this.spool.size + chunk.length > this.rules.responseSize) {
        const message = `The response of ${this.origin} is larger than ${responseSize.key} allows.`;
        throw new JavaException('java.io.IOException', message);
      }
      this.spool.write(chunk);
    } catch (error) {
      this.fail(error as Error);
    }
  }

  private finish(): void {
    if (this.failure) return;
    const { status, statusText, headers, contentType } = this;
    if (this.inflater) {
      const at = headers.findIndex(
        (text, index) => index % 2 === 0 && /^content-length$/i.test(text),
      );
      if (at >= 0) headers.splice(at, 2);
    }
    const { body, release } = this.spool.finish(charsetOf(contentType));
    this.resolve({ status, statusText, headers, contentType, body, release });
  }
}

const COMPRESSED = /^(?:x-gzip|gzip|deflate|br)$/i;

function inflaterFor(encoding: string, start: Buffer): Transform {
  const zlib: typeof Zlib = process.getBuiltinModule('node:zlib');
  if (encoding === 'br') return zlib.createBrotliDecompress();
  if (encoding !== 'deflate') return zlib.createGunzip();
  // Some servers leave out the zlib wrapper.
  return (start.readUInt8(0) & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw();
}

function noConnection(origin: string): Error {
  const message = `No connection to ${origin} came free within connectionRequestTimeout.`;
  return new JavaException('org.apache.hc.client5.http.ConnectTimeoutException', message);
}
