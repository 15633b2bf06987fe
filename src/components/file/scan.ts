import { posix } from 'node:path';
import { repeat } from '../../core/awaitable.js';
import type { EndpointContext } from '../../core/context.js';
import type { BeanFilter } from './bean-filter.js';
import { type DoneFiles, doneFiles } from './done-files.js';
import { conditionFilter, nameFilter } from './filters.js';
import { below, child, type Folder, nameOnlyOf } from './folder.js';
import type { DoneFile, FoundFile } from './found-file.js';
import { MARKER_SUFFIX } from './markers.js';
import { ConnectionFailure, type FileKind, type FolderEntry } from './operations.js';
import type { FileOptions } from './options.js';
import { RENAME_TEST_SUFFIX } from './read-locks.js';
import { preSorter, type Sorter } from './sorting.js';
import { isTemporary, sweep } from './temporary.js';

interface Item extends FoundFile {
  readonly kind: FileKind;
}

export interface Visitor {
  /** The only name to take, from `fileName`. */
  readonly wanted: string | undefined;
  /** Sees the lock files of a folder before its other files. */
  lockFile(path: string): Promise<void>;
  /** Sees each file that passes the filters. False ends the scan. */
  file(file: FoundFile): Promise<boolean>;
  /** One entry is left out; the scan goes on. */
  problem(path: string, message: string): void;
}

const isLockFile = (name: string): boolean =>
  name.endsWith(MARKER_SUFFIX) || name.endsWith(RENAME_TEST_SUFFIX);

/** Walks an endpoint's folder and applies the filters. */
export class Scanner {
  private readonly acceptsName: ReturnType<typeof nameFilter>;
  private readonly acceptsFile: ReturnType<typeof conditionFilter>;
  private readonly acceptsFolder: ReturnType<typeof conditionFilter>;
  private readonly preSort: Sorter | undefined;
  private readonly done: DoneFiles | undefined;

  /** `archives` are the folders that moves fill, whose files must not be read again. */
  constructor(
    private readonly options: FileOptions,
    private readonly folder: Folder,
    private readonly archives: readonly string[],
    endpoint: EndpointContext,
    private readonly beanAccepts: BeanFilter | undefined,
  ) {
    this.acceptsName = nameFilter(options);
    this.acceptsFile = conditionFilter(options.filterFile, folder, endpoint, options.charset);
    this.acceptsFolder = conditionFilter(options.filterDirectory, folder, endpoint, undefined);
    this.preSort = preSorter(options, folder);
    this.done = doneFiles(options.doneFileName);
  }

  /** False if the folder is missing. */
  async scan(visitor: Visitor): Promise<boolean> {
    const { root, files } = this.folder;
    const entries =
      this.options.useList === false ? await this.lookUp(visitor.wanted) : await files.list(root);
    if (entries) await this.walk(root, '.', entries, 1, visitor);
    return entries !== undefined;
  }

  private async lookUp(name = ''): Promise<FolderEntry[]> {
    const entries: FolderEntry[] = [];
    for (const one of this.done ? [name, this.done.nameFor(name)] : [name]) {
      const facts = await this.folder.files.stat(child(this.folder.root, one));
      if (facts) entries.push({ name: one, kind: facts.kind, facts });
    }
    return entries;
  }

  private async walk(
    path: string,
    relative: string,
    entries: FolderEntry[],
    depth: number,
    visitor: Visitor,
  ): Promise<boolean> {
    const listed: Item[] = [];
    const temporary: FolderEntry[] = [];
    for (const entry of entries) {
      const { name, kind, facts } = entry;
      if (isTemporary(name)) temporary.push(entry);
      else if (kind === 'file' && isLockFile(name))
        await this.alone(child(path, name), visitor, () => visitor.lockFile(child(path, name)));
      else
        listed.push({
          path: child(path, name),
          name: child(relative, name),
          realPath: undefined,
          facts,
          kind,
        });
    }
    if (temporary.length > 0) await sweep(this.folder.files, path, temporary);
    const doneFiles = new Map<string, DoneFile>();
    if (this.done)
      for (const item of listed) doneFiles.set(item.path, { path: item.path, waiting: 0 });

    const items = (this.preSort ? await this.preSort(listed) : listed).values();
    let goesOn = true;
    await repeat(async () => {
      const { value: item } = items.next();
      if (!item) return false;
      const visit = (): Promise<boolean> => this.visit(item, depth, doneFiles, visitor);
      return (goesOn = (await this.alone(item.path, visitor, visit)) ?? true);
    });
    return goesOn;
  }

  private async visit(
    listed: Item,
    depth: number,
    doneFiles: ReadonlyMap<string, DoneFile>,
    visitor: Visitor,
  ): Promise<boolean> {
    const nameOnly = nameOnlyOf(listed.name);
    const mayRead =
      depth >= this.options.minDepth &&
      (visitor.wanted === undefined || visitor.wanted === listed.name) &&
      this.acceptsName(nameOnly, listed.name) &&
      !this.done?.isDoneFile(nameOnly);
    const mayEnter = listed.kind !== 'file' && this.mayEnter(listed, nameOnly, depth);
    if (!mayRead && !mayEnter) return true;
    const item = listed.kind === 'link' ? await this.resolve(listed, visitor) : listed;

    if (item?.kind === 'folder' && mayEnter) {
      if (this.acceptsFolder && !(await this.acceptsFolder(item))) return true;
      if (this.beanAccepts && !(await this.beanAccepts(item))) return true;
      const entries = (await this.folder.files.list(item.path)) ?? [];
      return this.walk(item.path, item.name, entries, depth + 1, visitor);
    }
    if (item?.kind !== 'file' || !mayRead) return true;
    if (this.done) {
      const done = doneFiles.get(child(posix.dirname(item.path), this.done.nameFor(nameOnly)));
      if (!done || done.path === item.path) return true;
      item.done = done;
    }
    if (this.acceptsFile && !(await this.acceptsFile(item))) return true;
    if (this.beanAccepts && !(await this.beanAccepts(item))) return true;
    return visitor.file(item);
  }

  private mayEnter({ path }: Item, nameOnly: string, depth: number): boolean {
    const { recursive, maxDepth = Infinity, includeHiddenDirs } = this.options;
    if (!recursive || depth >= maxDepth) return false;
    if (nameOnly.startsWith('.') && !includeHiddenDirs) return false;
    return !this.archives.some((archive) => path === archive || `/${path}`.endsWith(`/${archive}`));
  }

  private async resolve(link: Item, visitor: Visitor): Promise<Item | undefined> {
    const { folder } = this;
    const realPath = await folder.follow(link.path);
    const facts = realPath === undefined ? undefined : await folder.files.stat(realPath);
    if (realPath === undefined || !facts) {
      const hint = 'With jailStartingDirectory=false, links may lead anywhere.';
      visitor.problem(link.path, `it is a link that is broken or leads out of the folder. ${hint}`);
      return undefined;
    }
    if (facts.kind === 'folder') {
      // A link to a folder within, or above, would bring the same files again.
      const root = (await folder.files.realPath(folder.root)) ?? '';
      const here = (await folder.files.realPath(posix.dirname(link.path))) ?? '';
      const isWithin = below(root, realPath) !== undefined;
      if (isWithin || [root, here].some((one) => one === realPath || below(realPath, one)))
        return undefined;
    }
    return { ...link, realPath, facts, kind: facts.kind };
  }

  private async alone<T>(
    path: string,
    visitor: Visitor,
    work: () => Promise<T>,
  ): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof ConnectionFailure) throw error;
      visitor.problem(path, (error as Error).message);
      return undefined;
    }
  }
}
