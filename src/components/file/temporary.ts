import type { FileOperations, FolderEntry } from './operations.js';
import { newToken, ownerOf, TOKEN } from './owner.js';

const PREFIX = '.camelts-';
const SUFFIX = '.tmp';
const ABANDONED_AFTER_MS = 24 * 3_600_000;

/** A hidden name that no other writer uses. */
export function temporaryPath(folder: string): string {
  return `${folder}/${PREFIX}${newToken()}${SUFFIX}`;
}

export function isTemporary(name: string): boolean {
  return name.startsWith(PREFIX) && name.endsWith(SUFFIX);
}

/** Removes the temporary files of processes that have died. A failure to do so harms nothing. */
export async function sweep(
  files: FileOperations,
  folder: string,
  listed?: readonly FolderEntry[],
): Promise<void> {
  try {
    for (const { name } of listed ?? (await files.list(folder)) ?? []) {
      const token = isTemporary(name) ? name.slice(PREFIX.length, -SUFFIX.length) : '';
      if (TOKEN.test(token) && (await isAbandoned(files, `${folder}/${name}`, token)))
        await files.remove(`${folder}/${name}`);
    }
  } catch {
    // A folder may allow writing but not listing.
  }
}

async function isAbandoned(files: FileOperations, path: string, token: string): Promise<boolean> {
  if (ownerOf(token) === 'dead') return true;
  const facts = await files.stat(path);
  return facts !== undefined && Date.now() - facts.modified > ABANDONED_AFTER_MS;
}

/** Cleans up after a failure, without hiding that failure behind another. */
export async function removeQuietly(files: FileOperations, path: string): Promise<void> {
  try {
    await files.remove(path);
  } catch {
    // `sweep` gets it later.
  }
}
