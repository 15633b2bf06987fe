import type { JetStreamClient } from '@nats-io/jetstream';
import type { EndpointContext } from '../../core/context.js';
import { toBytes } from '../../core/java/text.js';
import type { Processor } from '../../core/processor.js';
import { sharedConnection } from '../../support/messaging/connection.js';
import { wantsReply } from '../../support/messaging/options.js';
import { replyTimedOut } from '../../support/messaging/replies.js';
import { streamOf } from './jetstream.js';
import type { NatsOptions } from './options.js';
import { readMessage, serverOf } from './server.js';

export async function natsProducer(
  options: NatsOptions,
  endpoint: EndpointContext,
): Promise<Processor> {
  const { topic, replySubject, requestTimeout: timeout } = options;
  const server = await serverOf(options, endpoint);
  const stream = options.jetstreamEnabled ? await streamOf(options, endpoint) : undefined;
  const isRequest = wantsReply(options);
  const connection = sharedConnection(endpoint, server.identity, {
    subject: server.subject,
    exception: 'java.io.IOException',
    open: async (link) => ({
      client: await server.connect(link),
      streams: new Map<string, JetStreamClient>(),
    }),
  });

  return (exchange) => {
    const data = toBytes(exchange.body, exchange) ?? Buffer.alloc(0);
    const headers = server.headersOf(exchange);
    return connection.use(async ({ client, streams }) => {
      if (stream) {
        const opened = streams.get(stream.name) ?? (await stream.open(client)).jetstream();
        streams.set(stream.name, opened);
        await opened.publish(topic, data, { headers, timeout });
      } else if (isRequest(exchange)) {
        const reply = await client.request(topic, data, { headers, timeout }).catch(timedOut);
        readMessage(reply, exchange);
      } else {
        client.publish(topic, data, { headers, ...(replySubject && { reply: replySubject }) });
        await client.flush();
      }
    });
  };

  function timedOut(error: unknown): never {
    if ((error as Error).name !== 'TimeoutError') throw error;
    throw replyTimedOut(timeout, `no reply on ${topic}`);
  }
}
