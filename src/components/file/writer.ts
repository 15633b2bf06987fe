import { posix } from 'node:path';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import type { Expression } from '../../core/processor.js';
import { below, child, type Folder, nameOnlyOf, tidyPath } from './folder.js';
import { compileMove, type Move } from './moves.js';
import { FileFailure, PermissionFailure, type WriteOptions } from './operations.js';
import type { FileOptions } from './options.js';
import { removeQuietly, sweep, temporaryPath } from './temporary.js';

const MOST_SWEPT_FOLDERS = 10_000;

interface Job {
  readonly exchange: Exchange;
  readonly target: string;
  readonly chunks: Iterable<Buffer>;
  readonly mode: number | undefined;
  readonly modified: number | undefined;
}

const modeOf = (digits: string | undefined): number | undefined =>
  digits === undefined ? undefined : parseInt(digits.slice(-3), 8);

/** Puts content under a name, so that a reader finds the old file or the whole new one. */
export class Writer {
  private readonly tempFileName: Expression<string | null> | undefined;
  private readonly moveExisting: Move | undefined;
  private readonly swept: Set<string>;
  /** The server has refused a temporary name, but has taken the real one. */
  private writesInPlace = false;

  constructor(
    private readonly options: FileOptions,
    private readonly folder: Folder,
    private readonly endpoint: EndpointContext,
  ) {
    const { fileExist, moveExisting, tempFileName, tempPrefix } = options;
    if ((fileExist === 'Move') !== (moveExisting !== undefined)) {
      const message = 'fileExist=Move and moveExisting are set together.';
      throw new LoadError('invalid-value', message, { option: 'fileExist' });
    }
    if (fileExist === 'Append' && (tempFileName ?? tempPrefix) !== undefined) {
      const message = 'fileExist=Append cannot write under a temporary name.';
      throw new LoadError('invalid-value', message, { option: 'fileExist' });
    }
    this.tempFileName = tempFileName && endpoint.text(tempFileName);
    this.moveExisting = moveExisting && compileMove(moveExisting, folder, endpoint);
    this.swept = endpoint.shared('swept folders', () => ({ all: new Set<string>() })).all;
  }

  /** False if `fileExist=Ignore` left the file that was there. */
  async write(exchange: Exchange, path: string, chunks: Iterable<Buffer>): Promise<boolean> {
    const { folder, options } = this;
    const { fileExist } = options;
    if (posix.dirname(path) !== folder.root) await folder.checkLinks(path);
    let target = path;
    let existing = fileExist === 'TryRename' ? undefined : await folder.files.stat(path);
    if (existing && (fileExist === 'Fail' || fileExist === 'Ignore')) return this.exists(path);
    if (existing?.kind === 'link') {
      target =
        (await folder.follow(path)) ??
        folder.refuse(nameOnlyOf(path), 'it is a link that leads nowhere or');
      existing = await folder.files.stat(target);
    }
    if (existing?.kind === 'folder')
      throw new FileFailure(`Cannot write ${folder.addressOf(path)}: it is a folder.`);

    // A device or a pipe must not be replaced by a file.
    const inPlace = fileExist === 'Append' || existing?.kind === 'other';
    const mode = modeOf(options.chmod) ?? (inPlace ? undefined : existing?.mode);
    const job = { exchange, target, chunks, mode, modified: this.timeFor(exchange) };
    if (!inPlace) return this.replace(job);
    await this.put(target, job, 'append');
    return true;
  }

  /** Writes a done file or a checksum. */
  async writeCompanion(exchange: Exchange, target: string, text: string): Promise<void> {
    const { files } = this.folder;
    const chunks = text === '' ? [] : [Buffer.from(text)];
    const job = { exchange, target, chunks, mode: modeOf(this.options.chmod), modified: undefined };
    if (text === '' || this.writesInPlace) {
      await files.remove(target);
      return this.put(target, job, 'replace');
    }
    const draft = temporaryPath(posix.dirname(target));
    await this.put(draft, job, 'create');
    await files.rename(draft, target);
  }

  private async replace(job: Job): Promise<boolean> {
    const { target } = job;
    const choosesDraft = this.tempFileName !== undefined || Boolean(this.options.tempPrefix);
    const chosen = choosesDraft ? await this.chosenDraft(job) : undefined;
    if (chosen === target || this.writesInPlace) return this.overwrite(job);
    const parent = posix.dirname(target);
    if (chosen === undefined && !this.swept.has(this.folder.addressOf(parent)))
      await this.tidy(parent);
    const draft = chosen ?? temporaryPath(parent);
    try {
      await this.put(draft, job, chosen === undefined ? 'create' : 'replace');
      if (await this.publish(draft, job)) return true;
    } catch (error) {
      await removeQuietly(this.folder.files, draft);
      if (chosen !== undefined || !(error instanceof PermissionFailure)) throw error;
      await this.overwrite(job);
      this.writesInPlace = true;
      const message = `${this.folder.label} refuses temporary names, so files appear there while they are written.`;
      this.endpoint.log.write('warn', message);
      return true;
    }
    await removeQuietly(this.folder.files, draft);
    return this.exists(target);
  }

  private async overwrite(job: Job): Promise<true> {
    await this.makeRoom(job);
    await this.put(job.target, job, 'replace');
    return true;
  }

  /** False if another writer has taken a name that must not be replaced. */
  private async publish(draft: string, job: Job): Promise<boolean> {
    const { folder, options } = this;
    if (options.fileExist === 'Fail' || options.fileExist === 'Ignore') {
      if (posix.dirname(draft) !== posix.dirname(job.target)) await this.makeFolderFor(job.target);
      return folder.files.renameIfAbsent(draft, job.target);
    }
    if (this.moveExisting) await this.makeRoom(job);
    if ((await folder.files.rename(draft, job.target)) || (await folder.move(draft, job.target)))
      return true;
    throw new FileFailure(`Cannot write ${folder.addressOf(job.target)}: ${draft} was taken away.`);
  }

  private async makeRoom({ exchange, target }: Job): Promise<void> {
    const { folder, moveExisting, options } = this;
    const facts = moveExisting && (await folder.files.stat(target));
    if (!facts) return;
    const described = (): Exchange => {
      const copy = exchange.copy();
      folder.describe(copy.headers, target, nameOnlyOf(target), facts);
      return copy;
    };
    const to = await moveExisting.target(target, described, posix.dirname(target));
    if (!options.eagerDeleteTargetFile && (await folder.files.stat(to)))
      throw new FileFailure(`Cannot move the existing ${target} to ${to}, which exists too.`);
    await folder.move(target, to);
  }

  private async chosenDraft({ exchange, target }: Job): Promise<string> {
    const { tempFileName, folder } = this;
    const { tempPrefix } = this.options;
    const nameOnly = nameOnlyOf(target);
    const copy = exchange.copy();
    copy.headers.set('CamelFileName', nameOnly);
    copy.headers.set('CamelFileNameOnly', nameOnly);
    const name = tempFileName ? ((await tempFileName(copy)) ?? '') : `${tempPrefix}${nameOnly}`;
    const draft = tidyPath(child(posix.dirname(target), name));
    const isAuthorsChoice = (
      tempPrefix ?? String(this.options.tempFileName?.options.expression)
    ).includes('..');
    const mayLeave = !folder.place.jailed || (isAuthorsChoice && !this.endpoint.dynamic);
    if (!mayLeave && below(folder.root, draft) === undefined) folder.refuse(name);
    await folder.checkLinks(draft);
    return draft;
  }

  private async put(path: string, job: Job, how: WriteOptions['how']): Promise<void> {
    const { files } = this.folder;
    const options = { how, mode: job.mode, modified: job.modified };
    try {
      if (await files.write(path, job.chunks, options)) return;
      await this.makeFolderFor(path);
      if (await files.write(path, job.chunks, options)) return;
    } catch (error) {
      // Whoever reads the log knows the file by its real name.
      if (error instanceof FileFailure)
        error.message = error.message.replace(path, () => job.target);
      throw error;
    }
    const parent = this.folder.addressOf(posix.dirname(path));
    throw new FileFailure(
      `Cannot write ${nameOnlyOf(job.target)}: the folder ${parent} does not exist.`,
    );
  }

  private async makeFolderFor(path: string): Promise<void> {
    const { autoCreate, chmodDirectory } = this.options;
    if (autoCreate)
      await this.folder.files.makeFolders(posix.dirname(path), modeOf(chmodDirectory));
  }

  private async tidy(parent: string): Promise<void> {
    if (this.swept.size >= MOST_SWEPT_FOLDERS) this.swept.clear();
    this.swept.add(this.folder.addressOf(parent));
    await sweep(this.folder.files, parent);
  }

  private exists(path: string): false {
    if (this.options.fileExist === 'Ignore') return false;
    throw new FileFailure(`File already exist: ${this.folder.shown(path)}. Cannot write new file.`);
  }

  private timeFor({ headers }: Exchange): number | undefined {
    if (!this.options.keepLastModified) return undefined;
    const time = Number(headers.get('CamelFileLastModified') ?? NaN);
    return Number.isFinite(time) ? time : undefined;
  }
}
