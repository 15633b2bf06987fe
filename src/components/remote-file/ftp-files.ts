import { once } from 'node:events';
import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { TLSSocket } from 'node:tls';
import type { Client, FileInfo } from 'basic-ftp';
import { JavaException } from '../../core/java/exceptions.js';
import type { BodyLimits } from '../../support/bodies/limits.js';
import { Spool } from '../../support/bodies/spool.js';
import { child, nameOnlyOf } from '../file/folder.js';
import {
  ConnectionFailure,
  type FileContent,
  type FileFacts,
  FileFailure,
  type FileOperations,
  type FolderEntry,
  PermissionFailure,
  type WriteOptions,
} from '../file/operations.js';
import type { Connection } from './connection.js';
import { type FtpSession, replyOf } from './ftp-session.js';
import { isOwnEntry } from './server.js';

const CLOSING = 421;
// FTP answers alike for a file that is missing and one that is forbidden.
const UNAVAILABLE = new Set<unknown>([450, 550, 553]);

/** Undefined if the server says no. */
async function ifAllowed<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    const reply = replyOf(error) ?? 0;
    if (reply >= 500 || UNAVAILABLE.has(reply)) return undefined;
    throw error;
  }
}

async function isFolder({ client, home }: FtpSession, path: string): Promise<boolean> {
  if (!(await ifAllowed(client.cd(path)))) return false;
  await client.cd(home);
  return true;
}

/** From within the folder: as an argument its name would be a pattern, and a missing one would look empty. */
async function listing(
  { client, home }: FtpSession,
  folder: string,
): Promise<FileInfo[] | undefined> {
  if (!(await ifAllowed(client.cd(folder)))) return undefined;
  try {
    return (await client.list()).filter(({ name }) => isOwnEntry(name));
  } finally {
    if (!client.closed) await client.cd(home);
  }
}

async function sizeOf(session: FtpSession, path: string): Promise<number | undefined> {
  try {
    return await session.client.size(path);
  } catch (error) {
    if (UNAVAILABLE.has(replyOf(error))) return undefined;
    if ((replyOf(error) ?? 0) < 500) throw error;
    // The server has no SIZE command.
    const entries = await ifAllowed(listing(session, posix.dirname(path)));
    return entries?.find(({ name, isFile }) => isFile && name === nameOnlyOf(path))?.size;
  }
}

async function factsOf(session: FtpSession, path: string): Promise<FileFacts | undefined> {
  const size = await sizeOf(session, path);
  if (size === undefined) return undefined;
  const modified = await ifAllowed(session.client.lastMod(path));
  return { kind: 'file', size, modified: modified?.getTime() ?? 0 };
}

async function setAttributes(client: Client, path: string, options: WriteOptions): Promise<void> {
  const { mode, modified } = options;
  if (mode !== undefined) await client.send(`SITE CHMOD ${mode.toString(8)} ${path}`);
  if (modified === undefined) return;
  const stamp = new Date(modified).toISOString().replace(/\D/g, '').slice(0, 14);
  // vsftpd sets the time with MDTM.
  if (!(await ifAllowed(client.send(`MFMT ${stamp} ${path}`))))
    await client.send(`MDTM ${stamp} ${path}`);
}

/** On a resumed TLS session basic-ftp starts too early, and an empty file would close the socket in mid-handshake. */
async function* afterHandshake(client: Client, chunks: Iterable<Buffer>): AsyncIterable<Buffer> {
  const socket = client.ftp.dataSocket;
  if (socket instanceof TLSSocket && socket.getFinished() === undefined)
    await once(socket, 'secureConnect');
  yield* chunks;
}

/** The server resolves links itself, and `stat` sees only files. */
export class FtpFiles implements FileOperations {
  readonly supportsMarkers = false;
  readonly mayLockOpenFiles = true;

  constructor(
    private readonly connection: Connection<FtpSession>,
    private readonly address: string,
    private readonly limits: BodyLimits,
  ) {}

  list(folder: string): Promise<FolderEntry[] | undefined> {
    return this.run('ask', 'list', [folder], async (session) => {
      const infos = await listing(session, folder);
      if (!infos) return undefined;
      const entries: FolderEntry[] = [];
      for (const { name, isDirectory, isSymbolicLink } of infos) {
        const isFile =
          !isSymbolicLink || (await sizeOf(session, child(folder, name))) !== undefined;
        entries.push({ name, kind: isDirectory ? 'folder' : isFile ? 'file' : 'other' });
      }
      return entries;
    });
  }

  stat(path: string): Promise<FileFacts | undefined> {
    return this.run('ask', 'reach', [path], (session) => factsOf(session, path));
  }

  realPath(path: string): string {
    return path;
  }

  read(path: string, charset?: string): Promise<FileContent | undefined> {
    return this.run('ask', 'read', [path], async (session) => {
      const known = await factsOf(session, path);
      const spool = new Spool(this.limits);
      try {
        await session.client.downloadTo(spool.writable(), path);
        if (known && spool.size < known.size)
          throw new FileFailure(
            `Only ${spool.size} of the ${known.size} bytes of ${path} arrived.`,
          );
        const facts = known ?? { kind: 'file', size: spool.size, modified: 0 };
        return { facts, ...spool.finish(charset) };
      } catch (error) {
        if (UNAVAILABLE.has(replyOf(error)) && (await sizeOf(session, path)) === undefined)
          return undefined;
        throw error;
      } finally {
        spool.discard();
      }
    });
  }

  write(path: string, chunks: Iterable<Buffer>, options: WriteOptions): Promise<boolean> {
    const appends = options.how === 'append';
    return this.run(appends ? 'use' : 'ask', 'write', [path], async (session) => {
      const source = Readable.from(afterHandshake(session.client, chunks), { objectMode: false });
      try {
        await session.client[appends ? 'appendFrom' : 'uploadFrom'](source, path);
      } catch (error) {
        if (UNAVAILABLE.has(replyOf(error)) && !(await isFolder(session, posix.dirname(path))))
          return false;
        throw error;
      } finally {
        source.destroy();
      }
      await setAttributes(session.client, path, options);
      return true;
    });
  }

  rename(from: string, to: string): Promise<boolean> {
    return this.run('use', 'move', [from, to], async (session) => {
      const { client } = session;
      let mayRename = false;
      try {
        await client.send(`RNFR ${from}`);
        mayRename = true;
        await client.send(`RNTO ${to}`);
      } catch (error) {
        if (!UNAVAILABLE.has(replyOf(error))) throw error;
        if ((await sizeOf(session, from)) === undefined) return false;
        if (mayRename && !(await isFolder(session, posix.dirname(to)))) return false;
        // Servers on Windows do not replace a file.
        if (!mayRename || (await sizeOf(session, to)) === undefined) throw error;
        await client.remove(to);
        await client.rename(from, to);
      }
      return true;
    });
  }

  /** FTP cannot do this in one step. */
  async renameIfAbsent(from: string, to: string): Promise<boolean> {
    if (await this.stat(to)) return false;
    if (await this.rename(from, to)) return true;
    throw new FileFailure(`Cannot move ${this.address}/${from}: it does not exist.`);
  }

  remove(path: string): Promise<void> {
    return this.run('use', 'delete', [path], async (session) => {
      try {
        await session.client.remove(path);
      } catch (error) {
        if (!UNAVAILABLE.has(replyOf(error)) || (await sizeOf(session, path)) !== undefined)
          throw error;
      }
    });
  }

  makeFolders(path: string, mode?: number): Promise<void> {
    async function make(session: FtpSession, folder: string): Promise<void> {
      if (folder === posix.dirname(folder) || (await isFolder(session, folder))) return;
      await make(session, posix.dirname(folder));
      try {
        await session.client.send(`MKD ${folder}`);
      } catch (error) {
        if (replyOf(error) === undefined || !(await isFolder(session, folder))) throw error;
      }
      await setAttributes(session.client, folder, { how: 'create', mode });
    }
    return this.run('ask', 'create the folder', [path], (session) => make(session, path));
  }

  touch(path: string): Promise<void> {
    return this.run('ask', 'touch', [path], ({ client }) =>
      setAttributes(client, path, { how: 'append', modified: Date.now() }),
    );
  }

  private run<T>(
    how: 'ask' | 'use',
    verb: string,
    paths: readonly string[],
    work: (session: FtpSession) => Promise<T>,
  ): Promise<T> {
    // A line break would end the command, and what follows would be another.
    const unsafe = paths.find((path) => /[\r\n\0]/.test(path));
    if (unsafe !== undefined)
      throw new FileFailure(
        `Cannot use the name ${JSON.stringify(unsafe)}: it holds a line break.`,
      );
    return this.connection[how](async (session) => {
      try {
        return await work(session);
      } catch (error) {
        if (error instanceof JavaException) throw error;
        const reply = replyOf(error);
        const { message } = error as Error;
        if (reply === undefined || reply === CLOSING || session.closed) {
          session.close();
          throw new ConnectionFailure(`No connection to ${this.address}: ${message}`, error);
        }
        const Failure = UNAVAILABLE.has(reply) || reply === 502 ? PermissionFailure : FileFailure;
        throw new Failure(`Cannot ${verb} ${this.address}/${paths[0]}: ${message}`, error);
      }
    });
  }
}
