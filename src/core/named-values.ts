const STRIDE = 3;
const LONGEST_SCAN = 32 * STRIDE;
const MOST_PENDING = 4;

/** A write that has not reached the slots yet. */
interface Pending {
  readonly key: string;
  readonly name: string;
  readonly value: unknown;
  readonly previous: Pending | undefined;
  readonly count: number;
}

// Latest first, as routes mostly read what they set. Lengths first, as that needs no call.
function scan(slots: readonly unknown[], key: string): number {
  for (let at = slots.length - STRIDE; at >= 0; at -= STRIDE) {
    const other = slots[at] as string;
    if (other.length === key.length && other === key) return at;
  }
  return -1;
}

/**
 * Values by name, in insertion order: an exchange's properties and variables.
 * One flat array of key, name and value, because a split copies it for every part.
 * Copies share that array until one of them writes.
 */
export class NamedValues implements Iterable<[string, unknown]> {
  private slots: unknown[];
  /** The slots are another's too, and must be copied before a change. */
  private shared: boolean;
  /** The latest writes wait beside shared slots, since most copies get only a few. */
  private pending: Pending | undefined = undefined;
  private index: Map<unknown, number> | undefined = undefined;

  constructor(sharedSlots?: unknown[]) {
    this.slots = sharedSlots ?? [];
    this.shared = sharedSlots !== undefined;
  }

  get size(): number {
    this.merge();
    return this.slots.length / STRIDE;
  }

  /** The form in which names are compared. Hot paths compute it once, at load. */
  keyOf(name: string): string {
    return name;
  }

  get(name: string): unknown {
    return this.getByKey(this.keyOf(name));
  }

  getByKey(key: string): unknown {
    for (let write = this.pending; write !== undefined; write = write.previous)
      if (write.key.length === key.length && write.key === key) return write.value;
    const at = this.find(key);
    return at < 0 ? undefined : this.slots[at + 2];
  }

  has(name: string): boolean {
    this.merge();
    return this.find(this.keyOf(name)) >= 0;
  }

  set(name: string, value: unknown): void {
    this.setByKey(this.keyOf(name), name, value);
  }

  setByKey(key: string, name: string, value: unknown): void {
    if (this.shared) {
      const previous = this.pending;
      const count = previous === undefined ? 1 : previous.count + 1;
      this.pending = { key, name, value, previous, count };
      if (count > MOST_PENDING) this.merge();
    } else this.write(key, name, value);
  }

  /** As `setByKey`, for a key that the caller knows to be absent. */
  addNew(key: string, name: string, value: unknown): void {
    if (this.shared || this.index) this.setByKey(key, name, value);
    else this.slots.push(key, name, value);
  }

  setAll(entries: Iterable<readonly [string, unknown]>): void {
    for (const [name, value] of entries) this.set(name, value);
  }

  delete(name: string): boolean {
    this.merge();
    const at = this.find(this.keyOf(name));
    if (at < 0) return false;
    this.ownSlots().splice(at, STRIDE);
    this.index = undefined;
    return true;
  }

  deleteWhere(matches: (name: string) => boolean): void {
    const kept: unknown[] = [];
    this.forEach((value, name, key) => {
      if (!matches(name)) kept.push(key, name, value);
    });
    this.slots = kept;
    this.shared = false;
    this.index = undefined;
  }

  clear(): void {
    this.slots = [];
    this.shared = false;
    this.pending = undefined;
    this.index = undefined;
  }

  forEach(visit: (value: unknown, name: string, key: string) => void): void {
    this.merge();
    const { slots } = this;
    for (let at = 0; at < slots.length; at += STRIDE) {
      visit(slots[at + 2], slots[at + 1] as string, slots[at] as string);
    }
  }

  keys(): string[] {
    const names: string[] = [];
    this.forEach((_, name) => names.push(name));
    return names;
  }

  [Symbol.iterator](): Iterator<[string, unknown]> {
    const entries: [string, unknown][] = [];
    this.forEach((value, name) => entries.push([name, value]));
    return entries[Symbol.iterator]();
  }

  copy(): NamedValues {
    return new NamedValues(this.share());
  }

  protected share(): unknown[] {
    this.merge();
    this.shared = true;
    return this.slots;
  }

  private ownSlots(): unknown[] {
    if (this.shared) this.slots = this.slots.slice();
    this.shared = false;
    return this.slots;
  }

  private merge(latest = this.pending): void {
    if (latest === undefined) return;
    this.pending = undefined;
    this.merge(latest.previous);
    this.write(latest.key, latest.name, latest.value);
  }

  private write(key: string, name: string, value: unknown): void {
    const at = this.find(key);
    const slots = this.ownSlots();
    if (at >= 0) slots[at + 2] = value;
    else {
      this.index?.set(key, slots.length);
      slots.push(key, name, value);
    }
  }

  private find(key: string): number {
    const { slots } = this;
    return slots.length > LONGEST_SCAN
      ? ((this.index ??= this.buildIndex()).get(key) ?? -1)
      : scan(slots, key);
  }

  private buildIndex(): Map<unknown, number> {
    const index = new Map<unknown, number>();
    for (let at = 0; at < this.slots.length; at += STRIDE) index.set(this.slots[at], at);
    return index;
  }
}
