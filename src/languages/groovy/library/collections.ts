import { checkedIndex } from '../../../core/java/arguments.js';
import { listMethods as shared, refill } from '../../../core/java/collection-methods.js';
import { MapEntry } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import {
  addAll,
  cloneSet,
  includes,
  isCollection,
  isSameMember,
  itemsOf,
  print,
  setContains,
  similar,
} from '../runtime/basics.js';
import { instanceOf } from '../runtime/casts.js';
import { hashOrder, OrderedSet } from '../runtime/hashed.js';
import { immutable } from '../runtime/immutable.js';
import { subList } from '../runtime/indexing.js';
import { isMatch, mapFrom } from '../runtime/maps.js';
import { isInt } from '../runtime/number-types.js';
import { membership, replaceItems } from '../runtime/operators.js';
import { Range } from '../runtime/range.js';
import { differs } from '../runtime/run.js';
import { borrow, type Methods } from '../runtime/signatures.js';
import { Stream } from '../runtime/streams.js';
import {
  type Closure,
  failure,
  isJavaArray,
  javaArray,
  missingMethod,
  ScriptRefusal,
} from '../runtime/values.js';
import { listView } from '../runtime/views.js';
import { comparator, distinct, flatten, nestedItems } from './aggregates.js';
import { Comparator } from './comparators.js';
import { ItemIterator } from './iterators.js';
import { applying, failing, nonEmpty, passing } from './loops.js';

const indexIn = (items: readonly unknown[], wanted: unknown): number =>
  items.findIndex((item) => isMatch(item, wanted));

function collate(items: unknown[], size: number, step = size, keepsRest = true): unknown[] {
  if (size <= 0) return [[...items]];
  if (step <= 0) throw failure('IllegalArgumentException', 'The step must be more than zero');
  const chunks: unknown[][] = [];
  for (let at = 0; at < items.length; at += step) chunks.push(items.slice(at, at + size));
  return chunks.filter((chunk) => keepsRest || chunk.length === size);
}

function transpose(rows: unknown[][]): unknown[] {
  const length = rows.reduce((least, row) => Math.min(least, row.length), rows[0]?.length ?? 0);
  return Array.from({ length }, (_, column) => rows.map((row) => row[column]));
}

/** For lists, sets, ranges and other sequences, as a list of their items. */
export const sequenceMethods: Methods<unknown[]> = {
  ...borrow(shared, 'size|isEmpty()'),
  'contains(any)': (items, wanted: unknown) => indexIn(items, wanted) >= 0,
  'containsAll(list)': (items, wanted: unknown[]) =>
    wanted.every((item) => indexIn(items, item) >= 0),
  'join(text?)': (items, separator: string = '') =>
    items.map((item) => print(item)).join(separator),
  'toList()': (items) => [...items],
  'asList()': (items) => items,
  'toArray()': (items) => javaArray([...items]),
  'toSet()': (items) => addAll(new OrderedSet(hashOrder(items.length)), items),
  'toListString()': (items) => print(items),
  'sort|toSorted(closure?)': (items, closure?: Closure) => items.toSorted(comparator(closure)),
  'sort(boolean closure?)': (items, _: boolean, closure?: Closure) =>
    items.toSorted(comparator(closure)),
  'collate(narrow narrow? boolean?)': collate,
  'collate(narrow boolean)': (items, size: number, keepsRest: boolean) =>
    collate(items, size, size, keepsRest),
  'withIndex(narrow?)': (items, first: number = 0) =>
    items.map((item, index) => [item, first + index]),
  'indexed(narrow?)': (items, first: number = 0) =>
    mapFrom(items.map((item, index) => new MapEntry(first + index, item))),
  'getIndices()': (items) => new Range(0, items.length, '..<'),
  'transpose()': (items) => transpose(items.map((row) => nestedItems(row, 'transpose'))),
  'combinations()': (items) =>
    items
      .map(itemsOf)
      .reduce<unknown[][]>(
        (all, choices) => choices.flatMap((choice) => all.map((some) => [...some, choice])),
        items.length > 0 ? [[]] : [],
      ),
  'disjoint(list)': (items, others: unknown[]) => !items.some(membership(others)),
  'stream|parallelStream()': (items) => new Stream(items),
  'zip(list)': (items, others: unknown[]) => transpose([items, others]),
  'toArray(collection)': (items) => javaArray([...items]),
  'forEach(closure)': (items, closure: Closure) => items.forEach(applying(closure)),
};

function keepOnly(collection: unknown, keeps: (item: unknown) => boolean): boolean {
  const items = itemsOf(collection);
  if (collection instanceof Set)
    return items.filter((item) => !keeps(item) && collection.delete(item)).length > 0;
  return replaceItems(items, items.filter(keeps));
}

function unique(collection: unknown, inPlace: boolean, closure?: Closure): unknown {
  const kept = distinct(itemsOf(collection), closure);
  if (!inPlace || !(Array.isArray(collection) || collection instanceof Set))
    return similar(collection, kept);
  const members = new Set(kept);
  if (collection instanceof Set) keepOnly(collection, (item) => members.has(item));
  else replaceItems(collection, kept);
  return collection;
}

function sliced(collection: unknown, start: number, end: number): unknown {
  const { length } = itemsOf(collection);
  return similar(collection, subList(collection, Math.min(start, length), Math.min(end, length)));
}

function withEnds(collection: unknown, method: string): unknown[] {
  const items = itemsOf(collection);
  if (items.length > 0) return items;
  const from = `element from an empty ${instanceOf(collection, 'List') ? 'List' : 'Iterable'}`;
  return nonEmpty(
    items,
    `Cannot access ${method}() ${isJavaArray(collection) ? 'for an empty array' : from}`,
  );
}

/** Those that give, or change, a collection of the receiver's own kind. */
export const collectionMethods: Methods<unknown> = {
  'iterator()': (collection) => new ItemIterator(collection),
  'asImmutable()': (collection) =>
    immutable(similar(collection, [...itemsOf(collection)]) as object),
  'flatten()': (collection) => similar(collection, flatten(itemsOf(collection))),
  'unique(closure?)': (collection, closure?: Closure) => unique(collection, true, closure),
  'unique(boolean closure?)': unique,
  'toUnique(closure?)': (collection, closure?: Closure) => {
    const items = closure ? [] : itemsOf(collection);
    if (items.some(isNumber) && items.some((item) => typeof item === 'string'))
      throw new ScriptRefusal('toUnique() cannot order both numbers and text. Use unique(false).');
    return unique(collection, false, closure);
  },
  'first|head()': (collection) => withEnds(collection, 'first')[0],
  'last()': (collection) => withEnds(collection, 'last').at(-1),
  'tail()': (collection) =>
    similar(
      collection,
      nonEmpty(itemsOf(collection), 'Cannot access tail() for an empty iterable').slice(1),
    ),
  'init()': (collection) =>
    similar(
      collection,
      nonEmpty(itemsOf(collection), 'Cannot access init() for an empty Iterable').slice(0, -1),
    ),
  'takeRight(int32)': (collection, count: number) =>
    sliced(collection, Math.max(0, itemsOf(collection).length - count), Infinity),
  'dropRight(int32)': (collection, count: number) =>
    sliced(collection, 0, Math.max(0, itemsOf(collection).length - count)),
  'intersect(list)': (collection, others: unknown[]) =>
    similar(collection, itemsOf(collection).filter(membership(others))),
};

export const removalMethods: Methods<unknown> = {
  'removeAll|removeIf(closure)': (collection, closure: Closure) =>
    keepOnly(collection, failing(closure)),
  'retainAll(closure)': (collection, closure: Closure) => keepOnly(collection, passing(closure)),
  'removeAll(list)': (collection, others: unknown[]) =>
    keepOnly(collection, (item) => indexIn(others, item) < 0),
  'retainAll(list)': (collection, others: unknown[]) =>
    keepOnly(collection, (item) => indexIn(others, item) >= 0),
  'clear()': (collection) => void keepOnly(collection, () => false),
};

function removeElement(list: unknown[], item: unknown): boolean {
  const index = indexIn(list, item);
  return index >= 0 && list.splice(index, 1).length > 0;
}

export const mapValuesMethods: Methods<unknown[]> = {
  'remove(any)': removeElement,
  'unique(closure?)'() {
    throw failure(
      'UnsupportedOperationException',
      "A map's values cannot be made unique in place. Call toList() first.",
    );
  },
};

function checkPlace({ length }: unknown[], at: number, last = length): number {
  if (at >= 0 && at <= last) return at;
  throw failure('IndexOutOfBoundsException', `Index: ${at}, Size: ${length}`);
}

/** What a list has, and an array has not. */
export const growingMethods: Methods<unknown[]> = {
  ...borrow(shared, 'add|addFirst|addLast(any) addAll(list) remove(int32) removeFirst()'),
  'add(narrow any)': (list, at: number, item: unknown) =>
    shared.add?.(list, [checkPlace(list, at), item]),
  'addAll(narrow list)': (list, at: number, items: unknown[]) =>
    shared.addAll?.(list, [checkPlace(list, at), items]),
  'addAll(any*)'(list, ...items: unknown[]) {
    if (isInt(items[0]))
      differs('Groovy takes the first number in addAll(1, 2) for an index. Write addAll([1, 2]).');
    return list.length < list.push(...items);
  },
  'plus(int32 any)'(list, at: number, added: unknown) {
    if (added === null) throw missingMethod('plus', list, [at, added]);
    const items = isCollection(added) ? itemsOf(added) : [added];
    return [...list.slice(0, checkPlace(list, at)), ...items, ...list.slice(at)];
  },
  'removeAt(int32)': (list, index: number) => shared.remove?.(list, [index]),
  'remove|removeElement(any)': removeElement,
  'push(any)': (list, item: unknown) => list.unshift(item) > 0,
  'pop()': (list) => nonEmpty(list, 'Cannot pop() an empty List').shift(),
  'removeLast()': (list) => nonEmpty(list, 'Cannot removeLast() an empty List').pop(),
};

export function swap(list: unknown[], first: number, second: number): unknown[] {
  const [a, b] = [first, second].map((index) => list[checkedIndex(index, list.length)]);
  [list[first], list[second]] = [b, a];
  return list;
}

/** Where an array differs from a list. */
export const arrayMethods: Methods<unknown[]> = {
  'getLength()': (items) => items.length,
  'contains(any)': includes,
  'sort(closure)': (items, closure: Closure) => javaArray(items.toSorted(comparator(closure))),
};

export const linkedListMethods: Methods<unknown[]> = {
  ...borrow(shared, 'getFirst|getLast()'),
  'push(any)': (list, item: unknown) => void list.unshift(item),
  'get(int32)': (list, at: number) => list[checkPlace(list, at, list.length - 1)],
  'offer(any)': (list, item: unknown) => list.push(item) > 0,
  'peek|peekFirst()': (list) => list[0],
  'peekLast()': (list) => list.at(-1),
  'poll|pollFirst()': (list) => list.shift(),
  'pollLast()': (list) => list.pop(),
};

export const listMethods: Methods<unknown[]> = {
  ...borrow(shared, 'get(int32) set(int32 any) reversed()'),
  'subList(int32 int32)': (list, from: number, to: number) =>
    listView(list, from, subList(list, from, to)),
  'indexOf(any)': indexIn,
  'lastIndexOf(any)': (list, wanted: unknown) =>
    list.findLastIndex((item) => isMatch(item, wanted)),
  'sort(closure?)'(list, closure?: Closure) {
    list.sort(comparator(closure));
    // With a Comparator, this is Java's own method, which gives nothing.
    return closure instanceof Comparator ? null : list;
  },
  'swap(int32 int32)': swap,
  'replaceAll(closure)': (list, closure: Closure) => void refill(list, list.map(applying(closure))),
  'sort(boolean closure?)': (list, inPlace: boolean, closure?: Closure) =>
    (inPlace ? list : [...list]).sort(comparator(closure)),
  'reverse(boolean?)': (list, inPlace?: boolean) => (inPlace ? list.reverse() : list.toReversed()),
  'clone()': (list) => [...list],
};

export const setMethods: Methods<Set<unknown>> = {
  'size()': (set) => set.size,
  'contains(any)': setContains,
  'add(any)': (set, item: unknown) => set.size < addAll(set, [item]).size,
  'addAll(list)': (set, items: unknown[]) => set.size < addAll(set, items).size,
  'remove|removeElement(any)': (set, wanted: unknown) =>
    setContains(set, wanted) &&
    (set.delete(wanted) || keepOnly(set, (item) => !isSameMember(set, item, wanted))),
  'clone()': cloneSet,
};

function every(range: Range, stride: number): unknown[] {
  const items = stride < 0 ? range.toList().reverse() : range.toList();
  return collate(items, 1, Math.abs(stride)).flat();
}

export const rangeMethods: Methods<Range> = {
  'contains(any)': (range, value: unknown) => range.contains(value),
  'containsWithinBounds(any)': (range, value: unknown) => range.spans(value),
  'getFrom()': (range) => range.toList().at(range.isDescending ? -1 : 0),
  'getTo()': (range) => range.toList().at(range.isDescending ? 0 : -1),
  'isReverse()': (range) => range.isDescending,
  'asList()': (range) => range,
  'subList(int32 int32)'(range, from: number, to: number) {
    const items = subList(range, from, to);
    return items.length > 0
      ? new Range(items[0], items.at(-1), '..')
      : new Range(range.from, range.from, '..<');
  },
  'step|by(narrow)': every,
  'step(narrow closure)': (range, stride: number, closure: Closure) =>
    every(range, stride).forEach(applying(closure)),
};
