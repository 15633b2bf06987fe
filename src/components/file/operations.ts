import type { Awaitable } from '../../core/awaitable.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { StreamBody } from '../../core/stream-body.js';
import type { HeldBody } from '../../support/bodies/file-body.js';

export type FileKind = 'file' | 'folder' | 'link' | 'other';

export interface FileFacts {
  readonly kind: FileKind;
  readonly size: number;
  /** Milliseconds since the epoch. */
  readonly modified: number;
  readonly inode?: number | undefined;
  /** The permission bits. */
  readonly mode?: number | undefined;
}

export interface FolderEntry {
  readonly name: string;
  readonly kind: FileKind;
  /** Where the listing gives them at no cost. */
  readonly facts?: FileFacts;
}

export interface FileContent extends HeldBody {
  /** As `stat` gave them when reading began. */
  readonly facts: FileFacts;
}

export interface WriteOptions {
  /** `create` is for a name that is new; `append` and `replace` also take one that exists. */
  readonly how: 'create' | 'replace' | 'append';
  readonly mode?: number | undefined;
  readonly modified?: number | undefined;
}

/** A file system, local or remote. Paths have forward slashes. What is missing is a result, not a failure. */
export interface FileOperations {
  /** Its `renameIfAbsent` is atomic and it can `touch`, as marker files need. */
  readonly supportsMarkers: boolean;
  /** A program that has a file open may keep it from being renamed, as on Windows. */
  readonly mayLockOpenFiles: boolean;

  list(folder: string): Awaitable<FolderEntry[] | undefined>;
  /** Does not follow a link. */
  stat(path: string): Awaitable<FileFacts | undefined>;
  realPath(path: string): Awaitable<string | undefined>;
  read(path: string, charset?: string): Awaitable<FileContent | undefined>;
  /** A body that is read only if someone asks for it. */
  peek?(path: string, charset?: string): StreamBody;
  /** False if the folder is missing. */
  write(path: string, chunks: Iterable<Buffer>, options: WriteOptions): Awaitable<boolean>;
  /** Replaces the target. False if the source, or the target's folder, is missing. */
  rename(from: string, to: string): Awaitable<boolean>;
  /** False if the target exists. */
  renameIfAbsent(from: string, to: string): Awaitable<boolean>;
  remove(path: string): Awaitable<void>;
  makeFolders(path: string, mode?: number): Awaitable<void>;
  /** Sets the time of last change to now. */
  touch(path: string): Awaitable<void>;
}

export class FileFailure extends JavaException {
  constructor(message: string, cause?: unknown) {
    super('org.apache.camel.component.file.GenericFileOperationFailedException', message, {
      cause,
    });
  }
}

/** The server is out of reach, so no other file would fare better. */
export class ConnectionFailure extends FileFailure {}

/** The server will not do this for this user. */
export class PermissionFailure extends FileFailure {}

export function isSameVersion(one: FileFacts, other: FileFacts): boolean {
  return one.size === other.size && one.modified === other.modified && one.inode === other.inode;
}
