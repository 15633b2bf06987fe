const STRIDE = 3;
const LONGEST_SCAN = 32 * STRIDE;

/**
 * Values by name, in insertion order: an exchange's properties and variables.
 * One flat array of key, name and value, because a split copies it for every part
 * and a slice is several times cheaper than a new Map.
 */
export class NamedValues implements Iterable<[string, unknown]> {
  protected slots: unknown[];
  private index: Map<unknown, number> | undefined = undefined;

  constructor(slots: unknown[] = []) {
    this.slots = slots;
  }

  get size(): number {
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
    const at = this.find(key);
    return at < 0 ? undefined : this.slots[at + 2];
  }

  has(name: string): boolean {
    return this.find(this.keyOf(name)) >= 0;
  }

  set(name: string, value: unknown): void {
    this.setByKey(this.keyOf(name), name, value);
  }

  setByKey(key: string, name: string, value: unknown): void {
    const at = this.find(key);
    if (at >= 0) {
      this.slots[at + 2] = value;
      return;
    }
    this.index?.set(key, this.slots.length);
    this.slots.push(key, name, value);
  }

  setAll(entries: Iterable<readonly [string, unknown]>): void {
    for (const [name, value] of entries) this.set(name, value);
  }

  delete(name: string): boolean {
    const at = this.find(this.keyOf(name));
    if (at < 0) return false;
    this.slots.splice(at, STRIDE);
    this.index = undefined;
    return true;
  }

  deleteWhere(matches: (name: string) => boolean): void {
    const kept: unknown[] = [];
    this.forEach((value, name, key) => {
      if (!matches(name)) kept.push(key, name, value);
    });
    this.slots = kept;
    this.index = undefined;
  }

  clear(): void {
    this.slots = [];
    this.index = undefined;
  }

  forEach(visit: (value: unknown, name: string, key: string) => void): void {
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
    return new NamedValues(this.slots.slice());
  }

  private find(key: string): number {
    const { slots } = this;
    if (slots.length > LONGEST_SCAN) return (this.index ??= this.buildIndex()).get(key) ?? -1;
    for (let at = 0; at < slots.length; at += STRIDE) if (slots[at] === key) return at;
    return -1;
  }

  private buildIndex(): Map<unknown, number> {
    const index = new Map<unknown, number>();
    for (let at = 0; at < this.slots.length; at += STRIDE) index.set(this.slots[at], at);
    return index;
  }
}
