import { randomUUID } from 'node:crypto';
import type { WebSocket } from 'ws';
import type { Intake } from '../../core/consumer.js';
import { Exchange } from '../../core/exchange.js';
import { Headers } from '../../core/headers.js';
import { JavaException } from '../../core/java/exceptions.js';

export const CONNECTION_KEY = 'CamelVertxWebsocket.connectionKey';

type PeerEvent = 'OPEN' | 'MESSAGE' | 'ERROR' | 'CLOSE';

/** Where a peer's messages go now. A reload may change that while the connection stays. */
export type Listener = () => { readonly intake: Intake; readonly firesEvents: boolean } | undefined;

/** One connection. Its messages are routed one at a time, and it is not read while some wait. */
export class Peer {
  readonly key = randomUUID();
  /** Ends when all that has arrived is routed. */
  routed: Promise<void> = Promise.resolve();
  private waiting = 0;

  constructor(
    readonly socket: WebSocket,
    private readonly listener: Listener,
    private readonly headers = new Headers(),
  ) {
    headers.set(CONNECTION_KEY, this.key);
    socket.on('message', (data: Buffer, isBinary) =>
      this.route('MESSAGE', isBinary ? data : data.toString()),
    );
    socket.on('error', (error) => this.route('ERROR', error));
    socket.on('close', () => this.route('CLOSE', null));
    this.route('OPEN', null);
  }

  private route(event: PeerEvent, body: unknown): void {
    const target = this.listener();
    if (!target || (event !== 'MESSAGE' && !target.firesEvents)) return;
    const exchange = new Exchange(this.headers.copy());
    exchange.headers.set('CamelVertxWebsocket.event', event);
    exchange.body = body;
    if (++this.waiting > 1) this.socket.pause();
    this.routed = this.routed.then(async () => {
      await (this.listener() ?? target).intake.dispatch(exchange);
      if (--this.waiting === 0) this.socket.resume();
    });
  }
}

const STALLED_MS = 30_000;

/** Sends one message, and ends when the socket has taken it. */
export function sendTo(socket: WebSocket, message: string | Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    const stalled = setTimeout(() => socket.terminate(), STALLED_MS);
    socket.send(message, (error) => {
      clearTimeout(stalled);
      if (error) reject(new JavaException('java.io.IOException', `Cannot send: ${error.message}`));
      else resolve();
    });
  });
}

const GOING_AWAY = 1001;
const CLOSING_MS = 1000;

/** Says goodbye, and cuts the connection if no answer comes. */
export function hangUp(socket: WebSocket): void {
  socket.close(GOING_AWAY);
  setTimeout(() => socket.terminate(), CLOSING_MS).unref();
}
