import { type JavaMap, MapEntry, mapSize } from '../../../core/java/maps.js';
import { printValue } from '../../../core/java/print.js';
import { JavaClass } from '../../../core/java/types.js';
import { addAll, compare, itemsOf, toEntry } from '../runtime/basics.js';
import { hashOrder, OrderedMap, OrderedSet, sortedBy, treeOrder } from '../runtime/hashed.js';
import {
  checkChangeable,
  fixedInSize,
  immutable,
  nominallyImmutable,
} from '../runtime/immutable.js';
import { entriesOf, isMatch, mapFrom, putAll, strictlyEqual } from '../runtime/maps.js';
import { BINARY_OPERATORS } from '../runtime/operators.js';
import { differs } from '../runtime/run.js';
import { type Methods, type ScriptClass, spreadArray, typesOnly } from '../runtime/signatures.js';
import { Stream } from '../runtime/streams.js';
import { Closure, failure, missingMethod, ofClass } from '../runtime/values.js';
import { itemsChanged } from '../runtime/views.js';
import { comparator } from './aggregates.js';
import { swap } from './collections.js';
import { collectorStatics } from './collectors.js';
import { comparatorStatics, entryStatics, orderOf, reverseOrderStatics } from './comparators.js';
import { nonEmpty } from './loops.js';
import { nonNull, optionalStatics } from './optionals.js';
import { intStreamStatics, streamStatics } from './streams.js';

const listClass = (className?: string): ScriptClass => {
  const create = (items: unknown[]): unknown[] => (className ? ofClass(className, items) : items);
  return {
    statics: {
      'new(list)': (_, items: unknown[]) => create([...items]),
      'new(int?)': () => create([]),
    },
  };
};

const mapClass = (create: (capacity?: number) => JavaMap, more?: Methods<null>): ScriptClass => ({
  statics: {
    'new(int?)': (_, capacity?: number) => create(capacity),
    'new(map)': (_, map: JavaMap) => putAll(create(mapSize(map) / 0.75 + 1), entriesOf(map)),
    ...more,
  },
});

const setClass = (
  create: (capacity?: number) => Set<unknown>,
  more?: Methods<null>,
): ScriptClass => ({
  statics: {
    'new(int?)': (_, capacity?: number) => create(capacity),
    'new(list)': (_, items: unknown[]) =>
      addAll(create(Math.max(16, items.length / 0.75 + 1)), items),
    ...more,
  },
});

function checkedSize<T extends JavaMap | Set<unknown>>(made: T, expected: number): T {
  if ((made instanceof Set ? made.size : mapSize(made)) === expected) return immutable(made);
  throw failure('IllegalArgumentException', 'duplicate key or element');
}

/** Java gives these in an order that changes with each start, so any will do. */
function fixedMap(entries: MapEntry[]): JavaMap {
  for (const { key, value } of entries) [key, value].forEach((part) => nonNull(part));
  return checkedSize(mapFrom(entries), entries.length);
}

const mapStatics: Methods<null> = {
  'of(any*)'(_, ...parts: unknown[]) {
    if (parts.length % 2 === 1) throw missingMethod('of', new JavaClass('java.util.Map'), parts);
    return fixedMap(
      parts.flatMap((key, at) => (at % 2 === 0 ? [new MapEntry(key, parts[at + 1])] : [])),
    );
  },
  'ofEntries(any*)': (_, ...entries: unknown[]) => fixedMap(entries.map(toEntry)),
  'entry(any any)': (_, key: unknown, value: unknown) => new MapEntry(nonNull(key), nonNull(value)),
  'copyOf(map)': (_, map: JavaMap) => fixedMap(entriesOf(map)),
};

const listStatics: Methods<null> = {
  'of(any*)'(_, ...items: unknown[]) {
    if (items.includes(null)) differs('In Groovy, List.of() fails for null. Write [a, b].');
    return nominallyImmutable(spreadArray(items));
  },
  'copyOf(list)': (_, items: unknown[]) => immutable(items.map((item) => nonNull(item))),
};

const setStatics: Methods<null> = {
  'of(any*)'(_, ...given: unknown[]) {
    const items = spreadArray(given).map((item) => nonNull(item));
    return checkedSize(addAll(new Set(), items), items.length);
  },
  'copyOf(list)': (_, items: unknown[]) => immutable(addAll(new Set(), items)),
};

/** Makes a static method that changes the list which it is given. */
const inPlace =
  <Args extends unknown[]>(change: (items: unknown[], ...args: Args) => unknown) =>
  (_: null, items: unknown[], ...args: Args): void => {
    checkChangeable(items, true);
    change(items, ...args);
    itemsChanged(items);
  };

const collectionsStatics: Methods<null> = {
  ...reverseOrderStatics,
  'emptyList()': () => nominallyImmutable([]),
  'emptyMap()': () => nominallyImmutable({}),
  'emptySet()': () => immutable(new Set()),
  'singleton(any)': (_, item: unknown) => immutable(addAll(new Set(), [item])),
  'singletonList(any)': (_, item: unknown) => nominallyImmutable([item]),
  'singletonMap(any any)': (_, key: unknown, value: unknown) =>
    nominallyImmutable(mapFrom([new MapEntry(key, value)])),
  'nCopies(int32 any)': (_, count: number, item: unknown) =>
    immutable(BINARY_OPERATORS['*']([item], count) as unknown[]),
  'frequency(list any)': (_, items: unknown[], wanted: unknown) =>
    items.filter((item) => isMatch(item, wanted)).length,
  'sort(list closure?)': inPlace((items, closure?: Closure) => items.sort(comparator(closure))),
  'reverse(list)': inPlace((items) => items.reverse()),
  'swap(list int32 int32)': inPlace(swap),
  'addAll(collection any*)': (_, target: unknown, ...items: unknown[]) =>
    spreadArray(items).filter((item) => BINARY_OPERATORS['<<'](target, item)).length > 0,
  'max(list)': (_, items: unknown[]) =>
    nonEmpty(items).reduce((best, item) => (compare(item, best) > 0 ? item : best)),
  'min(list)': (_, items: unknown[]) =>
    nonEmpty(items).reduce((best, item) => (compare(item, best) < 0 ? item : best)),
};

const arraysStatics: Methods<null> = {
  'asList(any*)': (_, ...items: unknown[]) => fixedInSize(spreadArray(items)),
  'stream(list)': (_, items: unknown[]) => new Stream(items),
  'sort(list closure?)': inPlace((items, order?: Closure) => items.sort(orderOf(order))),
  'toString(any)': (_, array: unknown) => printValue(array && itemsOf(array)),
  'equals(any any)': (_, a: unknown, b: unknown) => strictlyEqual(a && itemsOf(a), b && itemsOf(b)),
};

export const COLLECTION_CLASSES: [string, ScriptClass][] = [
  ...typesOnly('java.util.', 'Collection SortedSet SortedMap Queue Deque Iterator'),
  ...typesOnly('java.util.function.', 'BiFunction Predicate Supplier Consumer'),
  ['java.util.List', { statics: listStatics }],
  ['java.util.Set', { statics: setStatics }],
  ['java.util.Map', { statics: mapStatics }],
  ['java.util.Map.Entry', { statics: entryStatics }],
  ['java.util.ArrayList', listClass()],
  ['java.util.LinkedList', listClass('java.util.LinkedList')],
  ['java.util.LinkedHashMap', mapClass(() => ({}))],
  ['java.util.HashMap', mapClass((capacity) => new OrderedMap(hashOrder(capacity)))],
  [
    'java.util.TreeMap',
    mapClass(() => new OrderedMap(treeOrder), {
      'new(closure)': (_, order: Closure) => new OrderedMap(sortedBy(orderOf(order))),
    }),
  ],
  ['java.util.LinkedHashSet', setClass(() => new Set())],
  ['java.util.HashSet', setClass((capacity) => new OrderedSet(hashOrder(capacity)))],
  [
    'java.util.TreeSet',
    setClass(() => new OrderedSet(treeOrder), {
      'new(closure)': (_, order: Closure) => new OrderedSet(sortedBy(orderOf(order))),
    }),
  ],
  ['java.util.Arrays', { statics: arraysStatics }],
  ['java.util.Collections', { statics: collectionsStatics }],
  ['java.util.Comparator', { statics: comparatorStatics }],
  ['java.util.Optional', { statics: optionalStatics }],
  [
    'java.util.function.Function',
    { statics: { 'identity()': () => new Closure(1, ([value]) => value) } },
  ],
  ['java.util.stream.Stream', { statics: streamStatics }],
  ['java.util.stream.IntStream', { statics: intStreamStatics }],
  ['java.util.stream.Collectors', { statics: collectorStatics }],
];
