import net from 'node:net';
import tls from 'node:tls';
import { timeLimit } from '../../core/awaitable.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Address } from './address.js';
import { FrameBuffer, type Framing } from './framing.js';

export interface Destination {
  readonly address: Address;
  readonly connectTimeout: number;
  readonly tls?: tls.ConnectionOptions | undefined;
  readonly noDelay?: boolean;
  readonly keepAlive?: boolean;
}

export class ReadTimeout extends JavaException {
  constructor(milliseconds: number) {
    super('java.net.SocketTimeoutException', `Nothing arrived for ${milliseconds} ms.`);
  }
}

export async function connect(destination: Destination, signal?: AbortSignal): Promise<net.Socket> {
  const { address, noDelay = true, keepAlive = true } = destination;
  const socket = net.connect({ host: address.host, port: address.port, noDelay, keepAlive });
  await ready(socket, 'connect', destination, signal);
  return destination.tls ? secure(socket, destination, signal) : socket;
}

/** Starts TLS on a connected socket. */
export async function secure(
  plain: net.Socket,
  destination: Destination,
  signal?: AbortSignal,
): Promise<net.Socket> {
  const { host } = destination.address;
  const servername = net.isIP(host) ? undefined : host;
  const socket = tls.connect({ ...destination.tls, socket: plain, host, servername });
  await ready(socket, 'secureConnect', destination, signal);
  return socket;
}

function ready(
  socket: net.Socket,
  event: string,
  { address, connectTimeout }: Destination,
  signal?: AbortSignal,
): Promise<void> {
  const giveUp = (): void => {
    const message = `Cannot connect to ${address.text} within ${connectTimeout} ms.`;
    socket.destroy(new JavaException('java.net.ConnectException', message));
  };
  const timer = timeLimit(connectTimeout, giveUp);
  signal?.addEventListener('abort', giveUp);
  return new Promise<void>((resolve, reject) => {
    socket.once(event, resolve).on('error', (error) => {
      // Node leaves it empty when each of a name's addresses has failed.
      error.message ||= `Cannot connect to ${address.text}.`;
      reject(error);
    });
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', giveUp);
  });
}

const READ_AHEAD_BYTES = 64 * 1024;
const LINGER_MS = 2000;

/** Frames over one connection. It reads little ahead of its reader, so a slow route slows the sender. */
export class Channel {
  private readonly frames: FrameBuffer;
  private hasEnded = false;
  private ignoresInput = false;
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  constructor(
    readonly socket: net.Socket,
    framing: Framing,
  ) {
    this.frames = new FrameBuffer(framing);
    const end = (): void => {
      this.hasEnded = true;
      this.wake?.();
    };
    socket.on('end', end).on('close', end);
    socket.on('error', (error) => (this.failure ??= error));
    socket.on('data', (chunk: Buffer) => {
      if (this.ignoresInput) return;
      this.frames.push(chunk);
      if (this.wake) this.wake();
      else if (this.frames.size > READ_AHEAD_BYTES) socket.pause();
    });
  }

  get isOpen(): boolean {
    return !this.hasEnded && this.socket.writable;
  }

  /** Bytes that have arrived and are in no frame that was read. */
  get unread(): number {
    return this.frames.size;
  }

  /**
   * The next frame, or undefined once the other side has closed. Fails after `timeout` of silence,
   * or `timeoutWithin` of it in the middle of a frame; 0 waits for ever.
   */
  async read(timeout = 0, timeoutWithin = timeout): Promise<Buffer | undefined> {
    for (;;) {
      const frame = this.frames.next();
      if (frame) return frame;
      if (this.failure) throw this.failure;
      if (this.hasEnded) return undefined;
      await this.arrival(this.frames.size > 0 ? timeoutWithin : timeout);
    }
  }

  /** Ends when the system has taken the bytes. */
  write(bytes: Buffer, timeout = 0): Promise<void> {
    const giveUp = (): void => {
      const message = `The other side took no data for ${timeout} ms.`;
      this.socket.destroy(new JavaException('java.net.SocketTimeoutException', message));
    };
    const timer = timeLimit(timeout, giveUp);
    return new Promise((resolve, reject) => {
      this.socket.write(bytes, (error) => {
        clearTimeout(timer);
        const failure = this.socket.errored ?? error;
        if (failure) reject(failure);
        else resolve();
      });
    });
  }

  /** Drops what has arrived, and with `fromNowOn` all that will. */
  discardInput(fromNowOn: boolean): void {
    this.ignoresInput = fromNowOn;
    this.frames.clear();
    this.socket.resume();
  }

  /** Gives up the socket, for TLS to take over. */
  detach(): net.Socket {
    return this.socket.removeAllListeners('data');
  }

  /** Closes after what has been written. Input is drained, since unread bytes would cause a reset. */
  close(): void {
    this.discardInput(true);
    this.hasEnded = true;
    this.wake?.();
    if (this.socket.destroyed) return;
    const timer = setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
    this.socket.once('close', () => clearTimeout(timer));
    this.socket.end().unref();
  }

  /** Closes at once, with a TCP reset where there is no TLS. */
  reset(): void {
    this.hasEnded = true;
    if (this.socket instanceof tls.TLSSocket || this.socket.destroyed) this.socket.destroy();
    else this.socket.resetAndDestroy();
  }

  private arrival(timeout: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const expire = (): void => {
        this.wake = undefined;
        reject(new ReadTimeout(timeout));
      };
      const timer = timeLimit(timeout, expire);
      this.wake = () => {
        this.wake = undefined;
        clearTimeout(timer);
        resolve();
      };
      this.socket.resume();
    });
  }
}
