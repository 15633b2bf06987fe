import type * as Kafka from '@platformatic/kafka';
import { sleep } from '../../core/awaitable.js';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { backOff } from '../../support/messaging/failures.js';
import type { KafkaOptions } from './options.js';
import { securityOf } from './security.js';

export interface Cluster {
  readonly library: typeof Kafka;
  readonly subject: string;
  readonly client: Kafka.BaseOptions;
}

export async function clusterOf(
  options: KafkaOptions,
  endpoint: EndpointContext,
): Promise<Cluster> {
  const addresses = (options.brokers ?? []).map((broker) => broker.replace(/^\w+:\/\//, ''));
  const security = await securityOf(options, endpoint);
  if (addresses.length === 0)
    throw new LoadError(
      'unresolved',
      'Kafka needs its brokers: set the option brokers, or the property camel.component.kafka.brokers.',
    );
  const bootstrapBrokers = addresses.map((address) => {
    const [, host = address, port = 9092] = /^\[?(.*?)\]?:(\d+)$/.exec(address) ?? [];
    return { host, port: Number(port) };
  });
  return {
    library: await endpoint.package<typeof Kafka>('@platformatic/kafka'),
    subject: `Kafka at ${addresses.join(',')}`,
    client: {
      clientId: options.clientId ?? 'camelts',
      bootstrapBrokers,
      metadataMaxAge: options.metadataMaxAgeMs,
      autocreateTopics: true,
      retries: 3,
      retryDelay: (_client, _operation, attempt) => backOff(attempt),
      ...security,
    },
  };
}

/** The error of the client, or one inside it, that has this property. */
export function findError(error: unknown, property: string, value: unknown): Error | undefined {
  return (error as Partial<Kafka.GenericError>).findBy?.(property, value) ?? undefined;
}

export const isUnknownTopic = (error: unknown): boolean =>
  error instanceof Error && error.message.startsWith('Unknown topic');

/** The first request for a topic makes the broker create it, and fails. */
export async function metadataOnceCreated(
  client: Pick<Kafka.Base<Kafka.BaseOptions>, 'metadata'>,
  topics: readonly string[],
  patience: number,
): Promise<Kafka.ClusterMetadata> {
  const deadline = Date.now() + patience;
  for (let failures = 1; ; failures++) {
    try {
      return await client.metadata({ topics: [...topics] });
    } catch (error) {
      if (!isUnknownTopic(error) || Date.now() > deadline) throw error;
      await sleep(backOff(failures, 1000));
    }
  }
}
