import { andThen, type Awaitable, repeat } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import { entrySet, isMap } from '../../core/java/maps.js';
import { claimBytes } from '../../core/message-memory.js';
import { weightOf } from '../../support/waiting/weight.js';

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
  if (isMap(value)) return entrySet(value).values();
  if (typeof value !== 'object' || ArrayBuffer.isView(value)) return [value].values();
  if (Symbol.iterator in value) return (value as Iterable<unknown>)[Symbol.iterator]();
  if (Symbol.asyncIterator in value)
    return (value as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  return [value].values();
}

/** Keeps empty pieces, except at either end. As in Camel, a comma within parentheses does not cut. */
export function* piecesOf(text: string, delimiter: string): Generator<string> {
  if (delimiter === '' || !text.includes(delimiter)) {
    if (text.trim() !== '') yield text;
    return;
  }
  const isEnclosed = delimiter === ',' && text.includes('(') ? enclosureTest(text) : undefined;
  for (let start = text.startsWith(delimiter) ? delimiter.length : 0; start < text.length;) {
    let end = text.indexOf(delimiter, start);
    while (end >= 0 && isEnclosed?.(end)) end = text.indexOf(delimiter, end + 1);
    if (end < 0) end = text.length;
    yield text.slice(start, end);
    start = end + delimiter.length;
  }
}

/** Whether the next parenthesis is a closing one. Offsets must rise. */
function enclosureTest(text: string): (offset: number) => boolean {
  const parenthesis = /[()]/g;
  let next = -1;
  return (offset) => {
    if (next < offset) {
      parenthesis.lastIndex = offset;
      next = parenthesis.exec(text)?.index ?? Infinity;
    }
    return text[next] === ')';
  };
}

/** The next item that is not null: as in Camel, a null makes no part. */
export function nextPresent(items: Items): Awaitable<IteratorResult<unknown>> {
  for (;;) {
    const item = items.next();
    if (item instanceof Promise) return awaitPresent(item, items);
    if (isPresent(item)) return item;
  }
}

async function awaitPresent(
  waiting: Promise<IteratorResult<unknown>>,
  items: Items,
): Promise<IteratorResult<unknown>> {
  let item = await waiting;
  while (!isPresent(item)) item = await items.next();
  return item;
}

function isPresent(item: IteratorResult<unknown>): boolean {
  return item.done === true || (item.value !== null && item.value !== undefined);
}

/** Up to `count` items, fewer only at the end. */
export function take(items: Items, count: number): Awaitable<unknown[]> {
  const taken: unknown[] = [];
  async function finish(waiting: Promise<IteratorResult<unknown>>): Promise<unknown[]> {
    for (let item = await waiting; !item.done; item = await nextPresent(items))
      if (taken.push(item.value) >= count) break;
    return taken;
  }
  while (taken.length < count) {
    const item = nextPresent(items);
    if (item instanceof Promise) return finish(item);
    if (item.done) break;
    taken.push(item.value);
  }
  return taken;
}

const BATCH = 4096;
/** For the list that holds the items, as it grows. */
const PER_ITEM = 16;

/** All items at once, if they fit the memory for messages. */
export function takeAll(items: Items, exchange: Exchange): Awaitable<unknown[]> {
  return andThen(take(items, BATCH), (all) => {
    if (all.length < BATCH) return all;
    let bytes = weightOf(all);
    const addBatch = (batch: unknown[]): boolean => {
      claimBytes(exchange, (bytes += weightOf(batch) + PER_ITEM * batch.length), 1);
      all.push(...batch);
      return batch.length === BATCH;
    };
    return andThen(
      repeat(() => andThen(take(items, BATCH), addBatch)),
      () => all,
    );
  });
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
