import type * as Amqp from 'amqplib';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { words } from '../../core/words.js';
import { inTurn, readAddress } from '../../support/messaging/addresses.js';
import { autowired, BrokerBean, firstProperty, settingsOf } from '../../support/messaging/beans.js';
import type { Link } from '../../support/messaging/link.js';
import { clientTls } from '../../support/messaging/tls.js';
import { type RabbitOptions, type ServerOptions, serverOptions } from './options.js';

const FACTORY = 'org.springframework.amqp.rabbit.connection.ConnectionFactory';

export interface Broker {
  readonly subject: string;
  readonly identity: unknown;
  connect(link: Link): Promise<Amqp.ChannelModel>;
}

export const connectionFactory = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'The address of a RabbitMQ broker, and an account there.',
    implements: [FACTORY],
    constructorOptions: ['hostname', 'portNumber'],
    options: z.object(serverOptions).meta({
      tuning: words(`channelCacheSize connectionCacheSize cacheMode channelCheckoutTimeout
        publisherConfirmType publisherConfirms publisherReturns automaticRecoveryEnabled`),
    }),
    // Spring's factories may be given RabbitMQ's own in place of a host.
    create: async (options, context) =>
      new BrokerBean(
        FACTORY,
        options.hostname?.startsWith('#')
          ? await settingsOf(context, options.hostname, FACTORY, 'hostname')
          : options,
      ),
  });

async function settingsFor(
  options: RabbitOptions,
  endpoint: EndpointContext,
): Promise<ServerOptions> {
  const reference = options.connectionFactory;
  if (reference !== undefined) return settingsOf(endpoint, reference, FACTORY, 'connectionFactory');
  if (options.hostname !== undefined || options.addresses !== undefined) return {};
  const spring = (name: string): string | undefined =>
    firstProperty(endpoint, `spring.rabbitmq.${name}`);
  return (
    (await autowired<ServerOptions>(endpoint, FACTORY, 'connectionFactory')) ?? {
      hostname: spring('host'),
      portNumber: Number(spring('port')) || undefined,
      addresses: spring('addresses')?.split(','),
      username: spring('username'),
      password: spring('password'),
      vhost: spring('virtual-host'),
      sslProtocol: spring('ssl.enabled'),
    }
  );
}

export async function brokerOf(options: RabbitOptions, endpoint: EndpointContext): Promise<Broker> {
  const factory = await settingsFor(options, endpoint);
  const setting = <Name extends keyof ServerOptions>(name: Name): ServerOptions[Name] =>
    options[name] ?? factory[name];
  const allSecure = (setting('sslProtocol') ?? 'false') !== 'false' || options.sslContextParameters;
  const servers = (setting('addresses') ?? [setting('hostname') ?? 'localhost']).map((text) => {
    const address = readAddress(text, endpoint, 'addresses');
    const isSecure = address.scheme === 'amqps' || allSecure;
    return {
      protocol: isSecure ? 'amqps' : 'amqp',
      hostname: address.host,
      port: address.port ?? setting('portNumber') ?? (isSecure ? 5671 : 5672),
      username: address.username ?? setting('username') ?? 'guest',
      password: address.password ?? setting('password') ?? 'guest',
      vhost: address.path.slice(1) || encodeURIComponent(setting('vhost') ?? '/'),
      heartbeat: setting('requestedHeartbeat') ?? 60,
    };
  });
  const socket = {
    ...(await clientTls(endpoint, options)),
    noDelay: true,
    timeout: setting('connectionTimeout') ?? 30_000,
  };
  const amqp = await endpoint.package<typeof Amqp>('amqplib');
  const nextServer = inTurn(servers);
  return {
    subject: `RabbitMQ at ${servers.map(({ hostname, port }) => `${hostname}:${port}`).join(',')}`,
    identity: [servers, socket],
    async connect(link) {
      const connection = await amqp.connect(nextServer(), socket);
      connection.on('error', link.lost).on('close', link.lost);
      link.defer(() => connection.close());
      return connection;
    },
  };
}
