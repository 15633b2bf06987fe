import { readFileSync } from 'node:fs';
import { sleep } from '../../core/awaitable.js';
import { LoadError } from '../../core/problems.js';
import type { Folder } from './folder.js';
import type { FoundFile } from './found-file.js';
import { ConnectionFailure, type FileFacts, isSameVersion } from './operations.js';
import type { FileOptions } from './options.js';

export const RENAME_TEST_SUFFIX = '.camelExclusiveReadLock';

/** Whether files are claimed with marker files. Refuses the locks that this kind of folder lacks. */
export function usesMarkers(options: FileOptions, { files, place }: Folder): boolean {
  const { readLock, readLockMarkerFile, preMove } = options;
  if (
    (readLock === 'markerFile' && !files.supportsMarkers) ||
    (readLock === 'fileLock' && place.server)
  ) {
    const message = `This server cannot do readLock=${readLock}. Use preMove, or readLock=idempotent with a shared store.`;
    throw new LoadError('invalid-value', message, { option: 'readLock' });
  }
  if (readLock === 'markerFile' || readLock === 'fileLock') return true;
  if (!files.supportsMarkers || !readLockMarkerFile) return false;
  // On a server, `changed` must work for an account that may only read.
  return (
    preMove !== undefined || readLock === 'rename' || (readLock === 'changed' && !place.server)
  );
}

/** `readLock=changed`: the files that have come to rest. All of them share one wait. */
export async function settledFiles(
  found: readonly FoundFile[],
  options: FileOptions,
  folder: Folder,
  signal: AbortSignal,
): Promise<FoundFile[]> {
  const { readLockMinAge, readLockMinLength, readLockTimeout } = options;
  const interval = options.readLockCheckInterval ?? (folder.place.server ? 5000 : 1000);
  const deadline = readLockTimeout > 0 ? Date.now() + readLockTimeout : Infinity;
  let watched = new Map<FoundFile, FileFacts | undefined>(found.map((file) => [file, undefined]));
  for (;;) {
    const changing = new Map<FoundFile, FileFacts>();
    const settled: FoundFile[] = [];
    for (const [file, before] of watched) {
      const now = await folder.files.stat(file.realPath ?? file.path);
      if (!now || now.size < readLockMinLength) continue;
      const rests =
        readLockMinAge > 0
          ? now.modified < Date.now() - readLockMinAge
          : before !== undefined && isSameVersion(before, now);
      if (rests) settled.push(Object.assign(file, { settled: now }));
      else changing.set(file, now);
    }
    const waits = readLockMinAge <= 0 && changing.size > 0 && Date.now() < deadline;
    if (settled.length > 0 || !waits || signal.aborted) return settled;
    await sleep(interval, signal);
    if (signal.aborted) return [];
    watched = changing;
  }
}

/** `readLock=rename` and `fileLock`: whether another program still holds the file. */
export async function isHeldElsewhere(
  { path, realPath }: FoundFile,
  { readLock }: FileOptions,
  { files }: Folder,
): Promise<boolean> {
  if (readLock === 'fileLock' && !files.mayLockOpenFiles)
    return hasSystemLock((await files.stat(realPath ?? path))?.inode);
  if (!files.mayLockOpenFiles || !/rename|fileLock/.test(readLock)) return false;
  try {
    if (!(await files.rename(path, path + RENAME_TEST_SUFFIX))) return true;
  } catch (error) {
    if (error instanceof ConnectionFailure) throw error;
    return true;
  }
  return !(await files.renameIfAbsent(path + RENAME_TEST_SUFFIX, path));
}

/** Node cannot take a lock of the system, but Linux lists those that others hold. */
function hasSystemLock(inode: number | undefined): boolean {
  if (process.platform !== 'linux' || inode === undefined) return false;
  try {
    return readFileSync('/proc/locks', 'latin1').includes(`:${inode} `);
  } catch {
    return false;
  }
}
