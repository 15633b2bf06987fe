import { posix } from 'node:path';
import type { FileEntryWithStats, Stats } from 'ssh2';
import { JavaException } from '../../core/java/exceptions.js';
import type { BodyLimits } from '../../support/bodies/limits.js';
import { Spool } from '../../support/bodies/spool.js';
import {
  type FileContent,
  type FileFacts,
  FileFailure,
  type FileOperations,
  type FolderEntry,
  PermissionFailure,
  type WriteOptions,
} from '../file/operations.js';
import type { Connection } from './connection.js';
import { isOwnEntry } from './server.js';
import type { SftpSession } from './sftp-session.js';
import { download, upload } from './sftp-transfer.js';

const NO_SUCH_FILE = 2;
const PERMISSION_DENIED = 3;
const UNSUPPORTED = 8;

const statusOf = (error: unknown): unknown => (error as { code?: unknown }).code;

/** SFTP has no status for "it exists", nor for a full disk. */
const isVague = (error: unknown): boolean =>
  error instanceof FileFailure && [4, 11].includes(Number(statusOf(error.cause ?? {})));

function factsOf(stats: Stats): FileFacts {
  const { size, mtime, mode } = stats;
  const facts = { size, modified: mtime * 1000 };
  if (stats.isDirectory()) return { ...facts, kind: 'folder' };
  if (stats.isSymbolicLink()) return { ...facts, kind: 'link' };
  // Some servers give no type at all.
  const hasType = (mode & 0o170000) !== 0;
  return {
    ...facts,
    kind: hasType && !stats.isFile() ? 'other' : 'file',
    mode: hasType ? mode & 0o777 : undefined,
  };
}

export class SftpFiles implements FileOperations {
  readonly supportsMarkers = true;
  readonly mayLockOpenFiles = true;

  constructor(
    private readonly connection: Connection<SftpSession>,
    private readonly address: string,
    private readonly limits: BodyLimits,
  ) {}

  async list(folder: string): Promise<FolderEntry[] | undefined> {
    const entries = await this.run('ask', 'list', folder, (session) =>
      session.request<FileEntryWithStats[]>((sftp, done) => sftp.readdir(folder, done)),
    );
    return entries
      ?.filter(({ filename }) => isOwnEntry(filename))
      .map(({ filename, attrs }) => ({
        name: filename,
        kind: factsOf(attrs).kind,
        facts: factsOf(attrs),
      }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  async stat(path: string): Promise<FileFacts | undefined> {
    try {
      const stats = await this.run('ask', 'reach', path, (session) =>
        session.request<Stats>((sftp, done) => sftp.lstat(path, done)),
      );
      return stats && factsOf(stats);
    } catch (error) {
      // A drop box takes files but tells nothing about them.
      if (error instanceof PermissionFailure) return undefined;
      throw error;
    }
  }

  realPath(path: string): Promise<string | undefined> {
    return this.run('ask', 'resolve', path, (session) =>
      session.request<string>((sftp, done) => sftp.realpath(path, done)),
    );
  }

  read(path: string, charset?: string): Promise<FileContent | undefined> {
    return this.run('ask', 'read', path, async (session) => {
      const spool = new Spool(this.limits);
      try {
        const facts = await withHandle(session, path, 'r', async (handle) => {
          const stats = await session.request<Stats>((sftp, done) => sftp.fstat(handle, done));
          await download(session, handle, stats.size, spool);
          return factsOf(stats);
        });
        return { facts, ...spool.finish(charset) };
      } finally {
        spool.discard();
      }
    });
  }

  async write(path: string, chunks: Iterable<Buffer>, options: WriteOptions): Promise<boolean> {
    const { how, mode, modified } = options;
    const written = await this.run(how === 'append' ? 'use' : 'ask', 'write', path, (session) =>
      withHandle(session, path, how === 'append' ? 'a' : 'w', async (handle) => {
        const set = (attributes: object): Promise<void> =>
          session.request((sftp, done) => sftp.fsetstat(handle, attributes, done));
        const { size } =
          how === 'append'
            ? await session.request<Stats>((sftp, done) => sftp.fstat(handle, done))
            : { size: 0 };
        // Servers that store objects have no permissions to set.
        if (mode !== undefined) await set({ mode }).catch(Boolean);
        try {
          await upload(session, handle, chunks, size);
        } catch (error) {
          if (how === 'append') await set({ size }).catch(Boolean);
          throw error;
        }
        if (modified !== undefined) await set({ atime: new Date(), mtime: new Date(modified) });
        return true;
      }),
    );
    return written ?? false;
  }

  async rename(from: string, to: string): Promise<boolean> {
    const replaced = await this.run('use', 'move', from, async (session) => {
      try {
        await session.request((sftp, done) => sftp.ext_openssh_rename(from, to, done));
        return true;
      } catch (error) {
        const lacksIt = statusOf(error) === UNSUPPORTED || /not support/.test(String(error));
        if (lacksIt) return false;
        throw error;
      }
    });
    if (replaced !== false) return replaced ?? false;
    try {
      return await this.plainRename(from, to);
    } catch (error) {
      if (!isVague(error)) throw error;
      if (!(await this.stat(from))) return false;
      if (!(await this.stat(to))) throw error;
      await this.remove(to);
      return this.plainRename(from, to);
    }
  }

  async renameIfAbsent(from: string, to: string): Promise<boolean> {
    // What was in the way may be gone again by the time that we look.
    for (let tries = 3; ; tries--) {
      try {
        if (await this.plainRename(from, to)) return true;
        throw new FileFailure(`Cannot move ${this.address}/${from}: it does not exist.`);
      } catch (error) {
        if (!isVague(error)) throw error;
        if (await this.stat(to)) return false;
        if (tries === 0) throw error;
      }
    }
  }

  async remove(path: string): Promise<void> {
    await this.run('use', 'delete', path, (session) =>
      session.request((sftp, done) => sftp.unlink(path, done)),
    );
  }

  async makeFolders(path: string, mode?: number): Promise<void> {
    if (path === posix.dirname(path) || (await this.stat(path))) return;
    await this.makeFolders(posix.dirname(path), mode);
    try {
      await this.run('use', 'create the folder', path, async (session) => {
        await session.request((sftp, done) => sftp.mkdir(path, done));
        if (mode !== undefined) await session.request((sftp, done) => sftp.chmod(path, mode, done));
      });
    } catch (error) {
      if (!(await this.stat(path))) throw error;
    }
  }

  async touch(path: string): Promise<void> {
    await this.run('ask', 'touch', path, (session) =>
      session.request((sftp, done) => sftp.utimes(path, new Date(), new Date(), done)),
    );
  }

  /** By the protocol, this fails if the target exists. */
  private async plainRename(from: string, to: string): Promise<boolean> {
    const moved = await this.run('use', 'move', from, (session) =>
      session.request((sftp, done) => sftp.rename(from, to, done)).then(() => true),
    );
    return moved ?? false;
  }

  /** Undefined if the file or its folder is missing. */
  private async run<T>(
    how: 'ask' | 'use',
    verb: string,
    path: string,
    work: (session: SftpSession) => Promise<T>,
  ): Promise<T | undefined> {
    if (path.includes('\0')) throw new FileFailure('A file name cannot hold a NUL character.');
    try {
      return await this.connection[how](work);
    } catch (error) {
      if (error instanceof JavaException) throw error;
      const status = statusOf(error);
      if (status === NO_SUCH_FILE) return undefined;
      const { message } = error as Error;
      const reason =
        message === 'Failure' ? 'the server gives no reason; its disk may be full' : message;
      const isRefusal = status === PERMISSION_DENIED || status === UNSUPPORTED;
      const Failure = isRefusal ? PermissionFailure : FileFailure;
      throw new Failure(`Cannot ${verb} ${this.address}/${path}: ${reason}.`, error);
    }
  }
}

async function withHandle<T>(
  session: SftpSession,
  path: string,
  flags: 'r' | 'w' | 'a',
  work: (handle: Buffer) => Promise<T>,
): Promise<T> {
  const handle = await session.request<Buffer>((sftp, done) => sftp.open(path, flags, done));
  const close = (): Promise<void> => session.request((sftp, done) => sftp.close(handle, done));
  let result: T;
  try {
    result = await work(handle);
  } catch (error) {
    await close().catch(Boolean);
    throw error;
  }
  // Some servers store a file only now, so this may still fail the write.
  await close();
  return result;
}
