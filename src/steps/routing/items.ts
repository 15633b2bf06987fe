import { andThen, type Awaitable } from '../../core/awaitable.js';

/** An iterator of either kind. */
export interface Items {
  next(): Awaitable<IteratorResult<unknown>>;
  return?(value?: unknown): unknown;
}

/** Walks a value as Camel does: a collection by its items, text by a delimiter, anything else as one item. */
export function itemsOf(value: unknown, delimiter: string): Items {
  if (value === null || value === undefined) return [].values();
  if (delimiter === 'single') return [value].values();
  if (typeof value === 'string')
    return delimiter === 'false' ? [value].values() : piecesOf(value, delimiter);
  if (value instanceof Map) return entriesOf(value);
  if (typeof value !== 'object' || ArrayBuffer.isView(value)) return [value].values();
  if (Symbol.iterator in value) return (value as Iterable<unknown>)[Symbol.iterator]();
  if (Symbol.asyncIterator in value)
    return (value as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  return [value].values();
}

function* entriesOf(map: Map<unknown, unknown>): Generator {
  for (const [key, value] of map) yield { key, value };
}

function* piecesOf(text: string, delimiter: string): Generator<string> {
  for (let start = 0; start < text.length;) {
    const found = delimiter === '' ? -1 : text.indexOf(delimiter, start);
    const end = found < 0 ? text.length : found;
    if (end > start) yield text.slice(start, end);
    start = end + Math.max(delimiter.length, 1);
  }
}

/** Up to `count` items, fewer only at the end. */
export function take(items: Items, count: number): Awaitable<unknown[]> {
  const taken: unknown[] = [];
  async function finish(waiting: Promise<IteratorResult<unknown>>): Promise<unknown[]> {
    for (let item = await waiting; !item.done; item = await items.next())
      if (taken.push(item.value) >= count) break;
    return taken;
  }
  while (taken.length < count) {
    const item = items.next();
    if (item instanceof Promise) return finish(item);
    if (item.done) break;
    taken.push(item.value);
  }
  return taken;
}

export function inGroups(items: Items, size: number): Items {
  return {
    next: () =>
      andThen(take(items, size), (value) =>
        value.length === 0 ? { done: true, value: undefined } : { value },
      ),
    return: () => items.return?.(),
  };
}
