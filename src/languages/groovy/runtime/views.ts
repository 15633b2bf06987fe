import { refill } from '../../../core/java/collection-methods.js';
import { isMap, isPlainMap, type JavaMap, MapEntry, mapSize } from '../../../core/java/maps.js';
import { NamedValues } from '../../../core/named-values.js';
import type { Follower } from './changes.js';
import { noteShown } from './immutable.js';
import { originalsOf } from './keys.js';
import { entriesOf, removeKey } from './maps.js';
import { differs, Run } from './run.js';
import { failure } from './values.js';

/*
 * keySet(), values(), entrySet() and subList() are lists and sets like any others, so that they can
 * leave the script. Changes to one are written back, and it catches up with its source when next read.
 */

type Items = unknown[] | Set<unknown>;

abstract class View {
  constructor(
    readonly source: JavaMap | unknown[],
    readonly items: Items,
  ) {
    views.set(items, this);
    if (Run.current) Run.current.trackChanges().mustSearch = true;
  }

  abstract writeBack(): void;
  abstract catchUp(): void;

  /** Warns if Java would no longer let it be used. */
  check(): void {}
}

const views = new WeakMap<object, View>();

function followersOf(source: object): Map<string, Follower> {
  const all = Run.current?.trackChanges().followers;
  const followers = all?.get(source) ?? new Map<string, Follower>();
  all?.set(source, followers);
  return followers;
}

const PARTS = {
  keySet: ({ key }: MapEntry) => key,
  values: ({ value }: MapEntry) => value,
  entrySet: (entry: MapEntry) => entry,
};

class MapView extends View implements Follower {
  private isStale = false;
  /** One for each item, in order. */
  entries: MapEntry[] = [];

  constructor(
    override readonly source: JavaMap,
    readonly part: keyof typeof PARTS,
  ) {
    super(source, part === 'values' ? [] : new Set());
    this.refresh();
  }

  sourceChanged(key: unknown): void {
    const { items, source } = this;
    const isPlainKey = typeof key === 'string' && isPlainMap(source) && !originalsOf(source);
    if (this.part !== 'keySet' || !isPlainKey || !(items instanceof Set)) this.isStale = true;
    // A loop that puts keys and reads the view would otherwise copy the map at each turn.
    else if (items.size < items.add(key).size) this.entries.push(new MapEntry(key, null));
  }

  writeBack(): void {
    const left = [...this.items];
    if (left.length > this.entries.length)
      throw failure('UnsupportedOperationException', 'Add to the map itself, with put.');
    // From the end, since of two equal values it is the first that remove() takes.
    for (const entry of this.entries.toReversed()) {
      if (left.length > 0 && Object.is(PARTS[this.part](entry), left.at(-1))) left.pop();
      else removeKey(this.source, entry.key);
    }
    this.refresh();
  }

  catchUp(): void {
    if (this.isStale) this.refresh();
  }

  private refresh(): void {
    this.isStale = false;
    this.entries = entriesOf(this.source);
    const parts = this.entries.map(PARTS[this.part]);
    if (Array.isArray(this.items)) return void refill(this.items, parts);
    this.items.clear();
    for (const part of parts) this.items.add(part);
  }
}

export function mapView(map: JavaMap, part: keyof typeof PARTS): Items {
  const followers = followersOf(map);
  const view = (followers.get(part) as MapView | undefined) ?? new MapView(map, part);
  followers.set(part, view);
  view.catchUp();
  return view.items;
}

/** The views of one list. There may be very many, so a change is only counted. */
class ListViews implements Follower {
  readonly all: ListView[] = [];
  changes = 0;

  sourceChanged(): void {
    this.changes++;
  }

  catchUp(): void {
    for (const view of this.all) view.catchUp();
  }
}

class ListView extends View {
  private changesSeen: number;
  private length: number;
  private sourceLength: number;

  constructor(
    override readonly source: unknown[],
    override readonly items: unknown[],
    private readonly from: number,
    private readonly siblings: ListViews,
  ) {
    super(source, items);
    this.changesSeen = siblings.changes;
    [this.length, this.sourceLength] = [items.length, source.length];
  }

  writeBack(): void {
    const { source, from, items } = this;
    refill(source, [...source.slice(0, from), ...items, ...source.slice(from + this.length)]);
    [this.length, this.sourceLength] = [items.length, source.length];
    itemsChanged(source);
  }

  override check(): void {
    if (this.source.length !== this.sourceLength)
      differs('In Groovy, a subList() fails once its list has grown or shrunk. Add .toList().');
  }

  catchUp(): void {
    if (this.changesSeen === this.siblings.changes) return;
    this.changesSeen = this.siblings.changes;
    if (this.source.length === this.sourceLength)
      refill(this.items, this.source.slice(this.from, this.from + this.length));
  }
}

export function listView(list: unknown[], from: number, items: unknown[]): unknown[] {
  const followers = followersOf(list);
  const siblings = (followers.get('subList') as ListViews | undefined) ?? new ListViews();
  followers.set('subList', siblings);
  siblings.all.push(new ListView(list, items, from, siblings));
  return items;
}

/** The value, brought up to date if it is a view. */
export function caughtUp(value: unknown): unknown {
  const view = Run.current?.changes && views.get(value as object);
  view?.check();
  view?.catchUp();
  return value;
}

/** Call it after each change to a list or set. The items before `from` are as they were. */
export function itemsChanged(items: unknown, from = 0): void {
  if (!Array.isArray(items) && !(items instanceof Set)) return;
  views.get(items)?.writeBack();
  Run.current?.changes?.noteItems(items, from);
}

/** A map's `values()` is no list: it equals only itself, and sorting it makes a new list. */
export const isMapValues = (value: unknown): boolean =>
  Array.isArray(value) && views.get(value) instanceof MapView;

export function originOf(value: unknown): { map: JavaMap; entries: MapEntry[] } | undefined {
  const view = views.get(value as object);
  return view instanceof MapView ? { map: view.source, entries: view.entries } : undefined;
}

/** Call it for each collection that leaves a script. */
export function noteLeaving(value: object): void {
  const source = views.get(value)?.source;
  if (source instanceof NamedValues)
    differs(
      'In Camel, a view of the headers, properties or variables follows later steps. Add .toList().',
    );
  else if (source) noteShown(source);
}

export const isView = (value: unknown): boolean => views.has(value as object);

/** The map whose `keySet()` this is, while the script that asked for it runs. */
export function keysShownBy(set: object): JavaMap | undefined {
  const view = views.get(set);
  if (!(view instanceof MapView)) return undefined;
  const isLive = Run.current?.changes?.followers.get(view.source)?.get('keySet') === view;
  return isLive ? view.source : undefined;
}

export const concurrentChange = (): Error =>
  failure(
    'java.util.ConcurrentModificationException',
    'The collection was changed while a loop ran over it',
  );

/** Gives what a loop calls between turns, since Java's iterators fail once their collection grows or shrinks. */
export function changeCheck(looped: unknown): (isLast: boolean) => void {
  const source = views.get(looped as object)?.source ?? looped;
  const isList = Array.isArray(source);
  if (source instanceof NamedValues || !(isList || isMap(source) || source instanceof Set))
    return () => undefined;
  const measure = (): number =>
    isList ? source.length : source instanceof Set ? source.size : mapSize(source);
  const size = measure();
  // Counting a plain object's keys takes a pass, so a large one is counted ever more rarely.
  let turn = 0;
  return (isLast) => {
    turn++;
    // Java misses a removal that leaves no item after the current one.
    if (isList && source.length === turn && turn < size) return;
    const isDue = isList || (!isLast && (turn < 16 || turn === size - 1 || !(turn & (turn - 1))));
    if (isDue && measure() !== size) throw concurrentChange();
  };
}
