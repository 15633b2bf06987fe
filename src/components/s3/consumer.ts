import type { Consumer, Intake, Poller } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { toException } from '../../core/java/exceptions.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { isOutage } from '../../support/messaging/failures.js';
import { consumerExchange, markBatch } from '../../support/polling/exchanges.js';
import type { ScheduledPollOptions } from '../../support/polling/options.js';
import { pollUntil, RouteFailure, scheduledPoll } from '../../support/polling/scheduled-poll.js';
import { Retries } from '../file/retries.js';
import type { S3Headers } from './headers.js';
import { copySource, ifPresent, type Store } from './store.js';
import { download } from './transfer.js';

/** What to take from a bucket, and what to do with it afterwards. */
export interface Reading extends ScheduledPollOptions {
  readonly bucket: string;
  readonly headers: S3Headers;
  readonly prefix?: string | undefined;
  readonly delimiter?: string | undefined;
  readonly startAfter?: string | undefined;
  readonly onlyKey: string | undefined;
  readonly doneKey?: string | undefined;
  readonly includeFolders: boolean;
  readonly withBody: boolean;
  readonly maxMessagesPerPoll: number;
  readonly deleteAfterRead: boolean;
  readonly moveTo: ((key: string) => { readonly Bucket: string; readonly Key: string }) | undefined;
}

const LONGEST_PAGE = 1000;

class BucketReader {
  readonly retries = new Retries();
  /** Each poll goes on where the last ended, so objects that stay do not hide those after them. */
  private nextPage: string | undefined;
  private readonly inProgress = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly reading: Reading,
    private readonly endpoint: EndpointContext,
  ) {}

  /** The next page that has keys to take, or none at the end of the bucket. */
  list(): Promise<string[]> {
    const {
      bucket: Bucket,
      onlyKey,
      doneKey,
      includeFolders,
      maxMessagesPerPoll: most,
    } = this.reading;
    const isWanted = (key: string): boolean =>
      key !== doneKey && (includeFolders || !key.endsWith('/')) && !this.retries.isPaused(key);
    return this.store.use(async () => {
      const { api } = this.store;
      this.retries.prune();
      if (doneKey !== undefined && !(await ifPresent(api.headObject({ Bucket, Key: doneKey }))))
        return [];
      if (onlyKey !== undefined) return [onlyKey].filter(isWanted);
      for (;;) {
        const token = this.nextPage;
        this.nextPage = undefined;
        const page = await api.listObjectsV2({
          Bucket,
          Prefix: this.reading.prefix,
          Delimiter: this.reading.delimiter,
          StartAfter: this.reading.startAfter,
          MaxKeys: most > 0 ? Math.min(most, LONGEST_PAGE) : LONGEST_PAGE,
          ContinuationToken: token,
        });
        this.nextPage = page.IsTruncated ? page.NextContinuationToken : undefined;
        const keys = (page.Contents ?? []).map(({ Key = '' }) => Key).filter(isWanted);
        if (keys.length > 0 || this.nextPage === undefined) return keys;
      }
    });
  }

  rewind(): void {
    this.nextPage = undefined;
  }

  /** Undefined if it has gone, or is being routed. The exchange's completion deletes or moves it. */
  async fetch(key: string): Promise<Exchange | undefined> {
    const { store, reading, inProgress } = this;
    if (inProgress.has(key)) return undefined;
    inProgress.add(key);
    const exchange = consumerExchange(reading);
    const request = { Bucket: reading.bucket, Key: key };
    let object;
    try {
      object = await store.use(() =>
        ifPresent(
          reading.withBody
            ? download(store, request, exchange, bodyLimits(this.endpoint))
            : store.api.headObject(request),
        ),
      );
    } finally {
      if (!object) inProgress.delete(key);
    }
    if (!object) return undefined;
    const { ETag, LastModified } = object;
    reading.headers.describe(exchange, reading.bucket, key, object);
    if (LastModified) exchange.headers.set('CamelMessageTimestamp', LastModified.getTime());
    exchange.onComplete(async ({ exception, rollbackOnly }) => {
      let isDone = false;
      try {
        if (exception || rollbackOnly) return;
        await store.use(() => this.dispose(key, ETag));
        isDone = true;
      } finally {
        inProgress.delete(key);
        if (isDone) this.retries.succeeded(key);
        else this.retries.failed(key, undefined);
      }
    });
    return exchange;
  }

  private async dispose(key: string, routed: string | undefined): Promise<void> {
    const { bucket: Bucket, moveTo, deleteAfterRead } = this.reading;
    if (!moveTo && !deleteAfterRead) return;
    const { api } = this.store;
    // An object that was replaced meanwhile has not been routed yet.
    const now = await ifPresent(api.headObject({ Bucket, Key: key }));
    if (!now || now.ETag !== routed) return;
    if (moveTo) await api.copyObject({ ...moveTo(key), CopySource: copySource(Bucket, key) });
    if (deleteAfterRead) await api.deleteObject({ Bucket, Key: key });
  }
}

export function bucketConsumer(
  store: Store,
  reading: Reading,
  endpoint: EndpointContext,
): Promise<Consumer> {
  const reader = new BucketReader(store, reading, endpoint);

  /** An object that cannot be read, such as an archived one, does not hold up the others. */
  function passOver(key: string, thrown: unknown): void {
    if (isOutage(thrown)) throw thrown;
    reader.retries.failed(key, undefined);
    const message = `Cannot read ${key} from ${store.subject}: ${toException(thrown).message}`;
    endpoint.log.write('warn', message, { at: endpoint.at });
  }

  async function poll(intake: Intake, signal: AbortSignal): Promise<number> {
    const keys = await reader.list();
    let [count, failures] = [0, 0];
    for (const [index, key] of keys.entries()) {
      if (signal.aborted) break;
      const exchange = await reader.fetch(key).catch((error: unknown) => {
        passOver(key, error);
      });
      if (!exchange) continue;
      markBatch(exchange, index, keys.length);
      await intake.dispatch(exchange);
      count++;
      if (exchange.exception) failures++;
    }
    if (failures > 0 && failures === count) throw new RouteFailure();
    return count;
  }

  return scheduledPoll(reading, endpoint, { subject: store.subject, poll });
}

export function bucketPoller(store: Store, reading: Reading, endpoint: EndpointContext): Poller {
  const reader = new BucketReader(store, reading, endpoint);
  const { stopping } = endpoint.application;
  return (timeout) =>
    pollUntil({ timeout, interval: reading.delay }, stopping, async () => {
      for (const key of await reader.list()) {
        const exchange = await reader.fetch(key);
        if (!exchange) continue;
        reader.rewind();
        return exchange;
      }
      return undefined;
    });
}
