import { differs } from './run.js';
import { failure } from './values.js';

const limits = new WeakMap<object, 'immutable' | 'nominal' | 'size'>();

const limitedAs =
  (limit: 'immutable' | 'nominal' | 'size') =>
  <T extends object>(collection: T): T => {
    limits.set(collection, limit);
    return collection;
  };

/** A change to it fails, as in Java. */
export const immutable = limitedAs('immutable');
/** A change to it would fail in Java, and is made here with a warning. */
export const nominallyImmutable = limitedAs('nominal');
/** Likewise, for a change of its size. */
export const fixedInSize = limitedAs('size');

export function checkChangeable(collection: unknown, keepsSize = false): void {
  const limit = limits.get(collection as object);
  if (limit === undefined || (limit === 'size' && keepsSize)) return;
  if (limit === 'immutable')
    throw failure('UnsupportedOperationException', 'The collection is immutable. Change a copy.');
  differs('This script changes a collection that Groovy would not let it. Start from [] or [:].');
}
