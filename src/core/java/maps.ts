import { NamedValues } from '../named-values.js';

export type PlainMap = Record<string, unknown>;

/** A plain object (text keys), a Map (any keys), or an exchange's headers, properties or variables. */
export type JavaMap = PlainMap | Map<unknown, unknown> | NamedValues;

// JavaScript lists keys such as "2" and "1" first and sorted, so an object that has one notes its order.
const KEY_ORDER = Symbol('keyOrder');
type Ordered = { [KEY_ORDER]?: Set<string> };

const IGNORES_CASE = Symbol('ignoresCase');

/** Lets a map's keys be given in any letter case, as the columns of a database row can. */
export function ignoringCase(map: PlainMap): PlainMap {
  return Object.defineProperty(map, IGNORES_CASE, { value: true });
}

/** The map's own spelling of a key. */
function spelling(map: PlainMap, key: string): string {
  if (!(IGNORES_CASE in map) || Object.hasOwn(map, key)) return key;
  const lower = key.toLowerCase();
  return Object.keys(map).find((own) => own.toLowerCase() === lower) ?? key;
}

export function isPlainMap(value: unknown): value is PlainMap {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function isMap(value: unknown): value is JavaMap {
  return isPlainMap(value) || value instanceof Map || value instanceof NamedValues;
}

/** Whether `Object.keys` would give the keys in another order than they were put. */
export function hasOwnKeyOrder(map: PlainMap): boolean {
  return (map as Ordered)[KEY_ORDER] !== undefined;
}

/** Null if the key is absent. */
export function mapGet(map: JavaMap, key: unknown): unknown {
  if (map instanceof Map) return map.get(key) ?? null;
  const name = typeof key === 'string' ? key : String(key);
  if (map instanceof NamedValues) return map.get(name) ?? null;
  if (Object.hasOwn(map, name)) return map[name] ?? null;
  const other = spelling(map, name);
  return other === name ? null : (map[other] ?? null);
}

export function mapHas(map: JavaMap, key: unknown): boolean {
  if (map instanceof Map) return map.has(key);
  const name = String(key);
  return map instanceof NamedValues ? map.has(name) : Object.hasOwn(map, spelling(map, name));
}

export function mapPut(map: JavaMap, key: unknown, value: unknown): void {
  if (map instanceof Map) map.set(key, value);
  else if (map instanceof NamedValues) map.set(String(key), value);
  else putPlain(map, spelling(map, String(key)), value);
}

function putPlain(map: PlainMap, key: string, value: unknown): void {
  const order = (map as Ordered)[KEY_ORDER];
  if (order) order.add(key);
  else if (key.charCodeAt(0) <= 57 && /^\d+$/.test(key))
    Object.defineProperty(map, KEY_ORDER, { value: new Set(Object.keys(map)).add(key) });
  if (key !== '__proto__') map[key] = value;
  else
    Object.defineProperty(map, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

/** Gives the value that the key had, or null. */
export function mapRemove(map: JavaMap, key: unknown): unknown {
  const value = mapGet(map, key);
  if (map instanceof Map) map.delete(key);
  else if (map instanceof NamedValues) map.delete(String(key));
  else {
    const name = spelling(map, String(key));
    (map as Ordered)[KEY_ORDER]?.delete(name);
    delete map[name];
  }
  return value;
}

export function mapKeys(map: PlainMap | NamedValues): string[];
export function mapKeys(map: JavaMap): unknown[];
export function mapKeys(map: JavaMap): unknown[] {
  if (map instanceof Map) return [...map.keys()];
  if (map instanceof NamedValues) return map.keys();
  const order = (map as Ordered)[KEY_ORDER];
  if (!order) return Object.keys(map);
  // Users' code may have added or deleted keys directly.
  return [...new Set([...order, ...Object.keys(map)])].filter((key) => Object.hasOwn(map, key));
}

export function mapEntries(map: PlainMap | NamedValues): [string, unknown][];
export function mapEntries(map: JavaMap): [unknown, unknown][];
export function mapEntries(map: JavaMap): [unknown, unknown][] {
  if (map instanceof Map || map instanceof NamedValues) return [...map];
  return hasOwnKeyOrder(map) ? mapKeys(map).map((key) => [key, map[key]]) : Object.entries(map);
}

export function mapSize(map: JavaMap): number {
  return map instanceof Map || map instanceof NamedValues ? map.size : Object.keys(map).length;
}

/** A plain object if every key is text, else a Map. */
export function mapOf(entries?: Iterable<readonly [string, unknown]>): PlainMap;
export function mapOf(entries: Iterable<readonly [unknown, unknown]>): JavaMap;
export function mapOf(entries: Iterable<readonly [unknown, unknown]> = []): JavaMap {
  let map: JavaMap = {};
  for (const [key, value] of entries) {
    if (typeof key !== 'string' && !(map instanceof Map)) map = new Map(mapEntries(map));
    mapPut(map, key, value);
  }
  return map;
}

/** A `Map.Entry`: what a loop or split over a map gives. */
export class MapEntry {
  constructor(
    readonly key: unknown,
    public value: unknown,
    private readonly owner?: JavaMap,
  ) {}

  setValue(value: unknown): unknown {
    const earlier = this.value;
    this.value = value;
    if (this.owner) mapPut(this.owner, this.key, value);
    return earlier;
  }
}

export function entrySet(map: JavaMap): MapEntry[] {
  return mapEntries(map).map(([key, value]) => new MapEntry(key, value, map));
}
