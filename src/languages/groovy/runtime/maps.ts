import { valuesEqual } from '../../../core/java/compare.js';
import {
  isPlainMap,
  type JavaMap,
  mapEntries,
  MapEntry,
  mapGet,
  mapHas,
  mapPut,
  mapRemove,
  type PlainMap,
} from '../../../core/java/maps.js';
import { printValue } from '../../../core/java/print.js';
import { type Closure, ScriptRefusal, typeNameOf } from './values.js';
import { XmlPath } from './xml.js';

/*
 * A script's maps are plain objects, which is what beans and formats expect. A key that is not text
 * is stored under its printed form, and remembered here, so that scripts get it back as it was.
 */
const originalKeys = new WeakMap<PlainMap, Map<string, unknown>>();

const defaults = new WeakMap<JavaMap, Closure>();

/** From now on, reading a key that the map lacks stores what the closure gives for it. */
export function withDefault(map: JavaMap, create: Closure): JavaMap {
  defaults.set(map, create);
  return map;
}

/** Java's `equals`, by which 1, 1L and 1.0 all differ. */
export function strictlyEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left instanceof XmlPath || right instanceof XmlPath)
    return printValue(left) === printValue(right);
  if (typeof left === 'string' || typeof right === 'string') return false;
  if (Array.isArray(left) || left instanceof Set || isPlainMap(left) || left instanceof Map)
    return valuesEqual(left, right);
  if (typeNameOf(left) !== typeNameOf(right)) return false;
  return left instanceof Date ? valuesEqual(left, right) : printValue(left) === printValue(right);
}

/** The key under which the map stores this one; undefined if it has none. */
function storedKey(map: JavaMap, key: unknown): unknown {
  if (map instanceof Map) {
    if (map.has(key)) return key;
    return typeof key === 'object'
      ? [...map.keys()].find((other) => strictlyEqual(other, key))
      : undefined;
  }
  const name = printValue(key);
  if (!mapHas(map, name)) return undefined;
  const originals = originalKeys.get(map as PlainMap);
  return strictlyEqual(originals?.has(name) ? originals.get(name) : name, key) ? name : undefined;
}

export const hasKey = (map: JavaMap, key: unknown): boolean => storedKey(map, key) !== undefined;

export function valueAt(map: JavaMap, key: unknown): unknown {
  const isOrdinary = typeof key === 'string' && !originalKeys.has(map as PlainMap);
  const stored = isOrdinary ? key : storedKey(map, key);
  const value = stored === undefined ? null : mapGet(map, stored);
  const create = value === null ? defaults.get(map) : undefined;
  if (!create || hasKey(map, key)) return value;
  const created = create.call(key);
  put(map, key, created);
  return created;
}

export function put(map: JavaMap, key: unknown, value: unknown): void {
  if (map instanceof Map) return void map.set(storedKey(map, key) ?? key, value);
  const name = printValue(key);
  if ((name !== key || originalKeys.has(map as PlainMap)) && isPlainMap(map) && !hasKey(map, key)) {
    if (mapHas(map, name))
      throw new ScriptRefusal(
        `A map cannot have two keys of different types that both print as ${name}.`,
      );
    if (name !== key)
      originalKeys.set(map, (originalKeys.get(map) ?? new Map<string, unknown>()).set(name, key));
  }
  mapPut(map, name, value);
}

export function removeKey(map: JavaMap, key: unknown): unknown {
  const stored = storedKey(map, key);
  if (stored === undefined) return null;
  originalKeys.get(map as PlainMap)?.delete(stored as string);
  return mapRemove(map, stored);
}

export function entriesOf(map: JavaMap): MapEntry[] {
  const originals = originalKeys.get(map as PlainMap);
  return mapEntries(map).map(
    ([key, value]) =>
      new MapEntry(
        originals?.has(key as string) ? originals.get(key as string) : key,
        value ?? null,
        map,
      ),
  );
}

export function putAll<Target extends JavaMap>(map: Target, entries: Iterable<MapEntry>): Target {
  for (const { key, value } of entries) put(map, key, value);
  return map;
}

export const mapFrom = (entries: Iterable<MapEntry>): PlainMap => putAll({}, entries);
