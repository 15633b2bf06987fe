/** A map that forgets the least recently used entry once it is over its capacity. */
export class Recent<Value> {
  private readonly entries = new Map<string, Value>();
  // A fresh iterator would walk over every deleted slot again at each eviction.
  private oldest: Iterator<string> | undefined;

  constructor(private readonly capacity: number) {}

  get(key: string): Value | undefined {
    const value = this.entries.get(key);
    if (value !== undefined) this.set(key, value);
    return value;
  }

  set(key: string, value: Value): void {
    const known = this.entries.delete(key);
    this.entries.set(key, value);
    // An iterator that stands still keeps every outgrown table of the map alive.
    if (known) this.oldest = undefined;
    while (this.entries.size > this.capacity)
      this.entries.delete((this.oldest ??= this.entries.keys()).next().value as string);
  }

  delete(key: string): void {
    if (this.entries.delete(key)) this.oldest = undefined;
  }
}
