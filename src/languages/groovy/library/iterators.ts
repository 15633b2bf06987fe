import { isMap, type MapEntry } from '../../../core/java/maps.js';
import { itemsOf } from '../runtime/basics.js';
import { checkChangeable } from '../runtime/immutable.js';
import { removeKey } from '../runtime/maps.js';
import { growable } from '../runtime/operators.js';
import type { Methods } from '../runtime/signatures.js';
import { failure, GroovyObject } from '../runtime/values.js';
import { concurrentChange, isMapValues, itemsChanged, originOf } from '../runtime/views.js';

export class ItemIterator extends GroovyObject implements Iterable<unknown> {
  readonly kind = 'iterator';
  readonly javaClassName = 'java.util.Iterator';
  /** A list is read in place, so that changes to its items show. */
  private readonly items: unknown[];
  /** For a map or a view of one: the map, and the entry behind each item. */
  private readonly origin: ReturnType<typeof originOf>;
  private length: number;
  private at = 0;
  private canRemove = false;

  constructor(private readonly source: unknown) {
    super();
    this.items = isMapValues(source) ? [...itemsOf(source)] : itemsOf(source);
    this.origin = isMap(source)
      ? { map: source, entries: this.items as MapEntry[] }
      : originOf(source);
    this.length = this.items.length;
  }

  override isTrue(): boolean {
    return this.at !== this.items.length;
  }

  next(): unknown {
    if (this.items.length !== this.length) throw concurrentChange();
    if (!this.isTrue()) throw failure('java.util.NoSuchElementException', 'No item is left');
    this.canRemove = true;
    return this.items[this.at++];
  }

  remove(): void {
    const { source, items, origin } = this;
    if (!this.canRemove) throw failure('IllegalStateException', 'Call next() before remove()');
    this.canRemove = false;
    if (origin) return void removeKey(origin.map, origin.entries[this.at - 1]?.key);
    checkChangeable(source);
    if (source instanceof Set) source.delete(items[this.at - 1]);
    else if (source === items) this.length -= growable(items).splice(--this.at, 1).length;
    else throw failure('UnsupportedOperationException', 'remove');
    itemsChanged(source, this.at);
  }

  *[Symbol.iterator](): Iterator<unknown> {
    while (this.isTrue()) yield this.next();
  }
}

export const iteratorMethods: Methods<ItemIterator> = {
  'hasNext()': (iterator) => iterator.isTrue(),
  'next()': (iterator) => iterator.next(),
  'remove()': (iterator) => iterator.remove(),
  'toList()': (iterator) => [...iterator],
};

export const nullMethods: Methods<null> = { 'iterator()': () => new ItemIterator([]) };
