import fs from 'node:fs';
import { sleep } from '../core/awaitable.js';
import { toException } from '../core/java/exceptions.js';
import type { Log } from '../core/log.js';
import type { Project } from './project.js';
import { type Watcher, watchTargets } from './watch.js';

/** How long files must rest before they are taken as saved. */
const QUIET_MS = 20;
/** How long an emptied or vanished file is taken for the first half of a save. */
const SAVE_GRACE_MS = 750;

export interface ReloadSource {
  read(previous: Project): Project;
  /** Loads and swaps. Gives the further files that the routes asked for. */
  apply(project: Project): Promise<Iterable<string>>;
}

/** Watches a project's files, and applies each state in which they come to rest. */
export class Reloader {
  private watcher: Watcher | undefined;
  private watched = '';
  private applied: string;
  private running: Promise<void> | undefined;
  private dirty = false;
  private closed = false;

  constructor(
    private readonly source: ReloadSource,
    private readonly log: Log,
    private project: Project,
    private resources: readonly string[],
  ) {
    this.applied = this.fingerprint(project);
    this.watch();
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.watcher?.close();
  }

  private readonly changed = (): void => {
    this.dirty = true;
    this.running ??= this.work()
      .catch(this.failed)
      .finally(() => {
        this.running = undefined;
        if (this.dirty && !this.closed) this.changed();
      });
  };

  private readonly failed = (error: unknown): void => {
    this.log.write('error', `Watching for changes failed: ${toException(error).message}`);
  };

  private async work(): Promise<void> {
    const project = await this.atRest();
    if (!project || this.closed) return;
    const before = this.resources;
    const stamps = new Map(before.map((file) => [file, stamp(file)]));
    this.resources = [...(await this.source.apply(project))];
    this.project = project;
    // Stamps from before the load, so that a resource saved meanwhile counts as changed.
    this.applied = this.fingerprint(project, (file) => stamps.get(file) ?? stamp(file));
    this.watch();
  }

  /** The project once two looks agree; undefined if it is as it was. */
  private async atRest(): Promise<Project | undefined> {
    const deadline = Date.now() + SAVE_GRACE_MS;
    this.dirty = false;
    for (let last = ''; !this.closed; await sleep(QUIET_MS)) {
      const project = this.source.read(this.project);
      const now = this.fingerprint(project);
      if (now === this.applied) break;
      if (now === last && (Date.now() > deadline || !this.seemsHalfSaved(project))) return project;
      last = now;
    }
    // Data files come and go in watched folders all the time; do not rescan for each.
    await sleep(QUIET_MS);
    return undefined;
  }

  private seemsHalfSaved(next: Project): boolean {
    const filled = ({ files, propertyFiles }: Project): (string | undefined)[] =>
      [...files, ...propertyFiles].filter(({ text }) => text.trim() !== '').map(({ path }) => path);
    const stillFilled = new Set(filled(next));
    const emptied = (file: string): boolean =>
      fs.statSync(file, { throwIfNoEntry: false })?.size === 0;
    return (
      filled(this.project).some((file) => !stillFilled.has(file)) || this.resources.some(emptied)
    );
  }

  private fingerprint({ files, propertyFiles, modules }: Project, stampOf = stamp): string {
    const texts = [...files, ...propertyFiles].map(({ path, text }) => [path, text]);
    return JSON.stringify([
      texts,
      [...modules, ...this.resources].map((file) => [file, stampOf(file)]),
    ]);
  }

  private watch(): void {
    const { folders, paths } = this.project;
    const targets = { folders, paths: [...new Set([...paths, ...this.resources])].sort() };
    if (this.closed || JSON.stringify(targets) === this.watched) return;
    this.watched = JSON.stringify(targets);
    void this.watcher?.close();
    this.watcher = watchTargets(targets, this.changed, this.failed);
  }
}

function stamp(file: string): string {
  try {
    const { mtimeMs, size, ino } = fs.statSync(file);
    return `${mtimeMs} ${size} ${ino}`;
  } catch {
    return 'absent';
  }
}
