import type { Awaitable } from '../core/awaitable.js';
import type { Placeholders } from '../dsl/placeholders.js';
import { Problems } from '../dsl/problems.js';
import { partReaders } from '../dsl/read-parts.js';
import { Reader } from '../dsl/reader.js';
import type { Host } from './host.js';
import { InFlight } from './in-flight.js';
import { Lifetime } from './services.js';

/** The state of one compilation: of all route files, or later of one dynamic endpoint. */
export class Load {
  readonly problems = new Problems();
  readonly lifetime: Lifetime;
  readonly inFlight: InFlight;
  readonly locals: Map<string, unknown>;
  /** The files that were read, or looked for, beside the route files. */
  readonly resourcePaths: Set<string>;
  /** The parts that have been compiled, so that a faulty step's others can be checked too. */
  readonly compiled = new WeakSet<object>();
  readonly afterCompile: (() => void)[] = [];
  /** Something could not compile for a reason that is only a warning, so the routes cannot run. */
  incomplete = false;
  private readonly pending: Promise<unknown>[] = [];
  private readonly counters = new Map<string, number>();

  constructor(
    readonly host: Host,
    readonly checkOnly: boolean,
    /** For a dynamic endpoint: the load of its route. */
    readonly parent?: Load,
  ) {
    this.lifetime = new Lifetime(host.sharedServices, host.log);
    this.inFlight = parent?.inFlight ?? new InFlight(host.exchanges);
    this.locals = parent?.locals ?? new Map<string, unknown>();
    this.resourcePaths = parent?.resourcePaths ?? new Set();
  }

  reader(placeholders: Placeholders): Reader {
    const { registry, log } = this.host;
    const addSecret = (value: string): void => {
      if (!this.parent) log.addSecret(value);
    };
    return new Reader(registry, this.problems, placeholders, addSecret, partReaders);
  }

  /** `route1`, `setBody3`: the ids that Camel gives to whatever has none. */
  nextId(name: string): string {
    const count = (this.counters.get(name) ?? 0) + 1;
    this.counters.set(name, count);
    return `${name}${count}`;
  }

  /** Makes the load wait for work that never rejects. */
  waitFor(work: Awaitable<unknown>): void {
    if (work instanceof Promise) this.pending.push(work);
  }

  async settle(): Promise<void> {
    while (this.pending.length > 0) await Promise.all(this.pending.splice(0));
  }

  async finish(): Promise<void> {
    await this.settle();
    while (this.afterCompile.length > 0) {
      for (const check of this.afterCompile.splice(0)) check();
      await this.settle();
    }
  }
}
