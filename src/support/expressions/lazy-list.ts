/** Items that are produced as they are read, and afresh for each reading. */
export class LazyList<T> implements Iterable<T> {
  constructor(private readonly open: () => Iterator<T>) {}

  [Symbol.iterator](): Iterator<T> {
    return this.open();
  }
}

export function* skipping<T>(items: Iterable<T>, count: number): Generator<T> {
  let skipped = 0;
  for (const item of items) if (skipped++ >= count) yield item;
}

/** Lists of up to `size` items. An item that does not belong with the one before starts a new list. */
export function* inGroups<T>(
  items: Iterable<T>,
  size: number,
  belongTogether?: (a: T, b: T) => boolean,
): Generator<T[]> {
  let group: T[] = [];
  for (const item of items) {
    if (group.length > 0 && belongTogether?.(group[0] as T, item) === false) {
      yield group;
      group = [];
    }
    if (group.push(item) < size) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}
