import type { Exchange } from '../../core/exchange.js';
import { contentTypeOf } from '../../support/bodies/content-types.js';
import { consumerExchange, logAt } from '../../support/polling/exchanges.js';
import { nameOnlyOf } from './folder.js';
import { factsOf, type FoundFile } from './found-file.js';
import type { EndClaim, Outcome } from './ledger.js';
import { MARKER_SUFFIX, type Release } from './markers.js';
import type { Move } from './moves.js';
import {
  ConnectionFailure,
  type FileContent,
  type FileFacts,
  FileFailure,
  isSameVersion,
} from './operations.js';
import { isHeldElsewhere } from './read-locks.js';
import type { Reading } from './reading.js';

/** One file, from its claim to its acknowledgement. */
export class Delivery {
  /** Where the file is now, and the name that the route sees. */
  private path: string;
  private name: string;
  private facts: FileFacts | undefined = undefined;
  private endClaim: EndClaim | undefined = undefined;
  private releaseMarker: Release | undefined = undefined;

  constructor(
    private readonly file: FoundFile,
    private readonly reading: Reading,
  ) {
    this.path = file.path;
    this.name = file.name;
  }

  /** An exchange whose completion acknowledges the file; undefined if it is gone or someone else has it. */
  async take(): Promise<Exchange | undefined> {
    const { file, reading } = this;
    if (reading.inProgress.has(file.path)) return undefined;
    reading.inProgress.add(file.path);
    try {
      const exchange = consumerExchange(reading.options);
      const isOurs = !this.needsClaim() || (await this.claim(exchange));
      if (isOurs && (await this.load(exchange))) {
        exchange.onComplete((ended) => this.acknowledge(ended));
        return exchange;
      }
    } catch (error) {
      if (!(error instanceof ConnectionFailure)) reading.retries.failed(file.path, undefined);
      await this.abandon().catch(Boolean);
      throw error;
    }
    await this.abandon();
    return undefined;
  }

  private needsClaim(): boolean {
    const { options, ledger, markers, preMove } = this.reading;
    return Boolean(ledger ?? markers ?? preMove) || options.readLock !== 'none';
  }

  private async claim(exchange: Exchange): Promise<boolean> {
    const { file } = this;
    const { options, folder, ledger, markers, preMove } = this.reading;
    if (ledger) {
      this.endClaim = await ledger.claim(file);
      if (!this.endClaim) return false;
    }
    if (!markers && !preMove && options.readLock === 'none') return true;

    this.facts = await folder.files.stat(file.realPath ?? file.path);
    if (!this.facts) return false;
    if (file.settled && !isSameVersion(file.settled, this.facts)) return this.isLocked();
    const staged = await preMove?.target(file.path, () => this.described(exchange));
    if (markers) {
      this.releaseMarker = await markers.acquire(file.path + MARKER_SUFFIX, staged);
      if (!this.releaseMarker) return this.isLocked();
    }
    if (await isHeldElsewhere(file, options, folder)) return this.isLocked();
    if (staged === undefined) return true;
    try {
      if (!(await folder.move(file.path, staged))) return false;
    } catch (error) {
      // Only the reply may have been lost.
      if (error instanceof ConnectionFailure) this.path = staged;
      throw error;
    }
    this.path = staged;
    this.name = nameOnlyOf(staged);
    return true;
  }

  private isLocked(): false {
    const { endpoint, options } = this.reading;
    logAt(endpoint.log, options.readLockLoggingLevel, `${this.file.path} is locked.`);
    return false;
  }

  private async load(exchange: Exchange): Promise<boolean> {
    const { folder, options } = this.reading;
    const source = this.file.realPath ?? this.path;
    let content: FileContent | undefined;
    if (options.download === false) this.facts = await factsOf(folder, this.file);
    else this.facts = (content = await folder.files.read(source, options.charset))?.facts;
    if (!this.facts) {
      if (!this.name.includes('\uFFFD')) return false;
      throw new FileFailure(`Cannot read ${source}: its name is not UTF-8. Rename it.`);
    }
    exchange.body = content?.body ?? null;
    if (content && !Buffer.isBuffer(content.body)) exchange.releaseAtEnd(content.release);
    folder.describe(exchange.headers, this.path, this.name, this.facts);
    if (options.probeContentType)
      exchange.headers.set('CamelFileContentType', contentTypeOf(this.name));
    if (options.charset !== undefined) exchange.properties.set('CamelCharsetName', options.charset);
    return true;
  }

  private async acknowledge(exchange: Exchange): Promise<void> {
    const { options, folder, move, moveFailed, retries } = this.reading;
    const { path, done } = this.file;
    const succeeded = exchange.exception === undefined && !exchange.rollbackOnly;
    let outcome: Outcome;
    try {
      if (succeeded || moveFailed) {
        const deletes = succeeded && options.delete;
        const stays = !deletes && !(succeeded ? move : moveFailed);
        if (!stays && (await this.wasReplaced(exchange))) return;
        if (deletes) await folder.files.remove(this.path);
        else await this.moveBy(succeeded ? move : moveFailed, exchange);
        retries.succeeded(path);
        if (done && --done.waiting === 0 && !options.noop) await folder.files.remove(done.path);
      } else retries.failed(path, this.facts);
      outcome = succeeded ? 'succeeded' : 'failed';
    } catch (error) {
      retries.failed(path, this.facts);
      // The route's own failure is the one that gets logged, and would hide this one.
      if (!succeeded)
        this.reading.endpoint.log.write('warn', (error as Error).message, { exchange });
      throw error;
    } finally {
      if (this.endClaim ?? this.releaseMarker) await this.release(outcome);
      else this.reading.inProgress.delete(path);
    }
  }

  /** What was not read must not be moved or deleted, unless the route wrote it there itself. */
  private async wasReplaced({ headers }: Exchange): Promise<boolean> {
    const { folder, endpoint, options } = this.reading;
    if (this.path !== this.file.path || options.download === false) return false;
    const now = await folder.files.stat(this.file.realPath ?? this.path);
    if (!now || !this.facts || isSameVersion(now, this.facts)) return false;
    if (headers.get('CamelFileNameProduced') === folder.shown(this.path)) return false;
    const message = `${folder.addressOf(this.path)} changed while its route ran, so it is read again. readLock=changed waits for files to be complete.`;
    endpoint.log.write('warn', message);
    return true;
  }

  private async moveBy(move: Move | undefined, exchange: Exchange): Promise<void> {
    if (!move) return;
    const target = await move.target(this.path, () => this.described(exchange));
    await this.reading.folder.move(this.path, target);
  }

  /** The route may have changed the file's headers. */
  private described(exchange: Exchange): Exchange {
    const copy = exchange.copy();
    this.reading.folder.describe(copy.headers, this.path, this.name, this.facts);
    return copy;
  }

  /** Undoes a claim on a file that no route has seen. */
  private async abandon(): Promise<void> {
    let isBack = this.path === this.file.path;
    try {
      isBack ||= await this.reading.folder.files.renameIfAbsent(this.path, this.file.path);
    } finally {
      await this.release(undefined, !isBack);
    }
  }

  private async release(outcome: Outcome, leaveMarker = false): Promise<void> {
    try {
      if (this.endClaim) await this.endClaim(outcome);
    } finally {
      this.reading.inProgress.delete(this.file.path);
      if (this.releaseMarker) await this.releaseMarker(leaveMarker);
    }
  }
}
