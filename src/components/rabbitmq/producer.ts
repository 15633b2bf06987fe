import { randomUUID } from 'node:crypto';
import type { ChannelModel, ConfirmChannel, Message } from 'amqplib';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { Headers } from '../../core/headers.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';
import type { Processor } from '../../core/processor.js';
import { sharedConnection } from '../../support/messaging/connection.js';
import { reasonOf } from '../../support/messaging/failures.js';
import { takeHeader, textHeader } from '../../support/messaging/headers.js';
import { Replies } from '../../support/messaging/replies.js';
import { brokerOf } from './broker.js';
import { type Outgoing, publish, readMessage, writeMessage } from './messages.js';
import type { RabbitOptions } from './options.js';
import { declare, exchangeOf } from './topology.js';

const DIRECT_REPLIES = 'amq.rabbitmq.reply-to';

/** A channel for each exchange, since the broker closes one that it refuses a message on. */
class Channel {
  readonly replies = new Replies<Message>();
  readonly ready: Promise<ConfirmChannel>;
  failure: Error | undefined = undefined;
  private warned = false;

  constructor(connection: ChannelModel, declared: RabbitOptions | undefined, log: Log) {
    this.ready = connection.createConfirmChannel().then(async (channel) => {
      channel.on('error', (error: Error) => (this.failure = error));
      channel.on('return', ({ fields }: Message) => {
        const line = `No queue is bound to the exchange "${fields.exchange}" for the key "${fields.routingKey}", so RabbitMQ drops such messages.`;
        log.write(this.warned ? 'debug' : 'warn', line);
        this.warned = true;
      });
      if (declared) await declare(channel, declared, declared.queues ?? []);
      const onReply = (reply: Message | null): void => {
        if (reply) this.replies.arrived(String(reply.properties.correlationId), reply);
      };
      await channel.consume(DIRECT_REPLIES, onReply, { noAck: true });
      return channel;
    });
    this.ready.catch((error: unknown) => (this.failure ??= error as Error));
  }

  async send(exchange: string, routingKey: string, message: Outgoing): Promise<void> {
    try {
      await publish(await this.ready, exchange, routingKey, message);
    } catch (error) {
      const problem = `Cannot send to the exchange "${exchange}": ${reasonOf(this.failure ?? error)}`;
      throw new JavaException('org.springframework.amqp.AmqpException', problem);
    }
  }
}

export interface Dialect {
  /** Starts the names of the component's headers. */
  readonly prefix: string;
  /** The header that beats the option routingKey. */
  readonly keyHeader: string;
}

export async function rabbitProducer(
  options: RabbitOptions,
  endpoint: EndpointContext,
  { prefix, keyHeader }: Dialect,
  isRequest: (exchange: Exchange) => boolean,
): Promise<Processor> {
  const broker = await brokerOf(options, endpoint);
  const connection = sharedConnection(endpoint, broker.identity, {
    subject: broker.subject,
    exception: 'org.springframework.amqp.AmqpConnectException',
    mustConnect: options.testConnectionOnStartup,
    open: async (link) => ({
      model: await broker.connect(link),
      channels: new Map<string, Channel>(),
    }),
  });
  const declared = options.autoDeclareProducer ? options : undefined;
  const declarationKey = declared ? JSON.stringify(declared) : '';

  function onChannel<T>(name: string, work: (channel: Channel) => Promise<T>): Promise<T> {
    return connection.use(({ model, channels }) => {
      const key = `${name} ${declarationKey}`;
      let channel = channels.get(key);
      if (!channel || channel.failure) {
        for (const [other, { failure }] of channels) if (failure) channels.delete(other);
        channels.set(key, (channel = new Channel(model, declared, endpoint.log)));
      }
      return work(channel);
    });
  }

  return async (exchange) => {
    if ((exchange.body ?? null) === null && !options.allowNullBody)
      throw new JavaException(
        'org.springframework.amqp.support.converter.MessageConversionException',
        'Cannot send message as message body is null, and option allowNullBody is false.',
      );
    const override = takeHeader(exchange, `${prefix}ExchangeOverrideName`);
    const name = exchangeOf(override ?? options.exchangeName);
    const read = keyHeader.includes('Override') ? takeHeader : textHeader;
    const key =
      (options.bridgeEndpoint ? undefined : read(exchange, keyHeader)) ?? options.routingKey;
    const message = writeMessage(exchange, prefix);
    const { properties } = message;
    properties.mandatory = true;
    if (!isRequest(exchange) || options.disableReplyTo) {
      // That address was for the consumer of this route, which answers it itself.
      if (properties.replyTo?.startsWith(DIRECT_REPLIES)) delete properties.replyTo;
      return onChannel(name, (channel) => channel.send(name, key, message));
    }
    const original = properties.correlationId;
    const id = (properties.correlationId = randomUUID());
    properties.replyTo = DIRECT_REPLIES;
    const reply = await onChannel(name, (channel) =>
      channel.replies.request(id, options.replyTimeout, () => channel.send(name, key, message)),
    );
    exchange.headers = new Headers();
    readMessage(reply, exchange, prefix);
    if (original !== undefined) exchange.headers.set(`${prefix}CorrelationId`, original);
  };
}
