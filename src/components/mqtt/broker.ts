import { randomBytes } from 'node:crypto';
import type * as Mqtt from 'mqtt';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { inTurn, readAddress } from '../../support/messaging/addresses.js';
import type { Link } from '../../support/messaging/link.js';
import { clientTls } from '../../support/messaging/tls.js';
import type { MqttOptions } from './options.js';

const TRANSPORTS = new Map<string, [protocol: Mqtt.MqttProtocol, port: number]>([
  ['tcp', ['mqtt', 1883]],
  ['mqtt', ['mqtt', 1883]],
  ['ssl', ['mqtts', 8883]],
  ['mqtts', ['mqtts', 8883]],
  ['ws', ['ws', 80]],
  ['wss', ['wss', 443]],
]);

export interface Broker {
  readonly subject: string;
  readonly identity: unknown;
  /** A stored session sends its messages straight after connecting, so `prepare` comes first. */
  connect(link: Link, prepare?: (client: Mqtt.MqttClient) => void): Promise<Mqtt.MqttClient>;
}

/** `session` holds what differs between the versions of MQTT. */
export async function brokerOf(
  options: MqttOptions,
  session: Mqtt.IClientOptions,
  endpoint: EndpointContext,
): Promise<Broker> {
  const servers = (options.serverURIs ?? [options.brokerUrl]).map((url) => {
    const { scheme, host, port, path, ...account } = readAddress(url, endpoint, 'brokerUrl');
    const [protocol, usualPort] = TRANSPORTS.get(scheme) ?? [];
    if (!protocol)
      throw new LoadError(
        'invalid-value',
        'A broker starts with tcp://, ssl://, ws:// or wss://.',
        {
          option: 'brokerUrl',
        },
      );
    const username = options.userName ?? account.username;
    const password = options.password ?? account.password;
    return { protocol, host, port: port ?? usualPort, path: path || '/mqtt', username, password };
  });
  const verifyHost = options.httpsHostnameVerificationEnabled;
  const tls = await clientTls(endpoint, { ...options, verifyHost });
  const { willTopic, willPayload = '', willQos, willRetained } = options;
  const settings = {
    ...tls,
    wsOptions: tls,
    ...session,
    keepalive: options.keepAliveInterval,
    connectTimeout: options.connectionTimeout * 1000,
    reconnectPeriod: 0,
    resubscribe: false,
    manualConnect: true,
    ...(willTopic && {
      will: { topic: willTopic, payload: willPayload, qos: willQos, retain: willRetained },
    }),
  };
  const clientId = options.clientId ?? `camelts-${randomBytes(7).toString('hex')}`;
  const mqtt = await endpoint.package<typeof Mqtt>('mqtt');
  const nextServer = inTurn(servers);
  return {
    subject: `MQTT at ${servers.map(({ host, port }) => `${host}:${port}`).join(',')}`,
    identity: [servers, settings, options.clientId],
    async connect(link, prepare) {
      const { path, ...server } = nextServer();
      // Outside a WebSocket, the client would take a path for that of a Unix socket.
      const place = server.protocol.startsWith('ws') ? { ...server, path } : server;
      const client = mqtt.connect({ ...settings, ...place, clientId } as Mqtt.IClientOptions);
      client.on('error', link.lost).on('close', link.lost);
      link.defer(() => client.endAsync(link.failure !== undefined || !client.connected));
      prepare?.(client);
      const connected = new Promise((resolve) => client.once('connect', resolve));
      client.connect();
      (client.stream as { setNoDelay?(on: boolean): void }).setNoDelay?.(true);
      await link.guard(connected);
      return client;
    },
  };
}
