import { valuesEqual } from '../../../core/java/compare.js';
import {
  isMap,
  type JavaMap,
  mapEntries,
  MapEntry,
  mapGet,
  mapHas,
  mapPut,
  mapRemove,
  mapSize,
  type PlainMap,
} from '../../../core/java/maps.js';
import { printValue } from '../../../core/java/print.js';
import { NamedValues } from '../../../core/named-values.js';
import { dependsOnString, interned } from './gstrings.js';
import { copyOf, OrderedMap, type OrderedSet } from './hashed.js';
import { checkChangeable } from './immutable.js';
import { noteKey, originalKey, originalsOf } from './keys.js';
import { differs, failsInGroovy, Run } from './run.js';
import { type Closure, GString, ScriptRefusal, typeNameOf } from './values.js';
import { XmlPath } from './xml.js';

const defaults = new WeakMap<JavaMap, Closure>();

/** From now on, reading a key that the map lacks stores what the closure gives for it. */
export function withDefault(map: JavaMap, create: Closure): JavaMap {
  defaults.set(map, create);
  return map;
}

/** Java's `wanted.equals(item)`, by which 1, 1L and 1.0 all differ, and so do a String and a GString. */
export function strictlyEqual(item: unknown, wanted: unknown): boolean {
  if (item === wanted) return true;
  if (typeof wanted !== 'object' || wanted === null) return Object.is(item, wanted);
  if (wanted instanceof XmlPath) return printValue(item) === printValue(wanted);
  if (Array.isArray(wanted))
    return (
      Array.isArray(item) &&
      item.length === wanted.length &&
      wanted.every((each, at) => strictlyEqual(item[at], each))
    );
  if (isMap(wanted))
    return (
      isMap(item) &&
      mapSize(item) === mapSize(wanted) &&
      entriesOf(wanted).every(
        ({ key, value }) => hasKey(item, key) && strictlyEqual(valueAt(item, key), value),
      )
    );
  if (wanted instanceof Set || wanted instanceof Date) return valuesEqual(item, wanted);
  return typeNameOf(item) === typeNameOf(wanted) && printValue(item) === printValue(wanted);
}

/** As `strictlyEqual`, for a search that the script asks for. */
export function isMatch(item: unknown, wanted: unknown): boolean {
  const isSame = strictlyEqual(item, wanted);
  if (isSame) dependsOnString(wanted);
  return isSame;
}

/** Headers and the like, and a sorted map, compare a GString by its text. */
const goesByText = (map: JavaMap): boolean =>
  map instanceof NamedValues || (map instanceof OrderedMap && map.ordering.prefix === 'Tree');

/** Java's sorted maps and sets compare even a key that is only looked for. */
export function checkSortable(sorted: OrderedMap | OrderedSet, key: unknown): void {
  if (sorted.ordering.prefix !== 'Tree' || sorted.ordering.compare) return;
  // The keys as they were added, which spares the sorting.
  const keys =
    sorted instanceof Map ? Map.prototype.keys.call(sorted) : Set.prototype.values.call(sorted);
  const family = (value: unknown): string =>
    value instanceof GString ? 'java.lang.String' : typeNameOf(value);
  if (key === null || family(keys.next().value ?? key) !== family(key))
    failsInGroovy('a key that is null or of another type in a sorted map or set');
}

/** The key under which the map stores this one; undefined if it has none. */
function storedKey(map: JavaMap, key: unknown): unknown {
  if (map instanceof OrderedMap && map.ordering.compare) {
    const { compare } = map.ordering;
    return [...Map.prototype.keys.call(map)].find((other) => compare(other, key) === 0);
  }
  if (map instanceof OrderedMap) checkSortable(map, key);
  if (map instanceof Map && typeof key !== 'string' && !(key instanceof GString)) {
    if (map.has(key)) return key;
    return typeof key === 'object'
      ? [...map.keys()].find((other) => strictlyEqual(other, key))
      : undefined;
  }
  const name = printValue(key);
  if (!mapHas(map, name)) return undefined;
  if (key instanceof GString && goesByText(map)) return name;
  return strictlyEqual(originalKey(map, name), key) ? name : undefined;
}

export const hasKey = (map: JavaMap, key: unknown): boolean => storedKey(map, key) !== undefined;

/** As `hasKey`, for a method that the script calls. */
export function containsKey(map: JavaMap, key: unknown): boolean {
  const isFound = hasKey(map, key);
  if (isFound) dependsOnString(key);
  if (key instanceof GString && map instanceof NamedValues)
    differs('In Camel, get() and containsKey() take no "${...}" for a name. Add .toString().');
  return isFound;
}

export function valueAt(map: JavaMap, key: unknown): unknown {
  const isOrdinary = typeof key === 'string' && !originalsOf(map) && !(map instanceof OrderedMap);
  const stored = isOrdinary ? key : storedKey(map, key);
  const value = stored === undefined ? null : mapGet(map, stored);
  const create = value === null ? defaults.get(map) : undefined;
  if (!create || hasKey(map, key)) return value;
  const created = create.call(key);
  put(map, key, created);
  return created;
}

export const hasDefault = (map: JavaMap): boolean => defaults.has(map);

/** The name for a key that the map lacks. */
function newName(map: JavaMap, key: unknown): unknown {
  if (map instanceof Map && typeof key !== 'string' && !(key instanceof GString)) return key;
  const name = printValue(key);
  if (goesByText(map)) return name;
  if (mapHas(map, name)) {
    if (!(key instanceof GString) && !(originalKey(map, name) instanceof GString))
      throw new ScriptRefusal(
        `A map cannot have two keys of different types that both print as ${name}.`,
      );
    differs(
      'A key with "${...}" and a String of the same text are one key here, and two in Groovy. Add .toString().',
    );
    originalsOf(map)?.delete(name);
  } else if (name !== key) noteKey(map, name, key instanceof GString ? new GString(name) : key);
  return name;
}

export function put(map: JavaMap, key: unknown, value: unknown): void {
  checkChangeable(map);
  const isOrdinary = typeof key === 'string' && !originalsOf(map) && !(map instanceof OrderedMap);
  const stored = isOrdinary ? key : (storedKey(map, key) ?? newName(map, key));
  mapPut(map, stored, value);
  const mustExport = map instanceof NamedValues && typeof value !== 'string';
  const run = Run.current;
  (mustExport ? run?.trackChanges() : run?.changes)?.noteEntry(map, stored, mustExport);
}

/** Stores what `compute` or the like gave; null removes the key. */
export function putComputed(map: JavaMap, key: unknown, value: unknown): unknown {
  const isNew = map instanceof OrderedMap && value !== null && !hasKey(map, key);
  if (value === null) removeKey(map, key);
  else put(map, key, value);
  if (map instanceof OrderedMap) map.isGrowthDue = isNew;
  if (isNew) map.computed.add(storedKey(map, key));
  return value;
}

export function removeKey(map: JavaMap, key: unknown): unknown {
  checkChangeable(map);
  const stored = storedKey(map, key);
  if (stored === undefined) return null;
  originalsOf(map)?.delete(stored);
  const value = mapRemove(map, stored);
  Run.current?.changes?.tell(map, undefined);
  return value;
}

/** An entry that reads and writes its map. */
export class LiveEntry extends MapEntry {
  constructor(
    key: unknown,
    value: unknown,
    readonly map: JavaMap,
  ) {
    super(key, value, map);
  }

  /** The value that its map has now, unless that has lost the key. */
  get latest(): unknown {
    if (hasKey(this.map, this.key)) this.value = valueAt(this.map, this.key);
    return this.value;
  }
}

export function entriesOf(map: JavaMap): MapEntry[] {
  const hasOriginals = originalsOf(map) !== undefined;
  return mapEntries(map).map(([stored, value]) => {
    const key = hasOriginals ? originalKey(map, stored) : stored;
    return new LiveEntry(key instanceof GString ? interned(key) : key, value ?? null, map);
  });
}

export function putAll<Target extends JavaMap>(map: Target, entries: Iterable<MapEntry>): Target {
  for (const { key, value } of entries) put(map, key, value);
  return map;
}

export const mapFrom = (entries: Iterable<MapEntry>): PlainMap => putAll({}, entries);

export const cloneMap = (map: JavaMap): JavaMap =>
  putAll(
    map instanceof OrderedMap ? new OrderedMap(copyOf(map.ordering, map.size / 0.75 + 1)) : {},
    entriesOf(map),
  );
