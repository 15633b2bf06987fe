import { posix } from 'node:path';
import type { Headers } from '../../core/headers.js';
import { JavaException } from '../../core/java/exceptions.js';
import { FileFailure, type FileFacts, type FileOperations } from './operations.js';

export function isAbsolute(path: string): boolean {
  return path.startsWith('/') || /^[a-z]:\//i.test(path);
}

/** Forward slashes, with no `.` parts and no slash at the end. */
export function tidyPath(path: string): string {
  return posix.normalize(path.replaceAll('\\', '/')).replace(/(?<=.)\/$/, '');
}

/** The part of a tidy path below a folder; undefined if it lies elsewhere. */
export function below(folder: string, path: string): string | undefined {
  if (folder === '.') return isAbsolute(path) || /^\.\.(\/|$)|^\.$/.test(path) ? undefined : path;
  const slash = folder.endsWith('/') ? folder.length - 1 : folder.length;
  const rest = path[slash] === '/' && path.startsWith(folder) ? path.slice(slash + 1) : '';
  return rest === '' || rest === '..' || rest.startsWith('../') ? undefined : rest;
}

export function child(folder: string, name: string): string {
  if (folder === '.') return name;
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export const nameOnlyOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export interface FolderPlace {
  /** The path that operations use. */
  readonly root: string;
  /** The path as the endpoint has it, which headers show. */
  readonly written: string;
  /** Names and links may not lead out of it. */
  readonly jailed: boolean;
  /** For a remote folder: the host, and the URI up to the path, without credentials. */
  readonly server?: { readonly host: string; readonly address: string };
}

/** An endpoint's folder. */
export class Folder {
  readonly root: string;
  /** Names it in the log. */
  readonly label: string;

  constructor(
    readonly files: FileOperations,
    readonly place: FolderPlace,
  ) {
    this.root = place.root;
    this.label = this.addressOf(place.root);
  }

  /** Tells a file from those on other servers. */
  addressOf(path: string): string {
    return this.place.server ? `${this.place.server.address}/${path}` : path;
  }

  /** A path as headers show it. */
  shown(path: string): string {
    const { written } = this.place;
    if (written === this.root) return path;
    const relative = below(this.root, path);
    if (relative !== undefined) return child(written, relative);
    return path === this.root ? written : posix.join(written, posix.relative(this.root, path));
  }

  refuse(name: string, how = 'it leads'): never {
    throw new JavaException(
      'java.lang.IllegalArgumentException',
      `Cannot use the file name ${JSON.stringify(name)}: ${how} out of ${this.label}.`,
    );
  }

  /** Where a link leads; undefined if nowhere, or out of a jailed folder. */
  async follow(link: string): Promise<string | undefined> {
    const real = await this.files.realPath(link);
    if (real === undefined || !this.place.jailed) return real;
    const root = (await this.files.realPath(this.root)) ?? this.root;
    return real === root || below(root, real) !== undefined ? real : undefined;
  }

  /** Refuses a path below this folder if one of the folders on the way is a link that leaves it. */
  async checkLinks(path: string): Promise<void> {
    const relative = below(this.root, path);
    if (!this.place.jailed || !relative?.includes('/')) return;
    let folder = this.root;
    for (const part of relative.split('/').slice(0, -1)) {
      folder = child(folder, part);
      const facts = await this.files.stat(folder);
      if (!facts) return;
      if (facts.kind === 'link' && (await this.follow(folder)) === undefined)
        this.refuse(relative, `the link ${nameOnlyOf(folder)} leads`);
    }
  }

  /** Moves a file, and creates the folder that it goes to. False if the file is gone. */
  async move(from: string, to: string): Promise<boolean> {
    await this.checkLinks(to);
    if (await this.files.rename(from, to)) return true;
    if (!(await this.files.stat(from))) return false;
    await this.files.makeFolders(posix.dirname(to));
    if (await this.files.rename(from, to)) return true;
    if (!(await this.files.stat(from))) return false;
    throw new FileFailure(`Cannot move ${this.addressOf(from)} to ${to}: the folder is missing.`);
  }

  /** Sets the headers of a consumed file, which the file language reads too. */
  describe(headers: Headers, path: string, name: string, facts: FileFacts | undefined): void {
    const { written, server } = this.place;
    const shown = this.shown(path);
    const relative = below(this.root, path) ?? posix.relative(this.root, path);
    headers.setByKey('camelfileabsolute', 'CamelFileAbsolute', isAbsolute(written));
    headers.setByKey('camelfileabsolutepath', 'CamelFileAbsolutePath', path);
    if (server) headers.setByKey('camelfilehost', 'CamelFileHost', server.host);
    if (facts) {
      const modified = Math.floor(facts.modified);
      headers.setByKey('camelfilelastmodified', 'CamelFileLastModified', modified);
      headers.setByKey('camelfilelength', 'CamelFileLength', facts.size);
      headers.setByKey('camelmessagetimestamp', 'CamelMessageTimestamp', modified);
    }
    headers.setByKey('camelfilename', 'CamelFileName', name);
    headers.setByKey('camelfilenameconsumed', 'CamelFileNameConsumed', name);
    headers.setByKey('camelfilenameonly', 'CamelFileNameOnly', nameOnlyOf(path));
    headers.setByKey('camelfileparent', 'CamelFileParent', posix.dirname(shown));
    headers.setByKey('camelfilepath', 'CamelFilePath', shown);
    headers.setByKey('camelfilerelativepath', 'CamelFileRelativePath', relative);
  }
}
