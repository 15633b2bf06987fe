import { MemoryGroups } from './memory-groups.js';
import { Recent } from './recent.js';
import type { Cache, ClaimResult, Groups, Keys, Lease, StateStore } from './store.js';

/** Keys whose claims only this process needs to know. */
export abstract class LocalKeys implements Keys {
  private readonly claimed = new Set<string>();

  abstract isConfirmed(key: string): boolean;
  protected abstract remember(key: string): void;
  protected abstract remove(key: string): void;

  claim(key: string): ClaimResult {
    if (this.isConfirmed(key)) return 'confirmed';
    if (this.claimed.has(key)) return 'busy';
    this.claimed.add(key);
    return 'claimed';
  }

  confirm(key: string): void {
    this.release(key);
    this.remember(key);
  }

  release(key: string): void {
    this.claimed.delete(key);
  }

  forget(key: string): void {
    this.release(key);
    this.remove(key);
  }
}

export class MemoryKeys extends LocalKeys {
  private readonly confirmed: Recent<true>;

  constructor(capacity: number) {
    super();
    this.confirmed = new Recent(capacity);
  }

  isConfirmed(key: string): boolean {
    return this.confirmed.get(key) ?? false;
  }

  protected remember(key: string): void {
    this.confirmed.set(key, true);
  }

  protected remove(key: string): void {
    this.confirmed.delete(key);
  }
}

function memoryCache(capacity: number): Cache {
  const entries = new Recent<{ value: unknown; expires: number }>(capacity);
  return {
    get(key) {
      const entry = entries.get(key);
      if (!entry || entry.expires > Date.now()) return entry?.value;
      entries.delete(key);
      return undefined;
    },
    set(key, value, timeToLive = Infinity) {
      entries.set(key, { value, expires: Date.now() + timeToLive });
    },
    remove(key) {
      entries.delete(key);
    },
  };
}

/** Keeps values as they are, and never waits. */
export class MemoryStore implements StateStore {
  readonly description = 'memory';
  readonly shared = false;
  readonly problem = undefined;
  private readonly spaces = new Map<string, unknown>();

  constructor(private readonly limits: { entries: number; messages: number }) {}

  keys(name: string, capacity = this.limits.entries): Keys {
    return this.space(`keys:${name}`, () => new MemoryKeys(capacity));
  }

  cache(name: string): Cache {
    return this.space(`cache:${name}`, () => memoryCache(this.limits.entries));
  }

  lease(): Lease {
    return { acquire: () => true, release: () => undefined };
  }

  groups(name: string): Groups {
    return this.space(`groups:${name}`, () => new MemoryGroups(this.limits.messages));
  }

  stranded(): [] {
    return [];
  }

  private space<T>(name: string, create: () => T): T {
    if (!this.spaces.has(name)) this.spaces.set(name, create());
    return this.spaces.get(name) as T;
  }
}
