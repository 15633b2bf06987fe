import { type IncomingMessage, ServerResponse } from 'node:http';
import { WebSocketServer } from 'ws';
import type { Consumer, Intake } from '../../core/consumer.js';
import type { Context, EndpointContext } from '../../core/context.js';
import { addExternalHeader, Headers } from '../../core/headers.js';
import { LoadError } from '../../core/problems.js';
import { fileAndLine, type Position } from '../../core/source.js';
import type { EndpointAddress } from '../../support/http/listen-address.js';
import { compilePath, joinPaths } from '../../support/http/paths.js';
import { forEachPair } from '../../support/http/query.js';
import { replyBare } from '../../support/http/reply.js';
import type { Match } from '../../support/http/router.js';
import { serverPort } from '../../support/http/settings.js';
import { siteAt } from '../../support/http/site.js';
import type { Options } from './options.js';
import { hangUp, Peer } from './peer.js';
import { webSocketMessage } from './settings.js';

/** A path that is served. It outlives the consumers that a reload swaps, and so do its peers. */
export interface Channel {
  readonly host: string;
  readonly port: number;
  readonly peers: Map<string, { readonly peer: Peer; readonly path: string }>;
  /** The newest first. */
  listeners: { readonly intake: Intake; readonly firesEvents: boolean }[];
}

export const channelsOf = (context: Context): Map<string, Channel> =>
  context.shared<Map<string, Channel>>('websocket channels', () => new Map());

export async function serverConsumer(
  options: Options,
  address: EndpointAddress,
  endpoint: EndpointContext,
): Promise<Consumer> {
  const { host = options.defaultHost, port } = address;
  const isSecure =
    address.isSecure || !!options.sslContextParameters || options.useGlobalSslContextParameters;
  const site = await siteAt(endpoint, host, port, isSecure ? options : undefined);
  const pattern = compilePath(joinPaths(site.prefix, address.path));
  const key = `${site.port} ${pattern.shape}`;
  const served = endpoint.local('websocket paths', () => new Map<string, Position>());
  const earlier = served.get(key);
  if (earlier)
    throw new LoadError(
      'duplicate',
      `The route at ${fileAndLine(earlier)} also serves ${address.path}.`,
    );
  served.set(key, endpoint.at);
  const origins =
    options.allowedOriginPattern &&
    new RegExp(`^(?:${options.allowedOriginPattern.replace(/^\*$/, '.*')})$`);
  const channels = channelsOf(endpoint);
  const handshakes = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: endpoint.setting(webSocketMessage),
  });
  const ownPort = port ?? endpoint.setting(serverPort);
  let leave: (() => Promise<void>) | undefined;

  function admits(request: IncomingMessage, path: string): boolean {
    const refusal = new ServerResponse(request);
    const { origin } = request.headers;
    if (origins && origin !== undefined && !origins.test(origin)) replyBare(refusal, 403);
    else if (!site.guard || site.guard(request, refusal, path)) return true;
    refusal.assignSocket(request.socket);
    request.socket.end();
    return false;
  }

  return {
    overlaps: true,
    spreads: true,
    start(intake) {
      const channel: Channel = channels.get(key) ?? {
        host,
        port: ownPort,
        peers: new Map(),
        listeners: [],
      };
      const listener = { intake, firesEvents: options.fireWebSocketConnectionEvents };
      channels.set(key, channel);
      channel.listeners.unshift(listener);
      const remove = site.server.add({
        pattern,
        methods: ['GET'],
        handle: (_, response) => replyBare(response, 426, 'Upgrade', 'websocket'),
        upgrade(request, socket, head, match) {
          if (!admits(request, match.path)) return;
          handshakes.handleUpgrade(request, socket, head, (opened) => {
            const peer = new Peer(opened, () => channel.listeners[0], headersOf(request, match));
            channel.peers.set(peer.key, {
              peer,
              path: joinPaths(match.path.slice(joinPaths(site.prefix).length)),
            });
            opened.on('close', () => channel.peers.delete(peer.key));
            opened.on('error', (error) =>
              endpoint.log.write('warn', `A WebSocket peer failed: ${error.message}`),
            );
          });
        },
      });
      leave = async () => {
        remove();
        channel.listeners = channel.listeners.filter((other) => other !== listener);
        await Promise.all([...channel.peers.values()].map(({ peer }) => peer.routed));
        if (channel.listeners.length > 0) return;
        for (const { peer } of channel.peers.values()) hangUp(peer.socket);
        channels.delete(key);
      };
    },
    stop: () => leave?.(),
  };
}

function headersOf({ socket }: IncomingMessage, { handler, parameters, query }: Match): Headers {
  const headers = new Headers();
  forEachPair(query ?? '', (name, value) => addExternalHeader(headers, name, value));
  handler.pattern.names.forEach((name, at) => headers.set(name, parameters[at]));
  headers.set('CamelVertxWebsocket.remoteAddress', `${socket.remoteAddress}:${socket.remotePort}`);
  return headers;
}
