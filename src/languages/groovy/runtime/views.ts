import { refill } from '../../../core/java/collection-methods.js';
import { isMap, type JavaMap, type MapEntry, mapSize } from '../../../core/java/maps.js';
import { NamedValues } from '../../../core/named-values.js';
import { entriesOf, removeKey } from './maps.js';
import { failure } from './values.js';

/*
 * keySet(), values(), entrySet() and subList() give copies, whose changes are written back.
 * A copy does not follow its source, so a script that keeps one across a change is warned at load.
 */

interface View {
  readonly source: JavaMap | unknown[];
  readonly writeBack: () => void;
}

const views = new WeakMap<object, View>();

/** `collect` gives one item for each entry, in order. */
export function mapView(
  map: JavaMap,
  collect: (entries: MapEntry[]) => unknown[] | Set<unknown>,
): unknown {
  let entries = entriesOf(map);
  const view = collect(entries);
  const writeBack = (): void => {
    const [left, items] = [[...view], [...collect(entries)]];
    if (left.length > items.length)
      throw failure('UnsupportedOperationException', 'Add to the map itself, with put.');
    const kept: MapEntry[] = [];
    // From the end, since of two equal values it is the first that remove() takes.
    for (const entry of entries.toReversed()) {
      if (Object.is(items.pop(), left.at(-1))) {
        left.pop();
        kept.push(entry);
      } else removeKey(map, entry.key);
    }
    entries = kept.reverse();
  };
  views.set(view, { source: map, writeBack });
  return view;
}

export function listView(list: unknown[], from: number, view: unknown[]): unknown[] {
  let { length } = view;
  const writeBack = (): void => {
    refill(list, [...list.slice(0, from), ...view, ...list.slice(from + length)]);
    length = view.length;
  };
  views.set(view, { source: list, writeBack });
  return view;
}

export const writeBack = (value: unknown): void => views.get(value as object)?.writeBack();

/** A map's `values()` is no list: it equals only itself, and sorting it makes a new list. */
export const isMapValues = (value: unknown): boolean =>
  Array.isArray(value) && isMap(views.get(value)?.source);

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
    const isDue = isList || (!isLast && (turn < 16 || turn === size - 1 || !(turn & (turn - 1))));
    if (isDue && measure() !== size)
      throw failure(
        'java.util.ConcurrentModificationException',
        'The collection was changed while a loop ran over it',
      );
  };
}
