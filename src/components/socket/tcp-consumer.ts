import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';
import { repeat, sleep } from '../../core/awaitable.js';
import type { Consumer, Intake } from '../../core/consumer.js';
import { toException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';
import { UserError } from '../../core/problems.js';
import type { CamelLevel } from '../../support/logging/levels.js';
import { bridge, logAt } from '../../support/polling/exchanges.js';
import type { ConsumerOptions } from '../../support/polling/options.js';
import { Outage } from '../../support/polling/outage.js';
import { backgroundConsumer } from '../../support/polling/schedule.js';
import type { Address } from './address.js';
import { Channel, connect, type Destination, ReadTimeout } from './channel.js';
import type { Framing } from './framing.js';

/** What happens on each connection. Its messages go one at a time, so replies keep their order. */
export interface Dialogue {
  readonly framing: Framing;
  readonly options: ConsumerOptions;
  readonly log: Log;
  readonly faultLevel: CamelLevel;
  /** Silence that closes the connection: between messages, and within one. */
  readonly idleTimeout?: number | undefined;
  readonly readTimeout?: number | undefined;
  handle(frame: Buffer, channel: Channel, intake: Intake): Promise<void>;
}

export interface Listening {
  readonly address: Address;
  readonly tls: tls.TlsOptions | undefined;
  readonly noDelay?: boolean;
  readonly keepAlive?: boolean;
  readonly maxConnections?: number;
}

/** As Java prints a socket address. */
export const javaAddress = (host = '', port = 0): string => `/${host}:${port}`;

/** Serves one connection until either side closes it, or `signal` aborts and its message is done. */
async function serve(
  socket: net.Socket,
  dialogue: Dialogue,
  intake: Intake,
  signal: AbortSignal,
): Promise<void> {
  const channel = new Channel(socket, dialogue.framing);
  const peer = `${socket.remoteAddress}:${socket.remotePort}`;
  const state = { isWaiting: false };
  const interrupt = (): void => {
    if (state.isWaiting) channel.close();
  };
  signal.addEventListener('abort', interrupt);
  try {
    await repeat(async () => {
      if (signal.aborted) return false;
      state.isWaiting = true;
      const frame = await channel.read(dialogue.idleTimeout, dialogue.readTimeout);
      state.isWaiting = false;
      if (frame) await dialogue.handle(frame, channel, intake);
      // Frames that arrive without a wait must not keep other connections waiting.
      if (channel.unread > 0) await new Promise(setImmediate);
      return frame !== undefined;
    });
    if (channel.unread > 0 && !signal.aborted)
      throw new Error(`It ended within a message, after ${channel.unread} bytes.`);
  } catch (thrown) {
    const error: NodeJS.ErrnoException = toException(thrown);
    const isGone = error instanceof ReadTimeout || error.code === 'ECONNRESET';
    const message = `Route ${intake.route.id} closed the connection with ${peer}: ${error.message}`;
    if (isGone && channel.unread === 0) logAt(dialogue.log, 'DEBUG', message);
    else if (dialogue.options.bridgeErrorHandler) await bridge(dialogue.options, intake, error);
    else logAt(dialogue.log, dialogue.faultLevel, message);
  } finally {
    signal.removeEventListener('abort', interrupt);
    channel.close();
  }
}

export function listenFailure({ text }: Address, thrown: unknown): UserError {
  const error: NodeJS.ErrnoException = toException(thrown);
  const cause = error.code === 'EADDRINUSE' ? 'the port is in use' : error.message;
  return new UserError(`Cannot listen on ${text}: ${cause}.`);
}

export function tcpServer(listening: Listening, dialogue: Dialogue): Consumer {
  const { address, noDelay = true, keepAlive = true } = listening;
  const conversations = new Map<Promise<void>, AbortController>();
  let server: net.Server | undefined;
  return {
    port: address.port,
    // A limit on connections holds only within one process.
    spreads: !listening.maxConnections,
    async start(intake) {
      // Half open, so that a client that has sent all it has still gets its replies.
      const options = { allowHalfOpen: true, noDelay, keepAlive };
      function accept(socket: net.Socket): void {
        const stopping = new AbortController();
        if (server !== created) stopping.abort();
        const conversation = serve(socket, dialogue, intake, stopping.signal).then(() => {
          conversations.delete(conversation);
        });
        conversations.set(conversation, stopping);
      }
      const created: net.Server = listening.tls
        ? tls.createServer({ ...listening.tls, ...options }, accept)
        : net.createServer(options, accept);
      const warn = (message: string): void =>
        logAt(dialogue.log, dialogue.faultLevel, `Route ${intake.route.id} ${message}`);
      if (listening.maxConnections) created.maxConnections = listening.maxConnections;
      created.on('drop', () => warn(`refused a connection: ${created.maxConnections} are open.`));
      created.on('tlsClientError', (error: Error, socket: net.Socket) => {
        socket.destroy();
        warn(`refused a TLS connection: ${error.message.trim()}`);
      });
      server = created;
      await once(created.listen(address.port, address.host), 'listening').catch((error: unknown) =>
        Promise.reject(listenFailure(address, error)),
      );
      created.on('error', (error) => warn(`cannot accept a connection: ${error.message}`));
    },
    async stop() {
      server?.close();
      server = undefined;
      for (const stopping of conversations.values()) stopping.abort();
      await Promise.all(conversations.keys());
    },
  };
}

/** A consumer that connects to its sender. Without a `reconnectInterval` it does so once. */
export function tcpClient(
  destination: Destination,
  dialogue: Dialogue,
  reconnectInterval: number | undefined,
): Consumer {
  return backgroundConsumer({
    async run(intake, signal) {
      const outage = new Outage(`tcp://${destination.address.text}`, intake, dialogue.log);
      while (!signal.aborted) {
        try {
          const socket = await connect(destination, signal);
          outage.ended();
          await serve(socket, dialogue, intake, signal);
          if (reconnectInterval === undefined) return;
        } catch (error) {
          if (!(signal.aborted as boolean)) outage.failed(toException(error));
        }
        await sleep(reconnectInterval ?? outage.pause, signal);
      }
    },
  });
}
