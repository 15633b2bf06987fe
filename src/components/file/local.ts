import fs from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { type Awaitable, repeat } from '../../core/awaitable.js';
import { readAt, writeAll } from '../../support/bodies/descriptors.js';
import { FileBody } from '../../support/bodies/file-body.js';
import type { BodyLimits } from '../../support/bodies/limits.js';
import { codeOf, localFailure } from './local-failure.js';
import type {
  FileContent,
  FileFacts,
  FileKind,
  FileOperations,
  FolderEntry,
  WriteOptions,
} from './operations.js';
import { temporaryPath } from './temporary.js';

const { O_RDONLY, O_WRONLY, O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_NOFOLLOW, O_NONBLOCK } =
  fs.constants;
// Links are checked and resolved beforehand, so one that turns up here was slipped in since.
const READ = O_RDONLY | O_NOFOLLOW | O_NONBLOCK;
const WRITE = O_WRONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK;
const WRITE_FLAGS = { create: WRITE | O_EXCL, replace: WRITE | O_TRUNC, append: WRITE | O_APPEND };
const NOT_SUPPORTED = new Set<unknown>(['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EXDEV']);

export interface LocalOptions {
  readonly forceWrites: boolean;
  readonly renameUsingCopy: boolean;
  readonly copyAndDeleteOnRenameFail: boolean;
}

function kindOf(entry: fs.Dirent | fs.Stats): FileKind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'other';
}

function factsOf(stats: fs.Stats): FileFacts {
  const { size, mtimeMs, ino, mode } = stats;
  return { kind: kindOf(stats), size, modified: mtimeMs, inode: ino, mode: mode & 0o777 };
}

function unlessMissing<T>(verb: string, path: string, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw localFailure(`${verb} ${path}`, error);
  }
}

async function flush(path: string): Promise<void> {
  const handle = await fs.promises.open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

/** This machine's files. Calls are synchronous: for small files the thread pool costs more than they do. */
export class LocalFiles implements FileOperations {
  readonly supportsMarkers = true;
  readonly mayLockOpenFiles = process.platform === 'win32';

  constructor(
    private readonly options: LocalOptions,
    private readonly limits: BodyLimits,
  ) {}

  list(folder: string): FolderEntry[] | undefined {
    const entries = unlessMissing('list', folder, () =>
      fs.readdirSync(folder, { withFileTypes: true }),
    );
    return entries?.map((entry) => ({ name: entry.name, kind: kindOf(entry) }));
  }

  stat(path: string): FileFacts | undefined {
    const stats = unlessMissing('reach', path, () => fs.lstatSync(path, { throwIfNoEntry: false }));
    return stats && factsOf(stats);
  }

  realPath(path: string): string | undefined {
    const real = unlessMissing('resolve', path, () => fs.realpathSync.native(path));
    return process.platform === 'win32' ? real?.replaceAll('\\', '/') : real;
  }

  read(path: string, charset?: string): FileContent | undefined {
    const descriptor = unlessMissing('read', path, () => fs.openSync(path, READ));
    if (descriptor === undefined) return undefined;
    let handedOver = false;
    try {
      const facts = factsOf(fs.fstatSync(descriptor));
      if (facts.kind !== 'file') return undefined;
      if (facts.size <= this.limits.spoolThreshold)
        return { facts, body: readAt(descriptor, 0, facts.size), release: () => undefined };
      handedOver = true;
      return { facts, ...FileBody.overDescriptor(descriptor, facts.size, this.limits, charset) };
    } catch (error) {
      throw localFailure(`read ${path}`, error);
    } finally {
      if (!handedOver) fs.closeSync(descriptor);
    }
  }

  peek(path: string, charset?: string): FileBody {
    return FileBody.atPath(path, this.limits, charset);
  }

  async write(path: string, chunks: Iterable<Buffer>, options: WriteOptions): Promise<boolean> {
    const { how, mode, modified } = options;
    const descriptor = unlessMissing('write', path, () =>
      fs.openSync(path, WRITE_FLAGS[how], mode),
    );
    if (descriptor === undefined) return false;
    const sizeBefore = how === 'append' ? fs.fstatSync(descriptor).size : undefined;
    try {
      const waiting = writeChunks(descriptor, chunks);
      if (waiting) await waiting;
      if (mode !== undefined) setMode(descriptor, mode);
      if (modified !== undefined) fs.futimesSync(descriptor, new Date(), new Date(modified));
      if (this.options.forceWrites) await promisify(fs.fsync)(descriptor);
      return true;
    } catch (error) {
      // Half a record would spoil the next one too.
      if (sizeBefore !== undefined)
        await promisify(fs.ftruncate)(descriptor, sizeBefore).catch(Boolean);
      throw localFailure(`write ${path}`, error);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  rename(from: string, to: string): Awaitable<boolean> {
    const { renameUsingCopy, copyAndDeleteOnRenameFail, forceWrites } = this.options;
    if (renameUsingCopy && dirname(from) !== dirname(to)) return this.copyAndDelete(from, to);
    try {
      fs.renameSync(from, to);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return false;
      if (codeOf(error) === 'EXDEV' && copyAndDeleteOnRenameFail)
        return this.copyAndDelete(from, to);
      throw localFailure(`move ${from} to ${to}`, error);
    }
    // Not every system can flush a folder.
    return forceWrites
      ? flush(dirname(to))
          .catch(Boolean)
          .then(() => true)
      : true;
  }

  renameIfAbsent(from: string, to: string): Awaitable<boolean> {
    try {
      fs.linkSync(from, to);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      if (!NOT_SUPPORTED.has(codeOf(error))) throw localFailure(`move ${from} to ${to}`, error);
      return this.reserve(to) && this.rename(from, to);
    }
    this.remove(from);
    return true;
  }

  remove(path: string): void {
    unlessMissing('delete', path, () => fs.unlinkSync(path));
  }

  makeFolders(path: string, mode?: number): void {
    try {
      const first = fs.mkdirSync(path, { recursive: true });
      if (first === undefined || mode === undefined) return;
      for (let made = path; made.length >= first.length; made = dirname(made))
        fs.chmodSync(made, mode);
    } catch (error) {
      throw localFailure(`create the folder ${path}`, error);
    }
  }

  touch(path: string): void {
    const now = new Date();
    unlessMissing('touch', path, () => fs.utimesSync(path, now, now));
  }

  /** Where there are no hard links, an empty file holds the name for a moment. */
  private reserve(path: string): boolean {
    try {
      fs.closeSync(fs.openSync(path, WRITE_FLAGS.create));
      return true;
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      throw localFailure(`write ${path}`, error);
    }
  }

  /** The copy is whole and on disk before the source goes. */
  private async copyAndDelete(from: string, to: string): Promise<boolean> {
    const copy = temporaryPath(dirname(to));
    try {
      const { atime, mtime } = fs.statSync(from);
      await fs.promises.copyFile(from, copy, fs.constants.COPYFILE_EXCL);
      fs.utimesSync(copy, atime, mtime);
      await flush(copy);
      fs.renameSync(copy, to);
    } catch (error) {
      this.remove(copy);
      if (codeOf(error) === 'ENOENT') return false;
      throw localFailure(`move ${from} to ${to}`, error);
    }
    this.remove(from);
    return true;
  }
}

function writeChunks(descriptor: number, chunks: Iterable<Buffer>): Awaitable<void> {
  if (Array.isArray(chunks) && chunks.length === 1)
    return writeAll(descriptor, chunks[0] as Buffer);
  const pieces = chunks[Symbol.iterator]();
  return repeat(() => {
    const piece = pieces.next();
    if (!piece.done) writeAll(descriptor, piece.value);
    return !piece.done;
  });
}

/** Opening applies the umask; this does not. Some file shares have no permissions to set. */
function setMode(descriptor: number, mode: number): void {
  try {
    fs.fchmodSync(descriptor, mode);
  } catch (error) {
    if (!NOT_SUPPORTED.has(codeOf(error))) throw error;
  }
}
