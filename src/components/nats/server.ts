import type * as Nats from '@nats-io/transport-node';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { addExternalHeader } from '../../core/headers.js';
import { toText } from '../../core/java/text.js';
import { inTurn, readAddress } from '../../support/messaging/addresses.js';
import { forEachOutgoing } from '../../support/messaging/headers.js';
import type { Link } from '../../support/messaging/link.js';
import { clientTls } from '../../support/messaging/tls.js';
import type { NatsOptions } from './options.js';

export interface Server {
  readonly subject: string;
  readonly identity: unknown;
  connect(link: Link): Promise<Nats.NatsConnection>;
  headersOf(exchange: Exchange): Nats.MsgHdrs;
}

export async function serverOf(options: NatsOptions, endpoint: EndpointContext): Promise<Server> {
  const tls = await clientTls(endpoint, { ...options, verifyHost: options.hostnameVerification });
  const servers = options.servers.map((text) => {
    const {
      scheme,
      host,
      port = 4222,
      username,
      password,
    } = readAddress(text, endpoint, 'servers');
    if (username && !password) endpoint.log.addSecret(username);
    return {
      servers: `${host.includes(':') ? `[${host}]` : host}:${port}`,
      ...(password ? { user: username, pass: password } : { token: username }),
      ...((options.secure || options.sslContextParameters || scheme === 'tls') && { tls }),
    };
  });
  const file = options.credentialsFilePath;
  const credentials = file && endpoint.resource(file, { option: 'credentialsFilePath' }).bytes;
  const nats = await endpoint.package<typeof Nats>('@nats-io/transport-node');
  const nextServer = inTurn(servers);
  return {
    subject: `NATS at ${servers.map((server) => server.servers).join(',')}`,
    identity: [servers, credentials],
    async connect(link) {
      const connection = await nats.connect({
        ...(nextServer() as Nats.ConnectionOptions),
        ...(credentials && { authenticator: nats.credsAuthenticator(credentials) }),
        reconnect: false,
        noAsyncTraces: true,
        timeout: options.connectionTimeout,
        pingInterval: options.pingInterval,
        maxPingOut: options.maxPingsOut,
      });
      void connection.closed().then(link.lost);
      link.defer(() => connection.close());
      link.defer(() => link.failure ?? connection.flush());
      return connection;
    },
    headersOf(exchange) {
      const headers = nats.headers();
      forEachOutgoing(exchange, (name, value, key) => {
        // The server's own headers would make a stream take a forwarded message for a duplicate.
        if (key.startsWith('nats-') && exchange.headers.has('CamelNatsSubject')) return;
        if (!/^[!-9;-~]+$/.test(name)) return;
        for (const item of Array.isArray(value) ? value : [value])
          headers.append(name, toText(item, exchange)?.replace(/[\r\n]+/g, ' ') ?? '');
      });
      return headers;
    },
  };
}

export const payloadOf = ({ data }: Pick<Nats.Msg, 'data'>): Buffer =>
  Buffer.from(data.buffer, data.byteOffset, data.byteLength);

export function readMessage(
  message: { data: Uint8Array; subject: string; headers?: Nats.MsgHdrs | undefined },
  exchange: Exchange,
): void {
  const { headers } = exchange;
  for (const [name, values] of message.headers ?? []) {
    headers.delete(name);
    for (const value of values) addExternalHeader(headers, name, value);
  }
  headers.set('CamelNatsSubject', message.subject);
  headers.set('CamelNatsMessageTimestamp', Date.now());
  exchange.body = payloadOf(message);
}
