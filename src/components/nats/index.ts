import type { Msg } from '@nats-io/transport-node';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { toBytes } from '../../core/java/text.js';
import { brokerConsumer, brokerPoller } from '../../support/messaging/consumer.js';
import type { Source } from '../../support/messaging/source.js';
import { type Unacknowledged, unacknowledged } from '../../support/messaging/unacknowledged.js';
import { jetStreamSource, streamOf } from './jetstream.js';
import { type NatsOptions, natsOptions } from './options.js';
import { natsProducer } from './producer.js';
import { payloadOf, readMessage, serverOf } from './server.js';

async function sourceOf(options: NatsOptions, endpoint: EndpointContext): Promise<Source> {
  const server = await serverOf(options, endpoint);
  if (options.jetstreamEnabled)
    return jetStreamSource(options, server, await streamOf(options, endpoint), endpoint);
  const { topic, queueName, replyToDisabled } = options;
  const deliver = unacknowledged(endpoint);
  let left = options.maxMessages ?? Infinity;

  const received = (message: Msg): Unacknowledged => ({
    topic: message.subject,
    payload: payloadOf(message),
    headers: message.headers && Object.fromEntries(message.headers),
    fill(exchange) {
      readMessage(message, exchange);
      exchange.headers.set('CamelNatsSID', `${message.sid}`);
      if (message.reply) exchange.headers.set('CamelNatsReplyTo', message.reply);
      if (queueName) exchange.headers.set('CamelNatsQueueName', queueName);
    },
    respond(exchange) {
      if (!message.reply || replyToDisabled || exchange.exception) return;
      const body = toBytes(exchange.body, exchange) ?? Buffer.alloc(0);
      message.respond(body, { headers: server.headersOf(exchange) });
    },
  });

  return {
    subject: `${topic} on ${server.subject}`,
    spreads: Boolean(queueName) && options.maxMessages === undefined,
    concurrency: 1,
    atMostOnce: true,
    async open(link, inbox) {
      const connection = await server.connect(link);
      if (left === 0) return;
      const subscription = connection.subscribe(topic, {
        ...(queueName && { queue: queueName }),
        ...(left < Infinity && { max: left }),
        callback(error, message) {
          if (error) return link.lost(error);
          left--;
          deliver(inbox, received(message));
        },
      });
      // The rest of its group takes over while this one finishes.
      void link.ended().then(() => subscription.unsubscribe());
      await connection.flush();
    },
  };
}

export const nats = defineComponent({
  name: 'nats',
  summary: 'Subscribes and publishes to NATS subjects, and to JetStream.',
  example: `- from:
    uri: nats:orders?servers=localhost:4222&jetstreamEnabled=true&jetstreamName=shop&durableName=billing
    steps:
      - to: nats:invoices?servers=localhost:4222`,
  path: 'topic',
  remote: true,
  options: natsOptions,
  producer: natsProducer,
  consumer: async (options, endpoint) =>
    brokerConsumer([await sourceOf(options, endpoint)], options, endpoint),
  poller: async (options, endpoint) =>
    brokerPoller(await sourceOf(options, endpoint), options, endpoint),
});
