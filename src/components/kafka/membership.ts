import type { Consumer, GroupOptions } from '@platformatic/kafka';
import { matchesWhole } from '../../core/java/regex.js';
import type { Link } from '../../support/messaging/link.js';
import { type Cluster, metadataOnceCreated } from './cluster.js';
import type { KafkaOptions } from './options.js';
import { Partition } from './partition.js';

const TOPIC_CREATION_MS = 5000;
const EARLIEST = -2n;
const LATEST = -1n;

/** What a member keeps from one connection to the next. */
export interface Member {
  readonly group: GroupOptions & { groupId: string };
  readonly commitsItself: boolean;
  /** Under its old id it rejoins at once. A new one would wait for the old session to time out. */
  id: string | null;
  /** The partitions that it has held, by name, which may be ahead of their commits. */
  readonly held: Map<string, Partition>;
}

/** One connection's part in a consumer group: the partitions that it holds, and their offsets. */
export class Membership {
  readonly client: Consumer;
  partitions: Partition[] = [];
  private isOutdated = true;
  private layout = '';
  private nextLayoutCheck = 0;
  private committing: Promise<void> | undefined = undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly options: KafkaOptions,
    private readonly member: Member,
    link: Link,
  ) {
    const client = (this.client = new cluster.library.Consumer({
      ...cluster.client,
      ...member.group,
      // Joining takes as long as a member that died needs to time out.
      requestTimeout: Math.max(options.consumerRequestTimeoutMs, options.sessionTimeoutMs + 5000),
    }));
    client.memberId = member.id;
    client.on('error', link.lost);
    client.on('consumer:heartbeat:error', ({ error }) => link.lost(error));
    client.on('consumer:group:rebalance', () => void this.commitDone().catch(link.lost));
    client.on('consumer:group:join', () => {
      this.revoke();
      this.isOutdated = true;
    });
    link.defer(async () => {
      // After a loss it stays in the group, to take its place again; so does a static member.
      const stays = link.failure !== undefined || options.groupInstanceId !== undefined;
      member.id = stays ? client.memberId : null;
      if (stays) client.memberId = null;
      await client.close().catch(() => {
        client.memberId = null;
        return client.close();
      });
    });
    link.defer(async () => {
      if (!link.failure) await this.commitDone().then(() => this.commitDone());
      this.revoke();
      if (!link.failure) member.held.clear();
    });
  }

  /** Joins the group, and follows its rebalances and new topics and partitions. */
  async refresh(): Promise<void> {
    if (Date.now() >= this.nextLayoutCheck) await this.followLayout();
    while (this.isOutdated) {
      this.isOutdated = false;
      const partitions = await this.locate();
      if (this.isOutdated as boolean) continue;
      this.partitions = partitions;
      for (const partition of partitions) this.member.held.set(partition.name, partition);
      // With no commit, a crash would start from `latest` again and skip what came in between.
      await this.commitDone();
    }
  }

  commitDone(): Promise<void> {
    if (!this.member.commitsItself) return Promise.resolve();
    const moved = this.partitions.filter((each) => each.safeOffset !== each.committed);
    return (this.committing ??= this.commit(
      new Map(moved.map((partition) => [partition, partition.safeOffset])),
    ).finally(() => (this.committing = undefined)));
  }

  async commit(positions: ReadonlyMap<Partition, bigint>): Promise<void> {
    const offsets = [...positions].map(([{ topic, index }, offset]) => ({
      topic,
      partition: index,
      offset,
      leaderEpoch: -1,
    }));
    if (offsets.length > 0) await this.client.commit({ offsets });
    for (const [partition, offset] of positions) partition.committed = offset;
  }

  private revoke(): void {
    for (const partition of this.partitions) partition.revoked = true;
    this.partitions = [];
  }

  private async followLayout(): Promise<void> {
    const { client } = this;
    const topics = await this.topics();
    const metadata = await metadataOnceCreated(client, topics, TOPIC_CREATION_MS);
    this.nextLayoutCheck = Date.now() + this.options.metadataMaxAgeMs;
    const layout = JSON.stringify(
      topics.map((topic) => [topic, metadata.topics.get(topic)?.partitionsCount]),
    );
    if (layout === this.layout) return;
    this.layout = layout;
    await this.commitDone();
    client.topics.clear();
    client.topics.trackAll(...topics);
    await client.joinGroup({});
  }

  private async topics(): Promise<string[]> {
    const { topic, topicIsPattern } = this.options;
    if (!topicIsPattern) return topic.split(',').map((name) => name.trim());
    const admin = new this.cluster.library.Admin(this.cluster.client);
    const names = await admin.listTopics().finally(() => admin.close());
    return names.filter((name) => matchesWhole(name, topic)).sort();
  }

  /** The assigned partitions, each at the offset to go on from. */
  private async locate(): Promise<Partition[]> {
    const { client, member } = this;
    const assigned = (client.assignments ?? []).filter(({ partitions }) => partitions.length > 0);
    if (assigned.length === 0) return [];
    const topics = assigned.map(({ topic }) => topic);
    const isolationLevel = Number(this.options.isolationLevel === 'read_committed');
    const commits = await client.listCommittedOffsets({ topics: assigned });
    const starts = await client.listOffsets({ topics, timestamp: EARLIEST, isolationLevel });
    const ends = await client.listOffsets({ topics, timestamp: LATEST, isolationLevel: 0 });
    const stableEnds = isolationLevel
      ? await client.listOffsets({ topics, timestamp: LATEST, isolationLevel })
      : ends;
    return assigned.flatMap(({ topic, partitions }) =>
      partitions.map((index) => {
        const [committed = -1n, start = 0n, end = 0n, stableEnd = 0n] = [
          commits,
          starts,
          ends,
          stableEnds,
        ].map((offsets) => offsets.get(topic)?.[index]);
        const partition = new Partition(topic, index, committed);
        const earlier = member.held.get(partition.name);
        partition.committed = committed;
        if (earlier && (member.commitsItself || committed < 0n)) {
          const resumed = member.commitsItself ? earlier.safeOffset : earlier.first;
          if (resumed > committed) partition.position = resumed;
        }
        const { seekTo } = this.options;
        if (seekTo && !earlier) partition.position = seekTo === 'END' ? stableEnd : start;
        else if (partition.position < start || partition.position > end)
          partition.position = this.reset(partition, start, stableEnd);
        partition.first = partition.position;
        return partition;
      }),
    );
  }

  private reset({ name }: Partition, start: bigint, end: bigint): bigint {
    const { autoOffsetReset } = this.options;
    if (autoOffsetReset !== 'none') return autoOffsetReset === 'earliest' ? start : end;
    throw new Error(`the group has no usable offset for ${name}, and autoOffsetReset is none`);
  }
}
