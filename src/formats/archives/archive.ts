import type { Context } from '../../core/context.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { StreamBody } from '../../core/stream-body.js';
import type { Expansion } from './expansion.js';

export type Content = Buffer | StreamBody;

/** A folder's name ends with a slash. */
export interface Entry {
  readonly name: string;
  readonly content: Content;
}

/** Called for each entry in turn. It gives the function that takes the entry's bytes. */
export type EntrySink = (name: string) => (chunk: Buffer) => void;

export interface ArchiveCodec {
  read(archive: Content, expansion: Expansion, sink: EntrySink): Promise<void>;
  write(entries: readonly Entry[], output: (chunk: Buffer) => void): Promise<void>;
}

/** What differs between zip and tar. */
export interface ArchiveKind {
  readonly title: 'Zip' | 'Tar';
  readonly extension: string;
  /** The header that holds an entry's whole path. */
  readonly entryHeader: string;
  codec(context: Context): Promise<ArchiveCodec>;
}

export const chunksIn = (content: Content): Iterable<Buffer> =>
  Buffer.isBuffer(content) ? [content] : content.chunks();

export const sizeOf = (content: Content): number =>
  Buffer.isBuffer(content) ? content.length : content.size;

export const isFolder = (name: string): boolean => name.endsWith('/');

export const baseName = (name: string): string =>
  name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);

/** The name with forward slashes. Throws if it could leave the folder that it is unpacked in. */
export function safeEntryName(written: string): string {
  const name = written.replaceAll('\\', '/').replace(/^(\.\/)+(?=.)/, '');
  if (name !== '' && !/^\/|^[a-z]:|\0|(^|\/)\.\.(\/|$)/i.test(name)) return name;
  throw new JavaException(
    'java.io.IOException',
    `The archive entry ${JSON.stringify(written)} would lie outside its folder.`,
  );
}

export function corrupted(verb: string, error: unknown): JavaException {
  if (error instanceof JavaException) return error;
  const message = `Unable to ${verb} the file, it may be corrupted: ${(error as Error).message}`;
  return new JavaException('java.lang.IllegalStateException', message, { cause: error });
}
