import { randomUUID } from 'node:crypto';
import type { EndpointContext } from '../../core/context.js';
import { Exchange } from '../../core/exchange.js';
import { backOff } from '../../support/messaging/failures.js';
import type { Link } from '../../support/messaging/link.js';
import type { Received, Receiver, Source } from '../../support/messaging/source.js';
import { assignorOf } from './assignors.js';
import { clusterOf } from './cluster.js';
import { mendCodecs } from './compression.js';
import { Fetcher } from './fetcher.js';
import { isCamelClass, ManualCommit, recordReader } from './incoming.js';
import { type Member, Membership } from './membership.js';
import type { KafkaOptions } from './options.js';
import type { KafkaRecord } from './partition.js';

const LONGEST_POLL_MS = 1000;

/** Gives the source of each member of the group, by its number. */
export async function kafkaSources(
  options: KafkaOptions,
  endpoint: EndpointContext,
): Promise<(index: number) => Source> {
  const { batching, allowManualCommit, maxPollRecords, groupInstanceId } = options;
  const readRecord = recordReader(options);
  const assignor = assignorOf(options.partitionAssignor);
  isCamelClass(options, 'kafkaManualCommitFactory', /Factory/);
  const cluster = await clusterOf(options, endpoint);
  await mendCodecs(cluster.library, endpoint);
  const groupId = options.groupId ?? randomUUID();
  const commitsItself = batching ? !allowManualCommit : options.autoCommitEnable;
  const batchWait = Math.min(options.pollTimeoutMs, options.batchingIntervalMs ?? Infinity);

  function exchangeOf(record: KafkaRecord): Exchange {
    const exchange = new Exchange();
    readRecord(record, exchange);
    return exchange;
  }

  /** One record, or a batch. */
  function received(records: KafkaRecord[], isLast: boolean, membership: Membership): Received {
    const manual = allowManualCommit ? new ManualCommit(records, membership) : undefined;
    const acknowledge = (): Promise<void> | undefined => {
      for (const { from, offset } of records) from.done(offset);
      return manual?.ended();
    };
    return {
      acknowledge,
      isStale: () => records.some(({ from }) => from.revoked),
      fill(exchange) {
        const { headers } = exchange;
        if (batching) exchange.body = records.map(exchangeOf);
        else readRecord(records[0] as KafkaRecord, exchange);
        if (manual) headers.set('CamelKafkaManualCommit', manual);
        if (!commitsItself) headers.set('CamelKafkaLastRecordBeforeCommit', isLast);
        if (!commitsItself || manual) headers.set('CamelKafkaLastPollRecord', isLast);
      },
      async failed(_failure, attempt) {
        if (options.breakOnFirstError) return backOff(attempt);
        const message = `Going on after the failure of ${placesOf(records)}, which Kafka keeps. With breakOnFirstError the route tries again instead.`;
        endpoint.log.write('warn', message, { at: endpoint.at });
        await acknowledge();
        return undefined;
      },
    };
  }

  async function read(membership: Membership, link: Link, receiver: Receiver): Promise<void> {
    const fetcher = new Fetcher(cluster, options, membership, link);
    let batch: KafkaRecord[] = [];
    let due = Infinity;
    const flush = (): void => {
      const held = batch.filter(({ from }) => !from.revoked);
      if (held.length > 0) receiver.deliver(received(held, true, membership));
      batch = [];
      due = Infinity;
    };
    while (!link.signal.aborted) {
      const records = await fetcher.poll(Math.min(LONGEST_POLL_MS, due - Date.now()));
      records.forEach((record, index) => {
        if (!batching) {
          const isLast =
            (index + 1) % maxPollRecords === 0 || records[index + 1]?.from !== record.from;
          return receiver.deliver(received([record], isLast, membership));
        }
        if (batch.length === 0) due = Date.now() + batchWait;
        if (batch.push(record) >= maxPollRecords) flush();
      });
      if (Date.now() >= due) flush();
      await receiver.emptied();
    }
  }

  return (index) => {
    const member: Member = {
      id: null,
      held: new Map(),
      commitsItself,
      group: {
        ...assignor,
        groupId,
        ...(groupInstanceId !== undefined && {
          groupInstanceId: index === 0 ? groupInstanceId : `${groupInstanceId}-${index}`,
        }),
        sessionTimeout: options.sessionTimeoutMs,
        heartbeatInterval: Math.min(options.heartbeatIntervalMs, options.sessionTimeoutMs),
        rebalanceTimeout: Math.max(options.maxPollIntervalMs, options.sessionTimeoutMs),
      },
    };
    return {
      subject: `${options.topic} on ${cluster.subject}`,
      spreads: options.groupId !== undefined && options.groupInstanceId === undefined,
      concurrency: 1,
      async open(link, receiver) {
        const membership = new Membership(cluster, options, member, link);
        const commit = (): void => void membership.commitDone().catch(link.lost);
        const timer = setInterval(commit, options.autoCommitIntervalMs);
        link.defer(() => clearInterval(timer));
        await membership.refresh();
        read(membership, link, receiver).catch(link.lost);
      },
    };
  };
}

function placesOf(records: readonly KafkaRecord[]): string {
  const ranges = new Map<string, bigint[]>();
  for (const { from, offset } of records) {
    const first = ranges.get(from.name)?.[0];
    ranges.set(from.name, first === undefined ? [offset] : [first, offset]);
  }
  return [...ranges].map(([name, range]) => `${name} at offset ${range.join(' to ')}`).join(', ');
}
