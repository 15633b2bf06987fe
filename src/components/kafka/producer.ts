import type { EndpointContext } from '../../core/context.js';
import { Exchange } from '../../core/exchange.js';
import { isLazySequence } from '../../core/java/types.js';
import { LoadError } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';
import { forEachOutgoing, numberHeader, takeHeader } from '../../support/messaging/headers.js';
import { clusterOf } from './cluster.js';
import type { KafkaOptions } from './options.js';
import { type Outgoing, type RecordMetadata, Sender } from './sender.js';
import { headerBytes, serdeOf } from './serdes.js';

/** How many items of a list are under way at once. */
const WINDOW = 2000;

export async function kafkaProducer(
  options: KafkaOptions,
  endpoint: EndpointContext,
): Promise<Processor> {
  const keys = serdeOf(options, 'keySerializer');
  const values = serdeOf(options, 'valueSerializer');
  const cluster = await clusterOf(options, endpoint);
  if (options.compressionCodec === 'zstd' && !cluster.library.compressionsAlgorithms.zstd.available)
    throw new LoadError('unsupported', 'Writing zstd needs Node 22.15 or later. Use lz4 or gzip.', {
      option: 'compressionCodec',
    });
  const sender = endpoint.shared(
    `kafka ${Sender.identity(cluster, options)}`,
    () => new Sender(cluster, options, endpoint.log),
  );

  function recordOf(exchange: Exchange): Outgoing {
    const key = options.key ?? exchange.headers.get('CamelKafkaKey') ?? undefined;
    const timestamp = numberHeader(exchange, 'CamelKafkaOverrideTimestamp');
    if (timestamp !== undefined) exchange.headers.delete('CamelKafkaOverrideTimestamp');
    const headers = new Map<Buffer, Buffer>();
    forEachOutgoing(exchange, (name, value) => {
      const bytes = name.startsWith('kafka.') ? undefined : headerBytes(value, exchange);
      if (bytes) headers.set(Buffer.from(name), bytes);
    });
    return {
      topic: takeHeader(exchange, 'CamelKafkaOverrideTopic') ?? options.topic,
      partition: options.partitionKey ?? numberHeader(exchange, 'CamelKafkaPartitionKey'),
      key: key === undefined ? undefined : keys.write(key, exchange),
      value: undefined,
      headers,
      timestamp: BigInt(Math.trunc(timestamp ?? Date.now())),
    };
  }

  function withBody(record: Outgoing, body: unknown, exchange: Exchange): Outgoing {
    if (body === null || body === undefined) return record;
    return { ...record, value: values.write(body, exchange) };
  }

  function itemRecord(common: Outgoing, item: unknown, exchange: Exchange): Outgoing {
    if (!(item instanceof Exchange)) return withBody(common, item, exchange);
    const topic = takeHeader(item, 'CamelKafkaOverrideTopic') ?? common.topic;
    const own = recordOf(item);
    const headers = options.batchWithIndividualHeaders ? own.headers : common.headers;
    return withBody({ ...own, topic, headers }, item.body, item);
  }

  async function sendEach(items: Iterable<unknown>, exchange: Exchange): Promise<RecordMetadata[]> {
    const common = recordOf(exchange);
    const sent: RecordMetadata[] = [];
    const window: Outgoing[] = [];
    const flush = async (): Promise<void> => {
      const results = await Promise.all(window.splice(0).map((record) => sender.send(record)));
      if (options.recordMetadata) sent.push(...results);
    };
    for (const item of items)
      if (window.push(itemRecord(common, item, exchange)) >= WINDOW) await flush();
    await flush();
    return sent;
  }

  return async (exchange) => {
    const { body } = exchange;
    const isList = Array.isArray(body) || body instanceof Set || isLazySequence(body);
    const sent =
      isList && options.useIterator
        ? await sendEach(body, exchange)
        : [await sender.send(withBody(recordOf(exchange), body, exchange))];
    if (options.recordMetadata) exchange.headers.set('CamelKafkaRecordMeta', sent);
  };
}
