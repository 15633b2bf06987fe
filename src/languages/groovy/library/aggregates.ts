import { isMap, type JavaMap, MapEntry } from '../../../core/java/maps.js';
import { isNumber, type JavaNumber } from '../../../core/java/numbers.js';
import { compare, equal, isCollection, itemsOf } from '../runtime/basics.js';
import { hashCode } from '../runtime/hashed.js';
import { subscript } from '../runtime/indexing.js';
import { entriesOf, mapFrom, put, valueAt } from '../runtime/maps.js';
import { isInt } from '../runtime/number-types.js';
import { divide, toInt } from '../runtime/numbers.js';
import { plus } from '../runtime/operators.js';
import { failsInGroovy } from '../runtime/run.js';
import type { Methods } from '../runtime/signatures.js';
import type { Closure } from '../runtime/values.js';
import type { Order } from './comparators.js';
import { alike, applying, collectEntries, failing, nonEmpty, passing } from './loops.js';

/** Groovy orders keys that are lists, as in `sort { [it.a, it.b] }`, by their hash codes. */
const compareKeys: Order = (left, right) =>
  Array.isArray(left) && Array.isArray(right)
    ? Math.sign(hashCode(left) - hashCode(right))
    : compare(left, right);

/** A closure of one parameter gives what to sort by; one of two compares. */
export function comparator(closure?: Closure): Order {
  if (!closure) return compare;
  if (closure.arity === 1)
    return (left, right) => compareKeys(closure.apply(left), closure.apply(right));
  return (left, right) => toInt(closure.call(left, right) as JavaNumber);
}

export function distinct(items: readonly unknown[], closure?: Closure): unknown[] {
  const compares = closure !== undefined && closure.arity > 1;
  const keys = compares ? items : items.map(applying(closure)).map(subscript);
  const seen = new Set<unknown>();
  if (!compares && (keys.every(isInt) || keys.every((key) => typeof key === 'string')))
    return items.filter((_, index) => !seen.has(keys[index]) && seen.add(keys[index]));
  const same = compares
    ? (left: unknown, right: unknown) => comparator(closure)(left, right) === 0
    : equal;
  return items.filter(
    (_, index) => ![...seen].some((key) => same(key, keys[index])) && seen.add(keys[index]),
  );
}

function extreme(source: unknown, direction: 1 | -1, closure?: Closure): unknown {
  const items = itemsOf(source);
  const keys = closure?.arity === 1 ? items.map(applying(closure)) : items;
  const order = closure?.arity === 1 ? compare : comparator(closure);
  let best = -1;
  keys.forEach((key, index) => {
    if (!closure && key === null) return;
    if (best < 0 || order(key, keys[best]) * direction > 0) best = index;
  });
  return items[best];
}

function sum(items: unknown[], closure?: Closure, start?: unknown): unknown {
  const read = applying(closure);
  let total = start;
  for (const item of items) total = total === undefined ? read(item) : plus(total, read(item));
  return total ?? null;
}

function group(source: unknown, closures: readonly Closure[]): JavaMap {
  const groups = {};
  for (const item of itemsOf(source)) {
    const key = applying(closures[0])(item);
    const members = valueAt(groups, key) as unknown[] | null;
    if (members) members.push(item);
    else put(groups, key, [item]);
  }
  for (const { key, value } of entriesOf(groups)) {
    const members = isMap(source) ? mapFrom(value as MapEntry[]) : value;
    put(groups, key, closures.length > 1 ? group(members, closures.slice(1)) : members);
  }
  return groups;
}

function countBy(source: unknown, closure?: Closure): JavaMap {
  const counts = {};
  for (const key of itemsOf(source).map(applying(closure)))
    put(counts, key, Number(valueAt(counts, key)) + 1);
  return counts;
}

export function leadingCount(items: unknown[], closure: Closure): number {
  const index = items.findIndex(failing(closure));
  return index < 0 ? items.length : index;
}

export function nestedItems(value: unknown, method: string): unknown[] {
  if (!isCollection(value) && value !== null)
    failsInGroovy(`${method}() of other than collections`);
  return itemsOf(value);
}

/** What maps share with the other collections. */
export const groupingMethods: Methods<unknown> = {
  'count(closure)': (source, closure: Closure) => itemsOf(source).filter(passing(closure)).length,
  'countBy(closure?)': countBy,
  'groupBy(closure closure*)': (source, ...closures: Closure[]) => group(source, closures),
  'collectEntries(closure?)': (source, closure?: Closure) => collectEntries(source, {}, closure),
  'collectEntries(map closure?)': collectEntries,
  'collectMany(closure)': (source, closure: Closure) =>
    itemsOf(source).flatMap((item) => nestedItems(closure.call(item), 'collectMany')),
  'findResults(closure?)': (source, closure?: Closure) =>
    itemsOf(source)
      .map(applying(closure))
      .filter((result) => result !== null),
  'max(closure?)': (source, closure?: Closure) => extreme(source, 1, closure),
  'min(closure?)': (source, closure?: Closure) => extreme(source, -1, closure),
  'take(int32)': (source, count: number) =>
    alike(source, itemsOf(source).slice(0, Math.max(0, count))),
  'drop(int32)': (source, count: number) =>
    alike(source, itemsOf(source).slice(Math.max(0, count))),
  'takeWhile(closure)': (source, closure: Closure) =>
    alike(source, itemsOf(source).slice(0, leadingCount(itemsOf(source), closure))),
  'dropWhile(closure)': (source, closure: Closure) =>
    alike(source, itemsOf(source).slice(leadingCount(itemsOf(source), closure))),
  'reverseEach(closure)': (source, closure: Closure) => (
    itemsOf(source).toReversed().forEach(applying(closure)),
    source
  ),
};

export const totalMethods: Methods<unknown[]> = {
  'sum(closure?)': (items, closure?: Closure) => sum(items, closure),
  'sum(any closure?)': (items, start: unknown, closure?: Closure) => sum(items, closure, start),
  'average(closure?)'(items, closure?: Closure) {
    const total = sum(nonEmpty(items), closure);
    if (!isNumber(total)) failsInGroovy('average() of other than numbers');
    return isNumber(total) ? divide(total, items.length) : total;
  },
  'collectEntries(closure closure)': (items, key: Closure, value: Closure) =>
    mapFrom(items.map((item) => new MapEntry(key.call(item), value.call(item)))),
  'count(any)': (items, wanted: unknown) => items.filter((item) => equal(item, wanted)).length,
};

export function flatten(items: unknown[]): unknown[] {
  return items.flatMap((item) => (isCollection(item) ? flatten(itemsOf(item)) : [item]));
}
