import { WebSocket } from 'ws';
import type { EndpointContext } from '../../core/context.js';
import { toBytes, toText } from '../../core/convert.js';
import { defineComponent } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { isBinary } from '../../core/java/text.js';
import { noteUnshared } from '../../state/unshared.js';
import { type EndpointAddress, parseAddress } from '../../support/http/listen-address.js';
import { compilePath, joinPaths } from '../../support/http/paths.js';
import { serverPort } from '../../support/http/settings.js';
import { headerText } from '../../support/http/wire-headers.js';
import { clientConsumer, type Connector, connectorFor } from './client.js';
import { OPTIONS, type Options } from './options.js';
import { CONNECTION_KEY, hangUp, sendTo } from './peer.js';
import { channelsOf, serverConsumer } from './server.js';
import { webSocketMessage } from './settings.js';
import { refuseExtraOptions } from '../../support/http/undeclared.js';

const LOCAL = /^(localhost|127\.0\.0\.1|0\.0\.0\.0|::1?)$/;

function addressOf(options: Options): EndpointAddress {
  const address = parseAddress(options.address, options);
  return { ...address, port: (address.port ?? options.defaultPort) || undefined };
}

export const vertxWebsocket = defineComponent({
  name: 'vertx-websocket',
  summary: 'Serves WebSocket clients, or connects to a WebSocket server.',
  example: `- from:
    uri: vertx-websocket:/chat
    steps:
      - to: vertx-websocket:/chat?sendToAll=true`,
  path: 'address',
  remote: true,
  lenient: true,
  options: OPTIONS,

  async consumer(options, endpoint) {
    const address = addressOf(options);
    if (options.consumeAsClient)
      return clientConsumer(await connectorFor(options, address, endpoint), options, endpoint);
    refuseExtraOptions(endpoint);
    return serverConsumer(options, address, endpoint);
  },

  async producer(options, endpoint) {
    const address = addressOf(options);
    if (options.sendToAll)
      noteUnshared(endpoint, 'sendToAll reaches only the peers of its own process.');
    const recipientsOf = hostedPeers(options, address, endpoint);
    const connection = keptOpen(await connectorFor(options, address, endpoint), endpoint);
    const mostUnread = endpoint.setting(webSocketMessage);
    return async (exchange) => {
      const { body } = exchange;
      const message = isBinary(body) ? toBytes(body) : toText(body, exchange);
      if (message === null) return;
      const recipients = recipientsOf(exchange);
      if (!recipients) await sendTo(await connection(), message);
      // No peer may hold up the others.
      for (const socket of recipients ?? [])
        if (socket.bufferedAmount > mostUnread) socket.terminate();
        else socket.send(message, () => undefined);
    };
  },
});

/** The peers of this application's server that a message is for; undefined if it is for a server. */
function hostedPeers(
  options: Options,
  { host, port, path }: EndpointAddress,
  endpoint: EndpointContext,
): (exchange: Exchange) => WebSocket[] | undefined {
  const channels = channelsOf(endpoint);
  const ownPort = port ?? (host === undefined ? endpoint.setting(serverPort) : undefined);
  const { shape, expression } = compilePath(joinPaths(path));
  return (exchange) => {
    const keys = headerText(exchange, CONNECTION_KEY.toLowerCase())?.split(',');
    const written = headerText(exchange, 'camelvertxwebsocket.sendtoall');
    const toAll = written === undefined ? options.sendToAll : written === 'true';
    const hosted = [...channels.values()].filter(
      (channel) =>
        channel.port === ownPort &&
        (host === undefined || host === channel.host || LOCAL.test(host)),
    );
    if (hosted.length === 0 || (!toAll && !keys)) return undefined;
    const chosen = hosted.flatMap(({ peers }) =>
      toAll
        ? [...peers.values()].filter((one) => expression?.test(one.path) ?? one.path === shape)
        : (keys ?? []).flatMap((key) => peers.get(key.trim()) ?? []),
    );
    return chosen.map(({ peer }) => peer.socket);
  };
}

/** One connection, opened for the first message and again after it is lost. */
function keptOpen(connect: Connector, endpoint: EndpointContext): () => Promise<WebSocket> {
  let opening: Promise<WebSocket> | undefined;
  let socket: WebSocket | undefined;
  endpoint.own({ stop: () => socket && hangUp(socket) });
  return async () => {
    if (socket?.readyState === WebSocket.OPEN) return socket;
    return (opening ??= connect((opened) => (socket = opened)).finally(
      () => (opening = undefined),
    ));
  };
}
