import { mapMethods as shared } from '../../../core/java/collection-methods.js';
import { type JavaMap, MapEntry } from '../../../core/java/maps.js';
import { exported, itemsOf, print } from '../runtime/basics.js';
import { OrderedMap, treeOrder } from '../runtime/hashed.js';
import {
  entriesOf,
  hasKey,
  mapFrom,
  put,
  putAll,
  removeKey,
  strictlyEqual,
  valueAt,
  withDefault,
} from '../runtime/maps.js';
import { similarMap } from '../runtime/operators.js';
import { borrow, type Methods } from '../runtime/signatures.js';
import type { Closure } from '../runtime/values.js';
import { mapView } from '../runtime/views.js';
import { comparator } from './aggregates.js';
import { applying, failing, passing } from './loops.js';

function replace(map: JavaMap, key: unknown, value: unknown): unknown {
  const earlier = valueAt(map, key);
  put(map, key, value);
  return earlier;
}

function store(map: JavaMap, key: unknown, value: unknown): unknown {
  if (value === null) removeKey(map, key);
  else put(map, key, value);
  return value;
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
  'get(any)': valueAt,
  'get(any any)': (map, key: unknown, fallback: unknown) => (
    hasKey(map, key) || put(map, key, fallback),
    valueAt(map, key)
  ),
  'getOrDefault(any any)': (map, key: unknown, fallback: unknown) =>
    hasKey(map, key) ? valueAt(map, key) : fallback,
  'withDefault(closure)': withDefault,
  'containsKey(any)': hasKey,
  'containsValue(any)': (map, wanted: unknown) =>
    entriesOf(map).some(({ value }) => strictlyEqual(value, wanted)),
  'keySet()': (map) => mapView(map, (entries) => new Set(entries.map(({ key }) => key))),
  'values()': (map) => mapView(map, (entries) => entries.map(({ value }) => value)),
  'entrySet()': (map) => mapView(map, (entries) => new Set(entries)),
  'put(any any)': replace,
  'putIfAbsent(any any)': (map, key: unknown, value: unknown) =>
    valueAt(map, key) ?? replace(map, key, value),
  'putAll(map)': (map, other: JavaMap) => void putAll(map, entriesOf(other)),
  'replace(any any)': (map, key: unknown, value: unknown) =>
    hasKey(map, key) ? replace(map, key, value) : null,
  'computeIfAbsent(any closure)': (map, key: unknown, closure: Closure) =>
    valueAt(map, key) ?? store(map, key, closure.call(key)),
  'computeIfPresent(any closure)': (map, key: unknown, closure: Closure) =>
    valueAt(map, key) === null ? null : store(map, key, closure.call(key, valueAt(map, key))),
  'compute(any closure)': (map, key: unknown, closure: Closure) =>
    store(map, key, closure.call(key, valueAt(map, key))),
  'merge(any any closure)': (map, key: unknown, value: unknown, closure: Closure) =>
    store(map, key, valueAt(map, key) === null ? value : closure.call(valueAt(map, key), value)),
  'remove(any)': removeKey,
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
  'toMapString()': (map) => print(map),
  'clone()': (map) => similarMap(map, entriesOf(map)),
};

export const entryMethods: Methods<MapEntry> = {
  'getKey()': ({ key }) => key,
  'getValue()': ({ value }) => value,
  'setValue(any)': (entry, value: unknown) => entry.setValue(exported(value)),
};
