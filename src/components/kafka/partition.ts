import type { fetchV17, RecordsBatch } from '@platformatic/kafka';

const APPEND_TIME = 1 << 3;
const TRANSACTIONAL = 1 << 4;
const CONTROL = 1 << 5;

export interface KafkaRecord {
  readonly from: Partition;
  readonly offset: bigint;
  readonly timestamp: number;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly headers: readonly (readonly [Buffer | null, Buffer | null])[];
}

type Fetched = fetchV17.FetchResponsePartition;

/** A partition for as long as this member holds it: what to fetch, and what is safe to commit. */
export class Partition {
  revoked = false;
  committed = -1n;
  /** Where this member began to read. */
  first = -1n;
  /** The offsets that were fetched and are not done, in order. */
  private readonly open = new Set<bigint>();

  constructor(
    readonly topic: string,
    readonly index: number,
    public position: bigint,
  ) {}

  get name(): string {
    return `${this.topic}-${this.index}`;
  }

  /** Every record before this offset is done, though later ones may have ended sooner. */
  get safeOffset(): bigint {
    return this.open.values().next().value ?? this.position;
  }

  done(offset: bigint): void {
    this.open.delete(offset);
  }

  /** Adds the new records of a fetch to `records`, without markers and aborted transactions. */
  read(fetched: Fetched, records: KafkaRecord[]): void {
    const isAborted = abortedFilter(fetched);
    for (const batch of fetched.records ?? []) {
      const end = batch.firstOffset + BigInt(batch.lastOffsetDelta + 1);
      const skipped = isAborted(batch) || batch.attributes & CONTROL;
      for (const { offsetDelta, timestampDelta, key, value, headers } of skipped
        ? []
        : batch.records) {
        const offset = batch.firstOffset + BigInt(offsetDelta);
        if (offset < this.position) continue;
        const timestamp = Number(
          batch.attributes & APPEND_TIME
            ? batch.maxTimestamp
            : batch.firstTimestamp + timestampDelta,
        );
        this.open.add(offset);
        records.push({ from: this, offset, timestamp, key, value, headers });
      }
      if (end > this.position) this.position = end;
    }
  }
}

// The client misses an aborted transaction that is not its producer's last, or ends in a later fetch.
function abortedFilter({ abortedTransactions }: Fetched): (batch: RecordsBatch) => boolean {
  let toCome = abortedTransactions;
  const aborting = new Set<bigint>();
  return ({ attributes, firstOffset, lastOffsetDelta, producerId, records }) => {
    if (!(attributes & TRANSACTIONAL)) return false;
    const last = firstOffset + BigInt(lastOffsetDelta);
    for (const aborted of toCome) if (aborted.firstOffset <= last) aborting.add(aborted.producerId);
    toCome = toCome.filter((aborted) => aborted.firstOffset > last);
    if (attributes & CONTROL && records[0]?.key?.readInt16BE(2) === 0) aborting.delete(producerId);
    return aborting.has(producerId);
  };
}
