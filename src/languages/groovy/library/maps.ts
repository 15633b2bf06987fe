import { mapMethods as shared } from '../../../core/java/collection-methods.js';
import { type JavaMap, MapEntry } from '../../../core/java/maps.js';
import { compare, equal, itemsOf, print } from '../runtime/basics.js';
import { naturalOrder, OrderedMap, treeOrder } from '../runtime/hashed.js';
import { immutable } from '../runtime/immutable.js';
import {
  cloneMap,
  containsKey,
  entriesOf,
  hasDefault,
  hasKey,
  isMatch,
  LiveEntry,
  mapFrom,
  put,
  putAll,
  putComputed,
  removeKey,
  valueAt,
  withDefault,
} from '../runtime/maps.js';
import { similarMap } from '../runtime/operators.js';
import { borrow, type Methods } from '../runtime/signatures.js';
import type { Closure } from '../runtime/values.js';
import { mapView } from '../runtime/views.js';
import { comparator } from './aggregates.js';
import type { Order } from './comparators.js';
import { ItemIterator } from './iterators.js';
import { applying, failing, nonEmpty, passing } from './loops.js';

function replace(map: JavaMap, key: unknown, value: unknown): unknown {
  const earlier = valueAt(map, key);
  put(map, key, value);
  return earlier;
}

function dropWhere(map: JavaMap, matches: (entry: unknown) => boolean): boolean {
  const dropped = entriesOf(map).filter(matches);
  for (const { key } of dropped) removeKey(map, key);
  return dropped.length > 0;
}

const subMap = (map: JavaMap, keys: unknown[]): JavaMap =>
  mapFrom(
    keys.filter((key) => hasKey(map, key)).map((key) => new MapEntry(key, valueAt(map, key))),
  );

export const mapMethods: Methods<JavaMap> = {
  ...borrow(shared, 'size|isEmpty()'),
  'get(any)': (map, key: unknown) => (containsKey(map, key), valueAt(map, key)),
  'get(any any)': (map, key: unknown, fallback: unknown) => (
    hasKey(map, key) || put(map, key, fallback),
    valueAt(map, key)
  ),
  'getOrDefault(any any)': (map, key: unknown, fallback: unknown) =>
    containsKey(map, key) || hasDefault(map) ? valueAt(map, key) : fallback,
  'withDefault(closure)': withDefault,
  'containsKey(any)': containsKey,
  'containsValue(any)': (map, wanted: unknown) =>
    entriesOf(map).some(({ value }) => isMatch(value, wanted)),
  'keySet()': (map) => mapView(map, 'keySet'),
  'values()': (map) => mapView(map, 'values'),
  'entrySet()': (map) => mapView(map, 'entrySet'),
  'put(any any)': replace,
  'putIfAbsent(any any)': (map, key: unknown, value: unknown) =>
    valueAt(map, key) ?? replace(map, key, value),
  'putAll(map)': (map, other: JavaMap) => void putAll(map, entriesOf(other)),
  'replace(any any)': (map, key: unknown, value: unknown) =>
    hasKey(map, key) ? replace(map, key, value) : null,
  'computeIfAbsent(any closure)': (map, key: unknown, closure: Closure) =>
    putComputed(map, key, valueAt(map, key) ?? closure.call(key)),
  'computeIfPresent(any closure)': (map, key: unknown, closure: Closure) =>
    valueAt(map, key) === null ? null : putComputed(map, key, closure.call(key, valueAt(map, key))),
  'compute(any closure)': (map, key: unknown, closure: Closure) =>
    putComputed(map, key, closure.call(key, valueAt(map, key))),
  'merge(any any closure)': (map, key: unknown, value: unknown, closure: Closure) =>
    putComputed(
      map,
      key,
      valueAt(map, key) === null ? value : closure.call(valueAt(map, key), value),
    ),
  'remove|removeElement(any)': (map, key: unknown) => (containsKey(map, key), removeKey(map, key)),
  'remove(any any)': (map, key: unknown, value: unknown) =>
    hasKey(map, key) && isMatch(valueAt(map, key), value) && (removeKey(map, key), true),
  'replaceAll(closure)'(map, closure: Closure) {
    for (const { key, value } of entriesOf(map)) put(map, key, closure.call(key, value));
  },
  'intersect(map)': (map, other: JavaMap) =>
    similarMap(
      map,
      entriesOf(map).filter(
        ({ key, value }) => hasKey(other, key) && equal(value, valueAt(other, key)),
      ),
    ),
  'toSorted()': (map) => mapFrom(entriesOf(map).sort((a, b) => compare(a.value, b.value))),
  'asImmutable()': (map) => immutable(similarMap(map, entriesOf(map)) as JavaMap),
  'removeAll(closure)': (map, closure: Closure) => dropWhere(map, passing(closure)),
  'retainAll(closure)': (map, closure: Closure) => dropWhere(map, failing(closure)),
  'clear()': (map) => void dropWhere(map, () => true),
  'subMap(list)': subMap,
  'subMap(any*)': (map, ...keys: unknown[]) => subMap(map, keys),
  'sort()': (map) => putAll(new OrderedMap(treeOrder), entriesOf(map)),
  'sort|toSorted(closure)': (map, closure: Closure) =>
    mapFrom(entriesOf(map).sort(comparator(closure))),
  'collectValues(closure)': (map, closure: Closure) =>
    mapFrom(entriesOf(map).map(({ key, value }) => new MapEntry(key, closure.call(value)))),
  'collectKeys(closure)': (map, closure: Closure) =>
    mapFrom(entriesOf(map).map(({ key, value }) => new MapEntry(closure.call(key), value))),
  'forEach(closure)': (map, closure: Closure) => itemsOf(map).forEach(applying(closure)),
  'iterator()': (map) => new ItemIterator(map),
  'findAll()': entriesOf,
  'toMapString()': (map) => print(map),
  'clone()': cloneMap,
};

export const entryMethods: Methods<MapEntry> = {
  'getKey()': ({ key }) => key,
  'getValue()': (entry) => (entry instanceof LiveEntry ? entry.latest : entry.value),
  'setValue(any)'(entry, value: unknown) {
    if (!(entry instanceof LiveEntry)) return entry.setValue(value);
    entry.value = value;
    return replace(entry.map, entry.key, value);
  },
};

const order = (map: OrderedMap): Order => map.ordering.compare ?? naturalOrder;

/** Gives `firstKey`, `floorEntry` and the like. */
function navigating(
  name: string,
  parameters: string,
  pick: (entries: MapEntry[], place: (entry: MapEntry) => number) => MapEntry | undefined,
): Methods<OrderedMap> {
  const find = (map: OrderedMap, key?: unknown): MapEntry | undefined =>
    pick(entriesOf(map), (entry) => order(map)(entry.key, key));
  return {
    [`${name}Entry(${parameters})`]: find,
    [`${name}Key(${parameters})`]: (map: OrderedMap, key?: unknown) => (
      parameters === '' && nonEmpty(entriesOf(map)),
      find(map, key)?.key
    ),
  };
}

/** In Java it is a view. This copy refuses changes, which would not reach the map. */
const part = (map: OrderedMap, from: unknown, to: unknown): JavaMap =>
  immutable(
    putAll(
      new OrderedMap(map.ordering),
      entriesOf(map).filter(
        ({ key }) =>
          (from === undefined || order(map)(key, from) >= 0) &&
          (to === undefined || order(map)(key, to) < 0),
      ),
    ),
  );

export const sortedMapMethods: Methods<OrderedMap> = {
  'subMap(any any)': part,
  'headMap(any)': (map, to: unknown) => part(map, undefined, to),
  'tailMap(any)': (map, from: unknown) => part(map, from, undefined),
  'toSorted()': cloneMap,
  ...navigating('first', '', (entries) => entries[0]),
  ...navigating('last', '', (entries) => entries.at(-1)),
  ...navigating('floor', 'any', (entries, place) => entries.findLast((entry) => place(entry) <= 0)),
  ...navigating('lower', 'any', (entries, place) => entries.findLast((entry) => place(entry) < 0)),
  ...navigating('ceiling', 'any', (entries, place) => entries.find((entry) => place(entry) >= 0)),
  ...navigating('higher', 'any', (entries, place) => entries.find((entry) => place(entry) > 0)),
};
