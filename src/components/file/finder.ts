import { Exchange } from '../../core/exchange.js';
import type { Expression } from '../../core/processor.js';
import { logAt } from '../../support/polling/exchanges.js';
import type { BeanFilter } from './bean-filter.js';
import { below, child, tidyPath } from './folder.js';
import type { FoundFile } from './found-file.js';
import { ConnectionFailure, FileFailure } from './operations.js';
import { settledFiles } from './read-locks.js';
import type { Reading } from './reading.js';
import { Recovery } from './recovery.js';
import { Scanner, type Visitor } from './scan.js';
import type { Sorter } from './sorting.js';

/** Decides which files a poll takes, and in which order. */
export class Finder {
  private readonly scanner: Scanner;
  private readonly recovery: Recovery;
  private readonly fileName: Expression<string | null> | undefined;
  private hasExisted = false;
  private reported = new Set<string>();

  constructor(
    private readonly reading: Reading,
    private readonly sort: Sorter | undefined,
    filter: BeanFilter | undefined,
  ) {
    const { options, folder, endpoint, preMove, move, moveFailed } = reading;
    const archives = [preMove, move, moveFailed].flatMap(
      (one) => one?.plainFolder?.replace(/^(\.\.\/)+/, '') ?? [],
    );
    this.scanner = new Scanner(options, folder, archives, endpoint, filter);
    this.recovery = new Recovery(reading);
    this.fileName = options.fileName && endpoint.text(options.fileName);
  }

  /** `trigger` is the message that asks for a file, in a pollEnrich. */
  async find(signal: AbortSignal, trigger?: Exchange): Promise<FoundFile[]> {
    const { options, folder } = this.reading;
    const limit = options.maxMessagesPerPoll > 0 ? options.maxMessagesPerPoll : Infinity;
    const waitsForRest = options.readLock.endsWith('changed');
    // Otherwise files that never settle could fill every poll.
    const eagerLimit = options.eagerMaxMessagesPerPoll && !waitsForRest ? limit : Infinity;
    let found = await this.gather(eagerLimit, await this.wantedName(trigger));
    if (waitsForRest) found = await settledFiles(found, options, folder, signal);
    if (options.eagerMaxMessagesPerPoll) found = found.slice(0, limit);
    return (this.sort ? await this.sort(found) : found).slice(0, limit);
  }

  private async wantedName(trigger: Exchange | undefined): Promise<string | undefined> {
    const { folder, options } = this.reading;
    if (!this.fileName) return undefined;
    const name = (await this.fileName(trigger ?? new Exchange())) ?? '';
    if (options.useList === false && folder.place.jailed) {
      if (below(folder.root, tidyPath(child(folder.root, name))) === undefined) folder.refuse(name);
    }
    return name;
  }

  private async gather(limit: number, wanted: string | undefined): Promise<FoundFile[]> {
    const { options, folder, endpoint, retries, ledger } = this.reading;
    const found: FoundFile[] = [];
    const locked = new Set<string | undefined>();
    const problems = new Set<string>();
    const visitor: Visitor = {
      wanted,
      lockFile: async (path) => void locked.add(await this.recovery.inspect(path)),
      file: async (file) => {
        if (ledger && !(await ledger.isNew(file))) return true;
        if (file.done) file.done.waiting++;
        if (locked.has(file.path))
          logAt(endpoint.log, options.readLockLoggingLevel, `${file.path} is locked.`);
        else if (found.length < limit && (await this.isDue(file))) found.push(file);
        // A done file is removed with the last of its files, so all of them must be counted.
        return found.length < limit || file.done !== undefined;
      },
      problem: (path, message) => {
        problems.add(path);
        if (this.reported.has(path) || options.ignoreFileNotFoundOrPermissionError) return;
        endpoint.log.write('warn', `${folder.addressOf(path)} is left out: ${message}`);
      },
    };
    try {
      if (await this.scanner.scan(visitor)) this.hasExisted = true;
      else await this.folderIsMissing();
    } catch (error) {
      if (error instanceof ConnectionFailure || !options.ignoreFileNotFoundOrPermissionError)
        throw error;
    }
    this.reported = problems;
    this.recovery.endScan();
    retries.prune();
    return found;
  }

  private async isDue({ path, realPath }: FoundFile): Promise<boolean> {
    const { inProgress, retries, folder } = this.reading;
    if (inProgress.has(path)) return false;
    if (!retries.isPaused(path)) return true;
    return retries.hasChanged(path, await folder.files.stat(realPath ?? path));
  }

  private async folderIsMissing(): Promise<void> {
    const { options, folder, endpoint } = this.reading;
    if (options.autoCreate && !(options.directoryMustExist && this.hasExisted)) {
      await folder.files.makeFolders(folder.root);
      if (this.hasExisted)
        endpoint.log.write(
          'warn',
          `The folder ${folder.label} had vanished, and was created again.`,
        );
      this.hasExisted = true;
    } else if (options.directoryMustExist || this.hasExisted || folder.place.server)
      throw new FileFailure('The folder does not exist.');
  }
}
