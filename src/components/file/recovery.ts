import { posix } from 'node:path';
import { child, nameOnlyOf, tidyPath } from './folder.js';
import { MARKER_SUFFIX } from './markers.js';
import { RENAME_TEST_SUFFIX } from './read-locks.js';
import type { Reading } from './reading.js';

// A rename test takes two round trips, so one that lasts this long was cut short.
const RENAME_TEST_OVER_MS = 6000;

/** Looks at the lock files that scans find, and frees the files of processes that have died. */
export class Recovery {
  private isFirstScan = true;
  private seen = new Set<string>();
  private readonly renameTests = new Map<string, number>();

  constructor(private readonly reading: Reading) {}

  /** Gives the path of the file that stays locked, if one does. */
  async inspect(lockFile: string): Promise<string | undefined> {
    const { markers, options } = this.reading;
    this.seen.add(lockFile);
    if (lockFile.endsWith(RENAME_TEST_SUFFIX)) await this.undoRenameTest(lockFile);
    if (!markers || !lockFile.endsWith(MARKER_SUFFIX)) return undefined;
    const path = lockFile.slice(0, -MARKER_SUFFIX.length);
    const ownerless = this.isFirstScan && options.readLockDeleteOrphanLockFiles;
    const restore = (movedTo: string): Promise<void> => this.undoPreMove(path, tidyPath(movedTo));
    return (await markers.clearIfStale(lockFile, ownerless, restore)) ? undefined : path;
  }

  endScan(): void {
    this.reading.markers?.keepWatching(this.seen);
    for (const path of this.renameTests.keys())
      if (!this.seen.has(path)) this.renameTests.delete(path);
    this.seen = new Set();
    this.isFirstScan = false;
  }

  private async undoPreMove(path: string, movedTo: string): Promise<void> {
    const { preMove, folder } = this.reading;
    // Whoever can drop files in the folder can write a marker too.
    if (!preMove?.mayLeadTo(movedTo)) return;
    await folder.checkLinks(movedTo);
    if ((await folder.files.stat(movedTo))?.kind === 'file') await this.putBack(movedTo, path);
  }

  private async undoRenameTest(lockFile: string): Promise<void> {
    if (!/rename|fileLock/.test(this.reading.options.readLock)) return;
    const since = this.renameTests.get(lockFile) ?? Date.now();
    this.renameTests.set(lockFile, since);
    if (Date.now() - since >= RENAME_TEST_OVER_MS)
      await this.putBack(lockFile, lockFile.slice(0, -RENAME_TEST_SUFFIX.length));
  }

  private async putBack(from: string, path: string): Promise<void> {
    const { folder, endpoint } = this.reading;
    let target = path;
    // A new file may have taken the name since.
    for (let count = 1; !(await folder.files.renameIfAbsent(from, target)); count++)
      target = child(posix.dirname(path), nameOnlyOf(path).replace(/(?=\.[^.]*$)|$/, `-${count}`));
    const message = `A process ended while it worked on ${folder.addressOf(path)}; the file is back as ${nameOnlyOf(target)}.`;
    endpoint.log.write('info', message);
  }
}
