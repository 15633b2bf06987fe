import type { Producer, ProduceResult } from '@platformatic/kafka';
import type { Service } from '../../core/consumer.js';
import { JavaException } from '../../core/java/exceptions.js';
import { fromBigInt } from '../../core/java/numbers.js';
import type { Log } from '../../core/log.js';
import { Connection, type Target } from '../../support/messaging/connection.js';
import { BrokerUnavailable, reasonOf } from '../../support/messaging/failures.js';
import type { Link } from '../../support/messaging/link.js';
import { type Cluster, findError, isUnknownTopic, metadataOnceCreated } from './cluster.js';
import type { KafkaOptions } from './options.js';

const ERRORS = 'org.apache.kafka.common.errors';
/** Records with no key stay on one partition for this many bytes, as with Java's client. */
const STICKY_BYTES = 16_384;
const RECORD_OVERHEAD = 30;

export interface Outgoing {
  readonly topic: string;
  readonly partition: number | undefined;
  readonly key: Buffer | undefined;
  readonly value: Buffer | undefined;
  readonly headers: Map<Buffer, Buffer>;
  readonly timestamp: bigint;
}

export class RecordMetadata {
  constructor(
    readonly topic: string,
    readonly partition: number,
    readonly offset: number | bigint,
    readonly timestamp: number,
  ) {}

  toString(): string {
    return `${this.topic}-${this.partition}@${this.offset}`;
  }
}

interface Waiting {
  readonly record: Outgoing;
  readonly size: number;
  resolve(metadata: RecordMetadata): void;
  reject(error: unknown): void;
}

/** Sends at once when a topic is idle, and gathers what comes meanwhile into the next request. */
export class Sender implements Service {
  private readonly queues = new Map<string, Waiting[]>();
  private readonly connection: Connection<Producer>;
  private readonly acks: number;
  private keylessBytes = Math.floor(Math.random() * 1000) * STICKY_BYTES;

  constructor(
    private readonly cluster: Cluster,
    private readonly options: KafkaOptions,
    log: Log,
  ) {
    this.acks = options.requestRequiredAcks === 'all' ? -1 : Number(options.requestRequiredAcks);
    const settings = {
      ...cluster.client,
      idempotent: options.enableIdempotence && this.acks === -1,
      compression: options.compressionCodec,
      timeout: options.requestTimeoutMs,
      requestTimeout: options.requestTimeoutMs,
    };
    const target: Target<Producer> = {
      subject: cluster.subject,
      exception: `${ERRORS}.TimeoutException`,
      open(link) {
        const client = new cluster.library.Producer({ ...settings });
        client.on('error', link.lost);
        link.defer(() => client.close());
        return Promise.resolve(client);
      },
    };
    const patience = Math.min(options.deliveryTimeoutMs, options.maxBlockMs);
    this.connection = new Connection(target, patience, log);
  }

  stop(): Promise<void> {
    return this.connection.stop();
  }

  /** Endpoints that differ only in where their records go can share a sender. */
  static identity(cluster: Cluster, options: KafkaOptions): string {
    return JSON.stringify([cluster.client, { ...options, topic: 0, key: 0, partitionKey: 0 }]);
  }

  send(record: Outgoing): Promise<RecordMetadata> {
    return new Promise((resolve, reject) => {
      let size = RECORD_OVERHEAD + (record.key?.length ?? 0) + (record.value?.length ?? 0);
      for (const [name, value] of record.headers) size += name.length + value.length;
      const limit = this.options.maxRequestSize;
      if (size > limit)
        throw new JavaException(
          `${ERRORS}.RecordTooLargeException`,
          `The message is ${size} bytes when serialized, which is larger than maxRequestSize, ${limit}.`,
        );
      const waiting = { record, size, resolve, reject };
      const queue = this.queues.get(record.topic);
      if (queue) queue.push(waiting);
      else void this.sendAll(record.topic, [waiting]);
    });
  }

  private async sendAll(topic: string, queue: Waiting[]): Promise<void> {
    this.queues.set(topic, queue);
    while (queue.length > 0) {
      let bytes = 0;
      const over = queue.findIndex(({ size }) => (bytes += size) > this.options.maxRequestSize);
      await this.sendBatch(topic, queue.splice(0, over < 0 ? queue.length : over), queue);
    }
    this.queues.delete(topic);
  }

  private async sendBatch(topic: string, batch: Waiting[], behind: Waiting[]): Promise<void> {
    try {
      await this.connection.use((client, link) => this.produce(client, link, topic, batch));
    } catch (error) {
      if (error instanceof BrokerUnavailable || isUnknownTopic(error)) {
        const failure = error instanceof BrokerUnavailable ? error : this.missingTopic(topic);
        for (const waiting of [...batch, ...behind.splice(0)]) waiting.reject(failure);
      } else if (batch.length === 1) batch[0]?.reject(refusal(topic, error));
      // One bad record must fail alone.
      else for (const waiting of batch) await this.sendBatch(topic, [waiting], []);
    }
  }

  private async produce(
    client: Producer,
    link: Link,
    topic: string,
    batch: Waiting[],
  ): Promise<void> {
    try {
      const { topics } = await metadataOnceCreated(client, [topic], this.options.maxBlockMs);
      const count = topics.get(topic)?.partitionsCount ?? 1;
      const messages = batch.map((waiting) => ({
        ...waiting.record,
        partition: this.partitionOf(waiting, count),
      }));
      confirm(batch, messages, await client.send({ messages, acks: this.acks }));
    } catch (error) {
      // The broker may have the records. A new client keeps their sequence numbers from being reused.
      if (isPassing(error)) link.lost(error);
      throw error;
    }
  }

  private partitionOf({ record, size }: Waiting, count: number): number {
    const { partition, key, topic } = record;
    if (partition !== undefined) {
      if (Number.isInteger(partition) && partition >= 0 && partition < count) return partition;
      throw new Error(`${topic} has ${count} partitions, and none is number ${partition}`);
    }
    if (key && !this.options.partitionerIgnoreKeys)
      return (this.cluster.library.murmur2(key) & 0x7fffffff) % count;
    const sticky = Math.floor(this.keylessBytes / STICKY_BYTES) % count;
    this.keylessBytes += Math.min(size, STICKY_BYTES);
    return sticky;
  }

  private missingTopic(topic: string): Error {
    return new BrokerUnavailable(
      `${ERRORS}.TimeoutException`,
      `Topic ${topic} not present in metadata after ${this.options.maxBlockMs} ms.`,
    );
  }
}

function confirm(batch: Waiting[], sent: { partition: number }[], result: ProduceResult): void {
  const next = new Map(result.offsets?.map(({ partition, offset }) => [partition, offset]));
  batch.forEach((waiting, index) => {
    const partition = sent[index]?.partition ?? 0;
    const offset = next.get(partition);
    if (offset !== undefined) next.set(partition, offset + 1n);
    const { topic, timestamp } = waiting.record;
    const place = fromBigInt(offset ?? -1n);
    waiting.resolve(new RecordMetadata(topic, partition, place, Number(timestamp)));
  });
}

/** Whether the fault lies with the connection or the cluster, and not with the records. */
function isPassing(error: unknown): boolean {
  const marks: [string, unknown][] = [
    ['canRetry', true],
    ['code', 'PLT_KFK_NETWORK'],
    ['code', 'PLT_KFK_AUTHENTICATION'],
    ['apiId', 'OUT_OF_ORDER_SEQUENCE_NUMBER'],
    ['apiId', 'UNKNOWN_PRODUCER_ID'],
    ['apiId', 'INVALID_PRODUCER_EPOCH'],
  ];
  return marks.some(([property, value]) => findError(error, property, value));
}

function refusal(topic: string, error: unknown): Error {
  const isTooLarge = findError(error, 'apiId', 'MESSAGE_TOO_LARGE');
  return new JavaException(
    isTooLarge ? `${ERRORS}.RecordTooLargeException` : 'org.apache.kafka.common.KafkaException',
    `Cannot send to the topic ${topic}: ${reasonOf(error)}`,
  );
}
