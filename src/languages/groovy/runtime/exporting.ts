import {
  isMap,
  isPlainMap,
  type JavaMap,
  mapEntries,
  MapEntry,
  mapGet,
  mapPut,
} from '../../../core/java/maps.js';
import { NamedValues } from '../../../core/named-values.js';
import { finalTextOf, rememberGString } from './gstrings.js';
import { OrderedSet } from './hashed.js';
import { noteKey } from './keys.js';
import { JavaByte } from './number-types.js';
import { Range } from './range.js';
import { differs, type Run } from './run.js';
import { Stream } from './streams.js';
import { GString, TextObject } from './values.js';
import { noteLeaving } from './views.js';

/* What leaves a script takes the forms that the rest of a route knows. */

function exported(value: unknown, owner: object | undefined): unknown {
  if (typeof value !== 'object' && typeof value !== 'bigint') return value;
  const isWhole = typeof value === 'bigint' || value instanceof JavaByte;
  if (isWhole && Number.isSafeInteger(Number(value))) return Number(value);
  if (value instanceof TextObject) {
    const text = value instanceof GString && owner ? finalTextOf(value) : value.text;
    if (value instanceof GString && owner) rememberGString(owner, text);
    return text;
  }
  if (value instanceof Stream) return Array.from(value, (item) => exported(item, owner));
  if (!(value instanceof Range)) return value;
  return Object.defineProperty(value.toList(), 'toString', { value: () => value.toString() });
}

/** Large collections that hold no GString, but for those that a later run notes. Each is searched once. */
const searched = new WeakSet<object>();
const LARGE = 32;
const UNACCOUNTED = 200;

const MERGED =
  'A set holds a "${...}" and a String of the same text. After the script they are one item here, and two in Camel. Add .toString().';

/** Puts text in the place of each GString within collections. */
class Sweep {
  private readonly pending: object[] = [];
  private seen: Set<object> | undefined = undefined;
  private count = 0;

  constructor(
    private readonly owner: object | undefined,
    private readonly hasViews: boolean,
  ) {}

  /** What takes the value's place. A collection keeps it, and is searched by `finish`. */
  replace(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof GString) return exported(value, this.owner);
    if (value instanceof MapEntry) {
      value.value = this.replace(value.value);
      return value.key instanceof GString ? new MapEntry(value.key.text, value.value) : value;
    }
    const holds = Array.isArray(value) || value instanceof Set || isMap(value);
    if (holds && this.hasViews) noteLeaving(value);
    if (holds && !searched.has(value) && this.isNew(value)) this.pending.push(value);
    return value;
  }

  entry(map: JavaMap, key: unknown, value: unknown): void {
    const replaced = this.replace(value);
    if (!Object.is(replaced, value)) mapPut(map, key, replaced);
  }

  items(items: unknown[] | Set<unknown>, from: number): void {
    if (items instanceof Set) return this.members(items, [...items.values()]);
    for (let at = from; at < items.length; at++) {
      const item = items[at];
      const replaced = this.replace(item);
      if (!Object.is(replaced, item)) items[at] = replaced;
    }
  }

  finish(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      let size: number;
      if (isPlainMap(next)) {
        size = 0;
        for (const key in next) {
          this.entry(next, key, next[key]);
          size++;
        }
      } else if (isMap(next)) {
        const entries = mapEntries(next);
        for (const [key, value] of entries) this.entry(next, key, value);
        size = entries.length;
      } else {
        const items = next as unknown[] | Set<unknown>;
        this.items(items, 0);
        size = items instanceof Set ? items.size : items.length;
      }
      if (size >= LARGE) searched.add(next);
    }
  }

  /** A collection may hold itself. Few do, so a small search keeps no account. */
  private isNew(collection: object): boolean {
    if (++this.count < UNACCOUNTED) return true;
    this.seen ??= new Set();
    return this.seen.size < this.seen.add(collection).size;
  }

  /** `latest` are the last that were added, and so keep their order if they are added again. */
  members(set: Set<unknown>, latest: readonly unknown[]): void {
    const { size } = set;
    for (const member of latest) {
      if (!set.delete(member)) continue;
      if (member instanceof GString && set instanceof OrderedSet) noteKey(set, member.text, member);
      set.add(this.replace(member));
    }
    if (set.size < size) differs(MERGED);
  }
}

/** Exports all that the run has stored so far, and these values: at its end, or before it calls a user's code. */
export function handOver(run: Run, values: readonly unknown[]): unknown[] {
  const { exchange } = run;
  const owner = exchange?.transaction;
  const results = values.map((value) => exported(value, owner));
  const { changes } = run;
  if (!changes) return results;
  for (const followers of changes.followers.values())
    for (const follower of followers.values()) follower.catchUp();
  const sweep = new Sweep(owner, changes.followers.size > 0);
  for (const [map, key] of changes.entries.splice(0)) {
    const value = mapGet(map, key);
    const plain = map instanceof NamedValues ? exported(value, owner) : value;
    if (!Object.is(plain, value)) mapPut(map, key, plain);
    else if (changes.mustSearch) sweep.entry(map, key, value);
  }
  if (changes.hasSetBody && exchange) exchange.body = exported(exchange.body, owner);
  if (!changes.mustSearch) return results;
  if (changes.hasSetBody && exchange) exchange.body = sweep.replace(exchange.body);
  for (const [list, from] of changes.lists) sweep.items(list, from);
  for (const [set, added] of changes.sets) sweep.members(set, added);
  changes.lists.clear();
  changes.sets.clear();
  for (const value of changes.shared.splice(0)) sweep.replace(value);
  sweep.items(results, 0);
  sweep.finish();
  return results;
}

/** For a variable that outlives the message. */
export function shared(run: Run, value: unknown): unknown {
  run.trackChanges().shared.push(value);
  return exported(value, run.host.application);
}

/** The value as a type converter takes it. */
export const convertible = (value: unknown): unknown => exported(value, undefined);
