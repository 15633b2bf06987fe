import { isMap, MapEntry } from '../../../core/java/maps.js';
import { itemsOf } from '../runtime/basics.js';
import { checkChangeable } from '../runtime/immutable.js';
import { removeKey, strictlyEqual } from '../runtime/maps.js';
import { growable } from '../runtime/operators.js';
import type { Methods } from '../runtime/signatures.js';
import { failure, GroovyObject } from '../runtime/values.js';
import { concurrentChange, isMapValues, itemsChanged } from '../runtime/views.js';

export class ItemIterator extends GroovyObject implements Iterable<unknown> {
  readonly kind = 'iterator';
  readonly javaClassName = 'java.util.Iterator';
  /** A list is read in place, so that changes to its items show. */
  private readonly items: unknown[];
  private length: number;
  private at = 0;
  private canRemove = false;

  constructor(private readonly source: unknown) {
    super();
    this.items = isMapValues(source) ? [...itemsOf(source)] : itemsOf(source);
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
    const { source, items } = this;
    if (!this.canRemove) throw failure('IllegalStateException', 'Call next() before remove()');
    this.canRemove = false;
    checkChangeable(source);
    const [item] = growable(items).splice(--this.at, 1);
    this.length--;
    if (isMap(source)) removeKey(source, (item as MapEntry).key);
    else if (source instanceof Set) removeMember(source, item);
    else if (isMapValues(source)) (source as unknown[]).splice(this.at, 1);
    else if (source !== items) throw failure('UnsupportedOperationException', 'remove');
    itemsChanged(source);
  }

  *[Symbol.iterator](): Iterator<unknown> {
    while (this.isTrue()) yield this.next();
  }
}

/** An `entrySet()` has new entries each time that it catches up. */
function removeMember(set: Set<unknown>, item: unknown): void {
  if (set.delete(item) || !(item instanceof MapEntry)) return;
  set.delete([...set].find((entry) => strictlyEqual((entry as MapEntry).key, item.key)));
}

export const iteratorMethods: Methods<ItemIterator> = {
  'hasNext()': (iterator) => iterator.isTrue(),
  'next()': (iterator) => iterator.next(),
  'remove()': (iterator) => iterator.remove(),
  'toList()': (iterator) => [...iterator],
};
