import { randomUUID } from 'node:crypto';
import type * as JetStream from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import type { Link } from '../../support/messaging/link.js';
import type { Receiver, Source } from '../../support/messaging/source.js';
import type { NatsOptions } from './options.js';
import { readMessage, type Server } from './server.js';

const NANOS = 1_000_000;
const STREAM_NOT_FOUND = 10059;
const CONSUMER_NOT_FOUND = 10014;
/** How long the server remembers a consumer with no durable name, to bridge a lost connection. */
const UNNAMED_MS = 5 * 60_000;

export interface Stream {
  readonly name: string;
  /** Makes the stream if it does not exist. */
  open(connection: NatsConnection): Promise<JetStream.JetStreamManager>;
}

async function ensure(found: Promise<unknown>, code: number, make: () => unknown): Promise<void> {
  await found.catch((error: unknown) => {
    if ((error as { code?: number }).code !== code) throw error;
    return make();
  });
}

export async function streamOf(options: NatsOptions, endpoint: EndpointContext): Promise<Stream> {
  const name = options.jetstreamName;
  if (name === undefined) throw new LoadError('missing-option', 'JetStream needs a jetstreamName.');
  const library = await endpoint.package<typeof JetStream>('@nats-io/jetstream');
  return {
    name,
    async open(connection) {
      const manager = await library.jetstreamManager(connection);
      await ensure(manager.streams.info(name), STREAM_NOT_FOUND, () =>
        manager.streams.add({ name, subjects: [options.topic] }),
      );
      return manager;
    },
  };
}

export function jetStreamSource(
  options: NatsOptions,
  server: Server,
  stream: Stream,
  endpoint: EndpointContext,
): Source {
  const durable = options.durableName ?? options.queueName;
  const name = durable ?? `camelts-${randomUUID()}`;
  const settings = {
    ...(durable ? { durable_name: name } : { name, inactive_threshold: UNNAMED_MS * NANOS }),
    filter_subject: options.topic,
    ack_policy: options.ackPolicy.toLowerCase() as JetStream.AckPolicy,
    ack_wait: options.ackWait * NANOS,
    max_deliver: options.maxDeliver || -1,
  };
  let left = options.maxMessages ?? Infinity;

  async function read(consumer: JetStream.Consumer, link: Link, inbox: Receiver): Promise<void> {
    const { ack_wait: ackWait = settings.ack_wait, max_deliver } = (await consumer.info(true))
      .config;
    const held = new Set<JetStream.JsMsg>();
    // A slow route is not a lost one.
    const keepHeld = (): void => {
      try {
        held.forEach((each) => each.working());
      } catch (error) {
        link.lost(error);
      }
    };
    const timer = setInterval(keepHeld, ackWait / NANOS / 3);
    link.defer(() => {
      clearInterval(timer);
      held.forEach((each) => each.nak());
    });
    while (!link.signal.aborted && left > 0) {
      const batch = await consumer.fetch({
        max_messages: Math.min(options.pullBatchSize, left),
        expires: Math.max(options.pullFetchTimeout, 1000),
      });
      for await (const message of batch) {
        const { deliveryCount } = message.info;
        left--;
        held.add(message);
        inbox.deliver({
          fill(exchange) {
            readMessage(message, exchange);
            exchange.headers.set('CamelNatsDeliveryCounter', deliveryCount);
          },
          acknowledge() {
            held.delete(message);
            message.ack();
          },
          failed() {
            held.delete(message);
            message.nak(options.nackWait);
            const line = `Message ${message.seq} failed for the last time, and stays in the stream ${stream.name}.`;
            if (deliveryCount === max_deliver)
              endpoint.log.write('warn', line, { at: endpoint.at });
            return undefined;
          },
        });
      }
      await inbox.emptied();
    }
  }

  return {
    subject: `${options.topic} in the stream ${stream.name} on ${server.subject}`,
    spreads: durable !== undefined && options.maxMessages === undefined,
    concurrency: 1,
    async open(link, inbox) {
      const manager = await stream.open(await server.connect(link));
      await ensure(manager.consumers.info(stream.name, name), CONSUMER_NOT_FOUND, () =>
        manager.consumers.add(stream.name, settings),
      );
      if (!durable) link.defer(() => link.failure ?? manager.consumers.delete(stream.name, name));
      const consumer = await manager.jetstream().consumers.get(stream.name, name);
      read(consumer, link, inbox).catch(link.lost);
    },
  };
}
