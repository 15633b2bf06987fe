import { asInt, asItems, checkedIndex, checkRange, type MethodTable } from './arguments.js';
import { setHas, valuesEqual } from './compare.js';
import { JavaException } from './exceptions.js';
import { JavaIterator } from './iterator.js';
import {
  entrySet,
  type JavaMap,
  mapEntries,
  type MapEntry,
  mapGet,
  mapHas,
  mapKeys,
  mapPut,
  mapRemove,
  mapSize,
} from './maps.js';

const indexIn = (list: readonly unknown[], wanted: unknown): number =>
  list.findIndex((item) => valuesEqual(item, wanted));

function nonEmpty(list: unknown[]): unknown[] {
  if (list.length > 0) return list;
  throw new JavaException('java.util.NoSuchElementException', 'The list is empty');
}

/** Makes these the items of the list, and tells whether that changed its size. */
export function refill(list: unknown[], items: readonly unknown[]): boolean {
  const before = list.length;
  items.forEach((item, index) => (list[index] = item));
  list.length = items.length;
  return before !== list.length;
}

function insert(list: unknown[], index: number, items: readonly unknown[]): boolean {
  const added = [...items, ...list.splice(checkedIndex(index, list.length + 1))];
  for (const item of added) list.push(item);
  return items.length > 0;
}

export const listMethods: MethodTable<unknown[]> = {
  size: (list) => list.length,
  length: (list) => list.length,
  isEmpty: (list) => list.length === 0,
  get: (list, [index]) => list[checkedIndex(asInt(index), list.length)],
  getFirst: (list) => nonEmpty(list)[0],
  getLast: (list) => nonEmpty(list).at(-1),
  contains: (list, [item]) => indexIn(list, item) >= 0,
  containsAll: (list, [items]) => asItems(items).every((item) => indexIn(list, item) >= 0),
  indexOf: (list, [item]) => indexIn(list, item),
  lastIndexOf: (list, [wanted]) => list.findLastIndex((item) => valuesEqual(item, wanted)),
  subList(list, [from, to]) {
    checkRange(asInt(from), asInt(to), list.length, 'java.lang.IndexOutOfBoundsException');
    return list.slice(asInt(from), asInt(to));
  },
  reversed: (list) => list.toReversed(),
  toArray: (list) => [...list],
  iterator: (list) => new JavaIterator(list),
  add: (list, args) =>
    args.length > 1 ? void insert(list, asInt(args[0]), [args[1]]) : list.push(args[0]) > 0,
  addAll: (list, args) =>
    insert(list, args.length > 1 ? asInt(args[0]) : list.length, asItems(args.at(-1))),
  addFirst: (list, [item]) => void list.unshift(item),
  addLast: (list, [item]) => void list.push(item),
  set: (list, [index, item]) => list.splice(checkedIndex(asInt(index), list.length), 1, item)[0],
  remove(list, [target]) {
    if (Number.isInteger(target))
      return list.splice(checkedIndex(target as number, list.length), 1)[0];
    const index = indexIn(list, target);
    return index >= 0 && list.splice(index, 1).length > 0;
  },
  removeFirst: (list) => nonEmpty(list).shift(),
  removeLast: (list) => nonEmpty(list).pop(),
  removeAll: (list, [items]) =>
    refill(
      list,
      list.filter((item) => indexIn(asItems(items), item) < 0),
    ),
  retainAll: (list, [items]) =>
    refill(
      list,
      list.filter((item) => indexIn(asItems(items), item) >= 0),
    ),
  clear: (list) => void refill(list, []),
};

function addToSet(set: Set<unknown>, item: unknown): boolean {
  return !setHas(set, item) && set.add(item).size > 0;
}

function removeFromSet(set: Set<unknown>, wanted: unknown): boolean {
  return (
    set.delete(wanted) || [...set].some((item) => valuesEqual(item, wanted) && set.delete(item))
  );
}

export const setMethods: MethodTable<Set<unknown>> = {
  size: (set) => set.size,
  isEmpty: (set) => set.size === 0,
  contains: (set, [item]) => setHas(set, item),
  containsAll: (set, [items]) => asItems(items).every((item) => setHas(set, item)),
  toArray: (set) => [...set],
  iterator: (set) => new JavaIterator(set),
  add: (set, [item]) => addToSet(set, item),
  addAll: (set, [items]) => asItems(items).filter((item) => addToSet(set, item)).length > 0,
  remove: (set, [item]) => removeFromSet(set, item),
  removeAll: (set, [items]) => asItems(items).filter((item) => removeFromSet(set, item)).length > 0,
  clear: (set) => set.clear(),
};

function put(map: JavaMap, key: unknown, value: unknown): unknown {
  const earlier = mapGet(map, key);
  mapPut(map, key, value);
  return earlier;
}

export const mapMethods: MethodTable<JavaMap> = {
  size: mapSize,
  isEmpty: (map) => mapSize(map) === 0,
  get: (map, [key]) => mapGet(map, key),
  getOrDefault: (map, [key, fallback]) => (mapHas(map, key) ? mapGet(map, key) : fallback),
  containsKey: (map, [key]) => mapHas(map, key),
  containsValue: (map, [wanted]) => mapEntries(map).some(([, value]) => valuesEqual(value, wanted)),
  keySet: (map) => new Set(mapKeys(map)),
  values: (map) => mapEntries(map).map(([, value]) => value),
  entrySet: (map) => new Set(entrySet(map)),
  put: (map, [key, value]) => put(map, key, value),
  putIfAbsent: (map, [key, value]) => mapGet(map, key) ?? put(map, key, value),
  putAll: (map, [other]) =>
    (asItems(other) as MapEntry[]).forEach(({ key, value }) => mapPut(map, key, value)),
  replace: (map, [key, value]) => (mapHas(map, key) ? put(map, key, value) : null),
  remove: (map, [key]) => mapRemove(map, key),
  clear: (map) => mapKeys(map).forEach((key) => mapRemove(map, key)),
};
