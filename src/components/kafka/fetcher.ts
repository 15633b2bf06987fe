import type { ConnectionPool } from '@platformatic/kafka';
import { endsWithin } from '../../core/awaitable.js';
import { type Link } from '../../support/messaging/link.js';
import { type Cluster, findError } from './cluster.js';
import type { Membership } from './membership.js';
import type { KafkaOptions } from './options.js';
import type { KafkaRecord, Partition } from './partition.js';

/** Fetches only when asked, so that a slow route holds at most one fetch from each broker. */
export class Fetcher {
  // A fetch blocks its connection while it waits, so heartbeats and commits go by others.
  private readonly pool: ConnectionPool;
  private readonly fetching = new Set<number>();
  private records: KafkaRecord[] = [];
  private onFetched: (() => void) | undefined = undefined;

  constructor(
    { library, client }: Cluster,
    private readonly options: KafkaOptions,
    private readonly membership: Membership,
    private readonly link: Link,
  ) {
    const requestTimeout = options.consumerRequestTimeoutMs + options.fetchWaitMaxMs;
    this.pool = new library.ConnectionPool(client.clientId, { ...client, requestTimeout });
    link.defer(() => this.pool.close());
  }

  /** Whatever the first broker to answer brings, which may be nothing. */
  async poll(timeout: number): Promise<KafkaRecord[]> {
    await this.membership.refresh();
    if (this.records.length === 0) {
      const fetched = new Promise<void>((resolve) => (this.onFetched = resolve));
      await this.startFetches();
      await endsWithin(timeout, fetched);
    }
    const { records } = this;
    this.records = [];
    return records;
  }

  private async startFetches(): Promise<void> {
    const { client, partitions } = this.membership;
    const { topics } = await client.metadata({ topics: client.topics.current });
    const byLeader = new Map<number, Map<string, Partition[]>>();
    for (const partition of partitions) {
      const topic = topics.get(partition.topic);
      const leader = topic?.partitions[partition.index]?.leader ?? -1;
      if (leader < 0) client.clearMetadata();
      if (!topic || leader < 0 || this.fetching.has(leader)) continue;
      const wanted = byLeader.get(leader) ?? new Map<string, Partition[]>();
      byLeader.set(leader, wanted.set(topic.id, [...(wanted.get(topic.id) ?? []), partition]));
    }
    // A broker fills a fetch in the order asked, so each partition gets its turn at the front.
    partitions.push(...partitions.splice(0, 1));
    for (const [leader, wanted] of byLeader) {
      this.fetching.add(leader);
      void this.fetch(leader, wanted)
        .catch((error: unknown) => {
          if (findError(error, 'hasStaleMetadata', true)) client.clearMetadata();
          else this.link.lost(error);
        })
        .then(() => {
          this.fetching.delete(leader);
          this.onFetched?.();
        });
    }
  }

  private async fetch(node: number, wanted: ReadonlyMap<string, Partition[]>): Promise<void> {
    const { options } = this;
    const { responses } = await this.membership.client.fetch({
      node,
      connectionPool: this.pool,
      minBytes: options.fetchMinBytes,
      maxBytes: options.fetchMaxBytes,
      maxWaitTime: options.fetchWaitMaxMs,
      isolationLevel: Number(options.isolationLevel === 'read_committed'),
      topics: [...wanted].map(([topicId, partitions]) => ({
        topicId,
        partitions: partitions.map(({ index, position }) => ({
          partition: index,
          fetchOffset: position,
          partitionMaxBytes: options.maxPartitionFetchBytes,
          currentLeaderEpoch: -1,
          lastFetchedEpoch: -1,
        })),
      })),
    });
    for (const { topicId, partitions } of responses)
      for (const fetched of partitions) {
        const partition = wanted
          .get(topicId)
          ?.find(({ index }) => index === fetched.partitionIndex);
        if (partition && !partition.revoked) partition.read(fetched, this.records);
      }
  }
}
