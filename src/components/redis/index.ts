import type * as IoRedis from 'ioredis';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { commaList, text } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { Connection, sharedConnection, type Target } from '../../support/messaging/connection.js';
import { brokerConsumer, brokerPoller } from '../../support/messaging/consumer.js';
import { textHeader } from '../../support/messaging/headers.js';
import type { Source } from '../../support/messaging/source.js';
import { clientTls } from '../../support/messaging/tls.js';
import { unacknowledged } from '../../support/messaging/unacknowledged.js';
import { consumerOptions } from '../../support/polling/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';
import { factoryOf } from './beans.js';
import { commands } from './commands.js';

const redisOptions = z
  .object({
    host: z.string().describe("The server's host."),
    port: z.int().default(6379).describe("The server's port."),
    command: z
      .string()
      .default('SET')
      .describe(
        'What to run unless CamelRedis.Command says. For a consumer, SUBSCRIBE or PSUBSCRIBE.',
      ),
    channels: commaList().optional().describe('The channels or patterns to subscribe to.'),
    connectionFactory: text('A bean with the address and the account.'),
    redisTemplate: text('A RedisTemplate bean, for the same.'),
    serializer: text('A StringRedisSerializer: keys and values are always text.'),
    ...TLS_CHOICE,
    ...consumerOptions,
  })
  .meta({ tuning: ['lazyStartProducer'] });

type RedisOptions = z.output<typeof redisOptions>;

async function serverOf(
  options: RedisOptions,
  endpoint: EndpointContext,
): Promise<Target<IoRedis.Redis> & { identity: unknown }> {
  const factory = await factoryOf(options, endpoint);
  const { hostName: host = options.host, port = options.port, username, password } = factory;
  const isSecure = factory.useSsl === true || options.sslContextParameters !== undefined;
  const tls = isSecure ? await clientTls(endpoint, options) : undefined;
  const settings = { host, port, username, password, db: factory.database, tls };
  const { Redis } = await endpoint.package<typeof IoRedis>('ioredis');
  return {
    subject: `Redis at ${host}:${port}`,
    identity: settings,
    exception: 'org.springframework.data.redis.RedisConnectionFailureException',
    async open(link) {
      const client = new Redis({
        ...settings,
        protocol: 2,
        lazyConnect: true,
        keepAlive: 30_000,
        retryStrategy: () => null,
      });
      client.on('error', link.lost).on('close', link.lost);
      link.defer(() => client.status === 'end' || client.disconnect());
      await client.connect();
      return client;
    },
  };
}

async function sourceOf(options: RedisOptions, endpoint: EndpointContext): Promise<Source> {
  const { channels = [] } = options;
  const byPattern = options.command.toUpperCase() === 'PSUBSCRIBE';
  if (!byPattern && options.command.toUpperCase() !== 'SUBSCRIBE')
    throw new LoadError('invalid-value', 'A consumer needs command=SUBSCRIBE or PSUBSCRIBE.');
  if (channels.length === 0) throw new LoadError('missing-option', 'A consumer needs channels.');
  const server = await serverOf(options, endpoint);
  const deliver = unacknowledged(endpoint);
  return {
    subject: `${channels.join(',')} on ${server.subject}`,
    concurrency: 1,
    atMostOnce: true,
    async open(link, inbox) {
      const client = await server.open(link);
      const arrived = (pattern: unknown, channel: Buffer, payload: Buffer): void =>
        deliver(inbox, {
          topic: channel.toString(),
          payload,
          fill(exchange) {
            exchange.body = payload.toString();
            exchange.headers.set('CamelRedis.Channel', channel.toString());
            if (byPattern) exchange.headers.set('CamelRedis.Pattern', String(pattern));
          },
        });
      client.on('messageBuffer', arrived.bind(null, undefined)).on('pmessageBuffer', arrived);
      await (byPattern ? client.psubscribe(...channels) : client.subscribe(...channels));
    },
  };
}

export const springRedis = defineComponent({
  name: 'spring-redis',
  summary:
    'Runs Redis commands, whose arguments are CamelRedis.* headers, and subscribes to channels.',
  example: `- setHeader: {name: CamelRedis.Key, constant: visits}
- to: spring-redis:localhost:6379?command=INCR`,
  path: 'host:port',
  remote: true,
  options: redisOptions,

  async producer(options, endpoint) {
    if (!commands.has(options.command.toUpperCase()))
      throw new LoadError('unsupported', `The Redis command ${options.command} is not supported.`, {
        option: 'command',
      });
    const server = await serverOf(options, endpoint);
    const shared = sharedConnection(endpoint, server.identity, server);
    return async (exchange) => {
      const name = textHeader(exchange, 'CamelRedis.Command') ?? options.command;
      const command = commands.get(name.toUpperCase());
      if (!command) throw new Error(`The Redis command ${name} is not supported.`);
      const values = command.argumentsFrom(exchange);
      const connection = command.blocks ? new Connection(server, 0, endpoint.log) : shared;
      try {
        command.setResult(
          exchange,
          await connection.use((each) => each.call(command.name, values)),
        );
      } finally {
        if (connection !== shared) await connection.stop();
      }
    };
  },

  consumer: async (options, endpoint) =>
    brokerConsumer([await sourceOf(options, endpoint)], options, endpoint),
  poller: async (options, endpoint) =>
    brokerPoller(await sourceOf(options, endpoint), options, endpoint),
});
