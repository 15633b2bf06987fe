import * as z from 'zod';
import { commaList, duration, flag, secret, text } from '../../core/options.js';
import { words } from '../../core/words.js';
import { consumerOptions } from '../../support/polling/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';

const exchangeType = (description: string): z.ZodDefault<z.ZodEnum<Record<string, string>>> =>
  z.enum(words('direct fanout headers topic')).default('direct').describe(description);

/** The options of a connection factory, which an endpoint may also have itself. */
export const serverOptions = {
  hostname: text("The broker's host.").meta({ aliases: ['host'] }),
  portNumber: z
    .int()
    .optional()
    .meta({ aliases: ['port'] })
    .describe("The broker's port."),
  addresses: commaList()
    .optional()
    .meta({ aliases: ['uri'] })
    .describe('Brokers to try in turn, as host:port or amqp:// and amqps:// URLs.'),
  username: text('The user. The default is guest.'),
  password: secret().optional().describe("That user's password."),
  vhost: text('The virtual host.').meta({ aliases: ['virtualHost'] }),
  sslProtocol: text('Any value but false turns TLS on.'),
  requestedHeartbeat: z.int().min(0).optional().describe('Seconds between heartbeats.'),
  connectionTimeout: duration().optional().describe('How long to wait for a connection.'),
};

export const rabbitOptions = z
  .object({
    exchangeName: z.string().default('').describe('The exchange; default is the nameless one.'),
    connectionFactory: text('A ConnectionFactory bean. Without it, the only one that is declared.'),
    ...serverOptions,
    ...TLS_CHOICE,
    ...consumerOptions,
    testConnectionOnStartup: flag(false, 'Fails the start if the broker cannot be reached.'),
    queues: commaList()
      .optional()
      .meta({ aliases: ['queue'] })
      .describe('The queues to read or declare. Without them, a consumer makes one of its own.'),
    routingKey: z.string().default('').describe('The key to send with, or to bind queues by.'),
    exchangeType: exchangeType('The kind of exchange to declare.'),
    autoDeclare: flag(true, 'A consumer declares its exchange, queues and bindings.'),
    autoDeclareProducer: flag(false, 'A producer declares them too.'),
    skipDeclareExchange: flag(false, 'Leaves the exchange out of that.').meta({
      aliases: ['skipExchangeDeclare'],
    }),
    skipDeclareQueue: flag(false, 'Leaves the queues out.').meta({ aliases: ['skipQueueDeclare'] }),
    skipBindQueue: flag(false, 'Leaves the bindings out.').meta({ aliases: ['skipQueueBind'] }),
    args: z
      .record(z.string(), z.string())
      .default({})
      .meta({ aliases: ['arg'] })
      .describe(
        'For what is declared, as in arg.queue.x-message-ttl=60000 or arg.exchange.durable.',
      ),
    deadLetterExchange: text('Where the broker puts a message that has failed for good.'),
    deadLetterExchangeType: exchangeType('The kind of that exchange.'),
    deadLetterQueue: text('A queue to declare and bind to it.'),
    deadLetterRoutingKey: text('The key of dead letters.'),
    maximumRetryAttempts: z
      .int()
      .min(1)
      .default(5)
      .describe('How often a message is tried in all.'),
    retryDelay: duration().default(1000).describe('The pause between those attempts.'),
    rejectAndDontRequeue: z
      .boolean()
      .optional()
      .describe(
        'After the last attempt, true rejects the message and false requeues it. Unset, it is rejected if its queue is declared with dead letters, and else moved to QUEUE.failed.',
      ),
    acknowledgeMode: z
      .enum(['AUTO', 'NONE'])
      .optional()
      .describe('In either mode, a message is acknowledged when its route has completed.'),
    concurrentConsumers: z.int().min(1).default(1).describe('How many messages to route at once.'),
    maxConcurrentConsumers: z.int().optional().describe('A higher number for the same.'),
    prefetchCount: z.int().min(1).max(65_535).default(250).describe('How many may be unfinished.'),
    exclusive: flag(false, 'Is the only consumer of its queues.'),
    disableReplyTo: flag(false, 'Neither waits for replies nor sends them.'),
    replyTimeout: duration()
      .default(30_000)
      .meta({ aliases: ['requestTimeout'] })
      .describe('How long to wait for a reply.'),
    allowNullBody: flag(false, 'Sends an empty message for no body, instead of failing.'),
  })
  .meta({
    tuning: words(`lazyStartProducer synchronous asyncConsumer messageListenerContainerType
      usePublisherConnection confirm confirmTimeout shutdownTimeout noLocal threadPoolSize
      channelPoolMaxSize channelPoolMaxWait automaticRecoveryEnabled networkRecoveryInterval
      topologyRecoveryEnabled prefetchEnabled publisherAcknowledgements
      publisherAcknowledgementsTimeout`),
  });

/** The component of Camel 3, which declares more by default. */
export const olderRabbitOptions = rabbitOptions
  .extend({
    declare: flag(true, 'Consumers and producers declare the exchange, queue and binding.'),
    bridgeEndpoint: flag(false, 'Sends by routingKey, whatever CamelRabbitmqRoutingKey says.'),
    durable: flag(true, 'They outlast a restart of the broker.'),
    autoDelete: flag(true, 'They are deleted when nobody uses them.'),
    autoAck: flag(true, 'Either way, a message is acknowledged when its route has completed.'),
  })
  .meta({ ...rabbitOptions.meta() });

export type RabbitOptions = z.output<typeof rabbitOptions> & { bridgeEndpoint?: boolean };
export type ServerOptions = z.output<z.ZodObject<typeof serverOptions>>;
