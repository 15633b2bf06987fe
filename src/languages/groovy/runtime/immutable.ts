import { differs } from './run.js';
import { failure } from './values.js';

type Limit = 'immutable' | 'nominal' | 'size' | 'array' | 'shown';

const limits = new WeakMap<object, Limit>();

const limitedAs =
  (limit: Limit) =>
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
/** A list that would be an array in Groovy. */
export const nominalArray = limitedAs('array');

/** Marks the source of a view or GString that has left its script, and so no longer follows it. */
export function noteShown(source: object): void {
  if (!limits.has(source)) limits.set(source, 'shown');
}

export const isLimited = (collection: object): boolean =>
  (limits.get(collection) ?? 'shown') !== 'shown';

export function checkChangeable(collection: unknown, keepsSize = false): void {
  const limit = limits.get(collection as object);
  if (limit === undefined || (keepsSize && (limit === 'size' || limit === 'array'))) return;
  if (limit === 'immutable')
    throw failure('UnsupportedOperationException', 'The collection is immutable. Change a copy.');
  differs(
    limit === 'shown'
      ? 'This script changes a collection of which an earlier one left a view or a "${...}". Only in Camel would that follow the change. Add .toList() or .toString() there.'
      : 'This script changes a collection that Groovy would not let it. Start from [] or [:].',
  );
}

/** Call it where an array would answer otherwise than a list. */
export function checkNotArray(value: unknown): void {
  if (Array.isArray(value) && limits.get(value) === 'array')
    differs('In Groovy, a part or copy of an array is an array, not a list. Add .toList().');
}
