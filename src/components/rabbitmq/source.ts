import { randomUUID } from 'node:crypto';
import type { ConfirmChannel, Message, Options } from 'amqplib';
import { sleep } from '../../core/awaitable.js';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { Link } from '../../support/messaging/link.js';
import type { Received, Source } from '../../support/messaging/source.js';
import { brokerOf } from './broker.js';
import { publish, readMessage, writeMessage } from './messages.js';
import type { RabbitOptions } from './options.js';
import { argumentsOf, declare, exchangeOf, hasDeadLetters } from './topology.js';

/** How long a queue that a consumer made for itself outlasts its connection. */
const OWN_QUEUE_MS = 5 * 60_000;
const LEAST_REQUEUE_PAUSE_MS = 100;

export async function rabbitSource(
  options: RabbitOptions,
  endpoint: EndpointContext,
  prefix: string,
): Promise<Source> {
  const broker = await brokerOf(options, endpoint);
  const queues = options.queues ?? [`camelts-${randomUUID()}`];
  const { rejectAndDontRequeue } = options;

  async function moveAside(
    channel: ConfirmChannel,
    queue: string,
    message: Message,
    failure: Error,
  ): Promise<void> {
    const aside = `${options.queues ? queue : endpoint.info.id}.failed`;
    const headers = {
      ...message.properties.headers,
      'x-exception-message': endpoint.log.mask(failure.message).slice(0, 1000),
      'x-original-exchange': message.fields.exchange,
      'x-original-routingKey': message.fields.routingKey,
    };
    const cleared = { userId: undefined, expiration: undefined };
    const properties = { ...message.properties, ...cleared, headers, deliveryMode: 2 };
    await channel.assertQueue(aside, { durable: true });
    await publish(channel, '', aside, {
      content: message.content,
      properties,
    });
    channel.ack(message);
    const line = `A message from ${queue} failed for good, and is now in the queue ${aside}.`;
    endpoint.log.write('warn', line, { at: endpoint.at });
  }

  function reply(channel: ConfirmChannel, request: Message, exchange: Exchange): Promise<void> {
    const { replyTo, correlationId, messageId } = request.properties as Options.Publish;
    const message = writeMessage(exchange, prefix);
    Object.assign(message.properties, {
      correlationId: correlationId ?? messageId,
      replyTo: undefined,
    });
    // Spring's form is exchange/key; the broker's direct replies have slashes of their own.
    const [, name = '', key = replyTo ?? ''] =
      /^(?!amq\.)([^/]*)\/(.*)$/s.exec(replyTo ?? '') ?? [];
    return publish(channel, name, key, message);
  }

  function received(
    channel: ConfirmChannel,
    link: Link,
    queue: string,
    message: Message,
  ): Received {
    const replies = message.properties.replyTo !== undefined && !options.disableReplyTo;
    return {
      fill(exchange) {
        readMessage(message, exchange, prefix);
        if (replies) exchange.pattern = 'InOut';
      },
      respond: (exchange) =>
        replies && !exchange.exception && !exchange.rollbackOnly
          ? link.guard(reply(channel, message, exchange))
          : undefined,
      acknowledge: () => channel.ack(message),
      async failed(failure, attempt) {
        if (attempt < options.maximumRetryAttempts) return options.retryDelay;
        if (rejectAndDontRequeue === false) {
          await sleep(Math.max(options.retryDelay, LEAST_REQUEUE_PAUSE_MS), link.signal);
          channel.reject(message, true);
        } else if (rejectAndDontRequeue || hasDeadLetters(options)) channel.reject(message, false);
        else await link.guard(moveAside(channel, queue, message, failure));
        return undefined;
      },
    };
  }

  return {
    subject: `${options.queues?.join(',') ?? exchangeOf(options.exchangeName)} on ${broker.subject}`,
    concurrency: Math.max(options.concurrentConsumers, options.maxConcurrentConsumers ?? 1),
    spreads: options.queues !== undefined && !options.exclusive,
    mustConnect: options.testConnectionOnStartup,
    async open(link, inbox) {
      const channel = await (await broker.connect(link)).createConfirmChannel();
      channel.on('error', link.lost);
      // Closing the channel first makes sure that the last acknowledgements are written.
      link.defer(async () => {
        if (!options.queues && !link.failure) await channel.deleteQueue(queues[0] as string);
        await channel.close();
      });
      if (options.autoDeclare)
        await declare(
          channel,
          options,
          queues,
          options.queues ? {} : { 'x-expires': OWN_QUEUE_MS },
        );
      await channel.prefetch(options.prefetchCount);
      const settings = {
        exclusive: options.exclusive,
        arguments: argumentsOf(options, 'consumer'),
      };
      for (const queue of queues)
        await channel.consume(
          queue,
          (message) => {
            if (message) inbox.deliver(received(channel, link, queue, message));
            else link.lost(`the broker cancelled the consumer of ${queue}`);
          },
          settings,
        );
    },
  };
}
