import { WebSocket } from 'ws';
import { sleep } from '../../core/awaitable.js';
import type { Consumer, Intake } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import { toException } from '../../core/java/exceptions.js';
import { queryOf } from '../../support/http/client/address.js';
import { type EndpointAddress, urlOf } from '../../support/http/listen-address.js';
import { serverPort } from '../../support/http/settings.js';
import { tlsOf } from '../../support/tls/tls.js';
import type { Options } from './options.js';
import { hangUp, Peer } from './peer.js';
import { webSocketMessage } from './settings.js';
import { refuseCamelOptions } from '../../support/http/undeclared.js';

const HANDSHAKE_MS = 30_000;

/** Opens a connection. `opened` runs before any message can arrive. */
export type Connector = (
  opened: (socket: WebSocket) => void,
  signal?: AbortSignal,
) => Promise<WebSocket>;

export async function connectorFor(
  options: Options,
  address: EndpointAddress,
  endpoint: EndpointContext,
): Promise<Connector> {
  refuseCamelOptions(endpoint);
  const tls = await tlsOf(endpoint, options);
  const port =
    address.port ?? (address.host === undefined ? endpoint.setting(serverPort) : undefined);
  const target = { ...address, port, isSecure: address.isSecure || tls !== undefined };
  const query = queryOf(endpoint.extraParameters);
  const url = urlOf(target, 'ws') + (query ? `?${query}` : '');
  const origin = options.originHeaderUrl ?? urlOf({ ...target, path: '' }, 'http');
  const settings = {
    ...(tls?.client as WebSocket.ClientOptions),
    headers: options.handshakeHeaders,
    origin: options.allowOriginHeader ? origin : undefined,
    maxPayload: endpoint.setting(webSocketMessage),
    handshakeTimeout: HANDSHAKE_MS,
  };
  return (opened, signal) =>
    new Promise((resolve, reject) => {
      const socket = new WebSocket(url, options.clientSubProtocols, settings);
      const giveUp = (): void => socket.terminate();
      const settled = (): void => signal?.removeEventListener('abort', giveUp);
      signal?.addEventListener('abort', giveUp);
      socket.on('error', reject).once('close', settled);
      socket.once('open', () => {
        settled();
        opened(socket);
        resolve(socket);
      });
    });
}

/** Routes what a server sends, and connects again when the connection is lost. */
export function clientConsumer(
  connect: Connector,
  options: Options,
  endpoint: EndpointContext,
): Consumer {
  let stopping = new AbortController();
  let running: Promise<void> | undefined;
  let peer: Peer | undefined;

  async function run(intake: Intake, { signal }: AbortController): Promise<void> {
    const listener = { intake, firesEvents: options.fireWebSocketConnectionEvents };
    for (let failures = 0; !signal.aborted;) {
      try {
        await new Promise((closed, failed) => {
          connect((socket) => {
            peer = new Peer(socket, () => listener);
            socket.once('close', closed);
            failures = 0;
            intake.reportHealth();
          }, signal).catch(failed);
        });
        await peer?.routed;
        intake.reportHealth('The WebSocket connection was closed.');
        await sleep(options.reconnectInitialDelay || options.reconnectInterval, signal);
      } catch (error) {
        if (signal.aborted as boolean) return;
        const problem = `Cannot connect to the WebSocket server: ${toException(error).message}`;
        const isLast = ++failures === options.maxReconnectAttempts;
        intake.reportHealth(problem);
        if (isLast || failures === 1)
          endpoint.log.write(isLast ? 'error' : 'warn', problem, { at: endpoint.at });
        if (isLast) return;
        await sleep(options.reconnectInterval, signal);
      }
    }
  }

  return {
    start(intake) {
      stopping = new AbortController();
      running = run(intake, stopping);
    },
    async stop() {
      stopping.abort();
      if (peer) hangUp(peer.socket);
      await running;
    },
  };
}
