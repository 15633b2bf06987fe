import { JavaException } from './exceptions.js';

/** Java's Iterator, whose `next()` gives the item itself. What is left of it can also be looped over. */
export class JavaIterator implements Iterable<unknown> {
  readonly #source: Iterator<unknown>;
  #ahead: IteratorResult<unknown> | undefined;

  constructor(items: Iterable<unknown>) {
    this.#source = items[Symbol.iterator]();
  }

  hasNext(): boolean {
    return (this.#ahead ??= this.#source.next()).done !== true;
  }

  next(): unknown {
    if (!this.hasNext())
      throw new JavaException('java.util.NoSuchElementException', 'No item is left');
    const item: unknown = this.#ahead?.value;
    this.#ahead = undefined;
    return item;
  }

  *[Symbol.iterator](): Iterator<unknown> {
    while (this.hasNext()) yield this.next();
  }
}
