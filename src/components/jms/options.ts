import * as z from 'zod';
import { duration, flag, secret, text } from '../../core/options.js';
import { words } from '../../core/words.js';
import { consumerOptions } from '../../support/polling/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';

const connection = {
  connectionFactory: text('A ConnectionFactory bean. Without it, the only one that is declared.'),
  configuration: text('A JmsConfiguration bean, for the options that are not written here.'),
  brokerUrl: text('The broker: amqp://host:5672, amqps://, or failover:(first,second).'),
  host: text("The broker's host, instead of brokerUrl."),
  port: z.int().optional().describe("The broker's port, instead of brokerUrl."),
  useSsl: flag(false, 'Uses TLS with host and port.'),
  username: text("The user. It beats the connection factory's."),
  password: secret().optional().describe("That user's password."),
  keyStoreLocation: text("This client's key and certificate."),
  keyStorePassword: secret().optional().describe('The password of the key store.'),
  keyStoreType: text('Not needed: the content tells the format.'),
  trustStoreLocation: text('The certificates to trust instead of the public authorities.'),
  trustStorePassword: secret().optional().describe('The password of the trust store.'),
  trustStoreType: text('Not needed: the content tells the format.'),
  ...TLS_CHOICE,
  useTopicPrefix: flag(false, 'Puts topic:// before the names of topics.'),
  testConnectionOnStartup: flag(false, 'Fails the start if the broker cannot be reached.'),
};

const consumer = {
  ...consumerOptions,
  concurrentConsumers: z.int().min(1).default(1).describe('How many messages to route at once.'),
  maxConcurrentConsumers: z.int().optional().describe('A higher number for the same.'),
  selector: text('A JMS selector, which the broker applies.').meta({
    aliases: ['messageSelector'],
  }),
  clientId: text("The consumer's name at the broker, which a durable subscription needs."),
  durableSubscriptionName: text('Makes a subscription to a topic that outlasts the route.'),
  subscriptionName: text('The name of a durable or shared subscription.').meta({
    aliases: ['subscriptionId'],
  }),
  subscriptionDurable: flag(false, 'Makes it durable.').meta({ aliases: ['durable'] }),
  subscriptionShared: flag(false, 'Shares it among consumers.').meta({ aliases: ['shared'] }),
  artemisConsumerPriority: z.int().optional().describe('Higher ones get messages first.'),
  acknowledgementModeName: z
    .enum(['AUTO_ACKNOWLEDGE', 'CLIENT_ACKNOWLEDGE', 'DUPS_OK_ACKNOWLEDGE', 'SESSION_TRANSACTED'])
    .optional()
    .meta({ aliases: ['acknowledgementMode'] })
    .describe('In every mode, a message is acknowledged when its route has completed.'),
  transacted: flag(false, "Holds back the route's sends to this broker until it has succeeded."),
  replyToDeliveryPersistent: flag(true, 'Makes replies persistent.'),
  replyToSameDestinationAllowed: flag(false, 'Allows a reply to the queue that it reads.'),
  includeAmqpAnnotations: flag(false, "Adds the message's annotations as JMS_AMQP_MA_ headers."),
};

const producer = {
  jmsMessageType: z
    .enum(['Bytes', 'Map', 'Stream', 'Text'])
    .optional()
    .describe('The kind of message. Without it, the body decides.'),
  allowNullBody: flag(true, 'Sends a message that has no body.'),
  deliveryPersistent: flag(true, 'Asks the broker to store the message.'),
  deliveryMode: z.int().min(1).max(2).optional().describe('The same: 2 stores it, 1 does not.'),
  priority: z.int().min(0).max(9).default(4).describe('From 0 to 9, the most urgent.'),
  timeToLive: duration().default(-1).describe('When an unread message expires.'),
  disableTimeToLive: flag(false, 'Never lets a message or request expire.'),
  deliveryDelay: duration().default(-1).describe('How long the broker holds a message back.'),
  explicitQosEnabled: flag(false, 'Passes replyTo on with a message that waits for no reply.'),
  preserveMessageQos: flag(
    false,
    'Follows the headers JMSPriority, JMSDeliveryMode, JMSExpiration and JMSReplyTo.',
  ),
  includeSentJMSMessageID: flag(false, 'Sets JMSMessageID to the id of the sent message.'),
  formatDateHeadersToIso8601: flag(false, 'Sends dates in headers as ISO 8601.'),
  jmsKeyFormatStrategy: z
    .enum(['default', 'passthrough'])
    .default('default')
    .describe('Whether dots and hyphens in names travel as _DOT_ and _HYPHEN_.'),
  disableReplyTo: flag(false, 'Neither waits for replies nor sends them.'),
  replyTo: text('The queue for replies. Without it, a temporary one.'),
  replyToOverride: text('The queue to name in the request, if it is not replyTo.'),
  replyToType: z
    .enum(['Temporary', 'Shared', 'Exclusive'])
    .optional()
    .describe('Exclusive is faster than Shared, and needs replyTo to have no other reader.'),
  requestTimeout: duration().default(20_000).describe('How long to wait for a reply.'),
  useMessageIDAsCorrelationID: flag(false, 'Matches replies by the id of the request.'),
};

const meta = {
  tuning: words(`lazyStartProducer synchronous cacheLevel cacheLevelName replyToCacheLevelName
    asyncConsumer asyncStartListener asyncStopListener consumerType replyToConsumerType
    taskExecutor defaultTaskExecutorType idleConsumerLimit idleTaskExecutionLimit
    idleReceivesPerTaskLimit maxMessagesPerTask receiveTimeout recoveryInterval alwaysCopyMessage
    requestTimeoutCheckerInterval replyToConcurrentConsumers replyToMaxConcurrentConsumers
    replyToOnTimeoutMaxConcurrentConsumers eagerLoadingOfProperties exposeListenerSession
    acceptMessagesWhileStopping allowReplyManagerQuickStop lazyCreateTransactionManager
    usePooledConnection useSingleConnection trustAllPackages artemisStreamingEnabled`),
};

export const jmsConfigurationOptions = z
  .object({ ...connection, ...consumer, ...producer })
  .meta(meta);

export const jmsOptions = jmsConfigurationOptions
  .extend({
    destinationType: text('queue, the default, or topic.'),
    destinationName: text('The name of the queue or topic.'),
  })
  .meta(meta);

export type JmsOptions = z.output<typeof jmsOptions>;
