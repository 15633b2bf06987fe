import type { Awaitable } from '../../../core/awaitable.js';

/** Runs the work of each key in turn. Work that never waits takes no lock. */
export class KeyLocks {
  private readonly last = new Map<string, Promise<unknown>>();

  run(key: string, work: () => Awaitable<void>): Awaitable<void> {
    const earlier = this.last.get(key);
    const result = earlier ? earlier.then(work) : work();
    if (result === undefined) return undefined;
    const release = (): void => {
      if (this.last.get(key) === ended) this.last.delete(key);
    };
    const ended = result.then(release, release);
    this.last.set(key, ended);
    return result;
  }
}
