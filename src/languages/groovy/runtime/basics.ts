import { compareValues, valuesEqual } from '../../../core/java/compare.js';
import { isJsonNode } from '../../../core/java/json-nodes.js';
import { writeJson } from '../../../core/java/json.js';
import { isMap, MapEntry, mapSize } from '../../../core/java/maps.js';
import { compareNumbers, isNumber } from '../../../core/java/numbers.js';
import { printsItself, printValue } from '../../../core/java/print.js';
import { isBinary, toBytes } from '../../../core/java/text.js';
import { isLazySequence } from '../../../core/java/types.js';
import { dependsOnString, interned } from './gstrings.js';
import { copyOf, OrderedSet } from './hashed.js';
import { checkSortable, containsKey, entriesOf, hasKey, strictlyEqual, valueAt } from './maps.js';
import { JavaByte } from './number-types.js';
import { numeric } from './numbers.js';
import { Range } from './range.js';
import { differs, Run } from './run.js';
import {
  Character,
  failure,
  GroovyObject,
  GString,
  Instance,
  isJavaArray,
  Ordered,
  StringBuilder,
  TextObject,
  typeNameOf,
  Writable,
} from './values.js';
import { caughtUp, isMapValues, keysShownBy } from './views.js';
import { noteMessageRead } from './wording.js';
import { XmlPath } from './xml.js';

/* How every value prints, counts as true, compares and iterates in Groovy. */

export const isCollection = (value: unknown): value is Iterable<unknown> =>
  Array.isArray(value) || value instanceof Set || value instanceof Range;

/** The bytes of a message count as text, since a route cannot tell how its body arrived. */
export const isText = (value: unknown): boolean =>
  typeof value === 'string' ||
  value instanceof TextObject ||
  (isBinary(value) && !isJavaArray(value));

/** What a loop over the value visits. A list is given as it is, not copied. */
export function itemsOf(value: unknown): unknown[] {
  caughtUp(value);
  if (Array.isArray(value)) return value;
  if (value === null) return [];
  if (isMap(value)) return entriesOf(value);
  if (value instanceof Range) return value.toList();
  if (isString(value)) return String(value).split('');
  if (isBinary(value))
    return Array.from(Int8Array.from(toBytes(value) ?? []), (byte) => new JavaByte(BigInt(byte)));
  return value instanceof Set || isLazySequence(value)
    ? [...(value as Iterable<unknown>)]
    : [value];
}

/** Groovy's `toString`: maps print as `[a:1]`. */
export function print(value: unknown, printItem: (item: unknown) => string = print): string {
  if (typeof value !== 'object' || value === null) return printValue(value);
  if (value instanceof TextObject) return value.text;
  if (printsItself(value)) return printValue(value);
  if (isJsonNode(value)) return writeJson(value);
  if (isMap(value)) {
    const entries = entriesOf(value).map(
      (entry) => `${printItem(entry.key)}:${printItem(entry.value)}`,
    );
    return `[${entries.join(', ') || ':'}]`;
  }
  if (Array.isArray(value) && value[0] instanceof Character && isJavaArray(value))
    return value.join('');
  if (Array.isArray(value) || value instanceof Set || isJavaArray(value))
    return `[${itemsOf(value)
      .map((item) => printItem(item))
      .join(', ')}]`;
  noteMessageRead(value);
  return printValue(value);
}

export function append(builder: StringBuilder, value: unknown): StringBuilder {
  noteMessageRead(value);
  builder.text += printValue(value);
  return builder;
}

export function isTrue(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value) || Number.isNaN(value);
  if (Array.isArray(value)) return value.length > 0;
  if (isNumber(value)) return compareNumbers(value, 0) !== 0;
  if (value instanceof GroovyObject) return value.isTrue();
  if (isMap(value)) return mapSize(value) > 0;
  if (value instanceof Uint8Array) return value.length > 0;
  return value instanceof Set || isBinary(value) ? (value as Set<unknown>).size > 0 : true;
}

/** Text that is written in quotes, with or without `${...}`. */
export const isString = (value: unknown): value is string | GString =>
  typeof value === 'string' || value instanceof GString;

// A string of one character compares with a number by its code.
const codeOrNumber = (value: unknown): ReturnType<typeof numeric> =>
  isString(value) && value.toString().length === 1
    ? value.toString().charCodeAt(0)
    : numeric(value);

/** Groovy's `==`. */
export function equal(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left == null || right == null) return left == null && right == null;
  if (typeof left === typeof right && typeof left !== 'object') return Object.is(left, right);
  if (isNumber(left) || isNumber(right)) {
    if (left instanceof XmlPath) return print(left) === print(right);
    const [a, b] = [codeOrNumber(left), codeOrNumber(right)];
    return a !== undefined && b !== undefined && compareNumbers(a, b) === 0;
  }
  if (left instanceof XmlPath) return print(left) === print(right);
  if (left instanceof StringBuilder !== right instanceof StringBuilder) return false;
  if (left instanceof Writable || right instanceof Writable)
    differs('In Groovy, what encodeBase64() or encodeHex() gives equals no text. Add .toString().');
  if (isText(left) && isText(right)) return print(left) === print(right);
  if (left instanceof Set)
    return (
      right instanceof Set &&
      left.size === right.size &&
      [...left].every((item) => right.has(item) || includes([...right], item))
    );
  if (isCollection(left) || isJavaArray(left)) {
    if (right instanceof Set || !(isCollection(right) || isJavaArray(right))) return false;
    if (isMapValues(left) || isMapValues(right)) return false;
    const [a, b] = [itemsOf(left), itemsOf(right)];
    return a.length === b.length && a.every((item, index) => equal(item, b[index]));
  }
  if (isMap(left) && isMap(right))
    return (
      mapSize(left) === mapSize(right) &&
      entriesOf(left).every(
        ({ key, value }) => hasKey(right, key) && equal(value, valueAt(right, key)),
      )
    );
  if (left instanceof Ordered)
    return typeNameOf(left) === typeNameOf(right) && left.compareTo(right as Ordered) === 0;
  if (left instanceof Instance && right instanceof Instance)
    return left.kind === right.kind && strictlyEqual(left.state, right.state);
  return valuesEqual(left, right);
}

export const includes = (items: readonly unknown[], wanted: unknown): boolean =>
  items.some((item) => equal(item, wanted));

/** Groovy's `<=>`. */
export function compare(left: unknown, right: unknown): number {
  if (typeof left === 'number' && typeof right === 'number') return compareNumbers(left, right);
  if (left === null || right === null || (typeof left === 'string' && typeof right === 'string'))
    return compareValues(left, right);
  const [a, b] = [codeOrNumber(left), codeOrNumber(right)];
  if (a !== undefined && b !== undefined) return compareNumbers(a, b);
  if (isText(left) && isText(right)) return compareValues(print(left), print(right));
  if (left instanceof Ordered && typeNameOf(left) === typeNameOf(right))
    return Math.sign(left.compareTo(right as Ordered));
  if (typeNameOf(left) === typeNameOf(right) && (left instanceof Date || typeof left === 'boolean'))
    return compareValues(left, right);
  const [first, second] = [left, right].map(
    (value) => `${typeNameOf(value)} with value '${print(value).slice(0, 100)}'`,
  );
  throw failure(
    'IllegalArgumentException',
    [left, right].every((value) => isString(value) || isNumber(value))
      ? `Cannot compare ${first} and ${second}`
      : `Cannot compare ${typeNameOf(left)} with ${typeNameOf(right)}`,
  );
}

/** By the set's comparator if it has one, and by text if it is sorted. */
export function isSameMember(set: ReadonlySet<unknown>, item: unknown, wanted: unknown): boolean {
  if (!(set instanceof OrderedSet) || set.ordering.prefix !== 'Tree')
    return strictlyEqual(item, wanted);
  if (set.ordering.compare) return set.ordering.compare(item, wanted) === 0;
  return isNumber(item) && isNumber(wanted)
    ? equal(item, wanted)
    : strictlyEqual(asMember(set, item), asMember(set, wanted));
}

function asMember(set: ReadonlySet<unknown>, item: unknown): unknown {
  if (!(item instanceof GString)) return item;
  return set instanceof OrderedSet && set.ordering.prefix === 'Tree' ? item.text : interned(item);
}

function hasMember(set: ReadonlySet<unknown>, wanted: unknown): boolean {
  if (set instanceof OrderedSet) checkSortable(set, wanted);
  if (set.has(asMember(set, wanted))) return true;
  const isByIdentity = typeof wanted !== 'object' || wanted instanceof GString;
  if (isByIdentity && !(set instanceof OrderedSet && set.ordering.compare)) return false;
  for (const item of set.values()) if (isSameMember(set, item, wanted)) return true;
  return false;
}

export function setContains(set: ReadonlySet<unknown>, wanted: unknown): boolean {
  const map = keysShownBy(set);
  if (map) return containsKey(map, wanted);
  const isFound = hasMember(set, wanted);
  if (isFound) dependsOnString(wanted);
  return isFound;
}

export function addAll(set: Set<unknown>, items: Iterable<unknown>): Set<unknown> {
  for (const item of items) {
    if (hasMember(set, item)) continue;
    const member = asMember(set, item);
    set.add(member);
    Run.current?.changes?.noteMember(set, member);
  }
  return set;
}

export const cloneSet = (set: Set<unknown>): Set<unknown> =>
  addAll(
    set instanceof OrderedSet
      ? new OrderedSet(copyOf(set.ordering, set.size / 0.75 + 1))
      : new Set(),
    set,
  );

/** A collection of these items, of the same kind as `model`. */
export function similar(model: unknown, items: unknown[]): unknown {
  if (!(model instanceof Set)) return items;
  const isSorted = model instanceof OrderedSet && model.ordering.prefix === 'Tree';
  return addAll(isSorted ? new OrderedSet(model.ordering) : new Set(), items);
}

/** An entry, or a list of a key and a value. */
export function toEntry(value: unknown): MapEntry {
  if (value instanceof MapEntry) return value;
  if (Array.isArray(value)) return new MapEntry(value[0] ?? null, value[1] ?? null);
  throw failure(
    'ClassCastException',
    `Expected a map entry or a list of two, but got ${typeNameOf(value)}`,
  );
}
