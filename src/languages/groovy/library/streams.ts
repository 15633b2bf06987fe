import { addAll } from '../runtime/basics.js';
import { hashOrder, OrderedSet } from '../runtime/hashed.js';
import { immutable } from '../runtime/immutable.js';
import { asLong } from '../runtime/number-types.js';
import { Run } from '../runtime/run.js';
import { type Methods, spreadArray } from '../runtime/signatures.js';
import { Optional, type Primitive, Stream } from '../runtime/streams.js';
import { type Closure, failure, javaArray, typeNameOf } from '../runtime/values.js';
import { averageOf, type Collector, sumOf } from './collectors.js';
import { orderOf } from './comparators.js';
import { ItemIterator } from './iterators.js';
import { applying, failing, passing } from './loops.js';
import { asPrimitive, nonNull } from './optionals.js';

type Items = Iterable<unknown>;

function* mapped(items: Items, convert: (item: unknown) => unknown): Items {
  for (const item of items) yield convert(item);
}

function* filtered(items: Items, test: (item: unknown) => boolean): Items {
  for (const item of items) if (test(item)) yield item;
}

function* whileTrue(items: Items, test: (item: unknown) => boolean): Items {
  for (const item of items) {
    if (!test(item)) return;
    yield item;
  }
}

function* limited(items: Items, most: number): Items {
  if (most === 0) return;
  for (const item of items) {
    yield item;
    if (--most === 0) return;
  }
}

function* flattened(streams: Items): Items {
  for (const stream of streams) {
    if (stream instanceof Stream) yield* stream;
    else if (stream !== null)
      throw failure('ClassCastException', `Expected a stream, but got ${typeNameOf(stream)}`);
  }
}

function* sorted(items: Items, order?: Closure): Items {
  yield* [...items].sort(orderOf(order));
}

function* counting(from: number, end: number): Items {
  for (let at = from; at < end; at++) {
    Run.current?.tick();
    yield at;
  }
}

function checkedCount(count: number): number {
  if (count < 0) throw failure('IllegalArgumentException', `${count}`);
  return count;
}

/** Makes a method that gives a stream of the same kind. */
const stage =
  <Args extends unknown[]>(pass: (items: Items, ...args: Args) => Items) =>
  (stream: Stream, ...args: Args): Stream =>
    new Stream(pass(stream.use(), ...args), stream.primitive);

const mappedTo =
  (primitive?: Primitive) =>
  (stream: Stream, convert?: Closure): Stream =>
    new Stream(mapped(mapped(stream.use(), applying(convert)), asPrimitive(primitive)), primitive);

function first(items: Items, primitive?: Primitive): Optional {
  for (const item of items) return new Optional(nonNull(item), primitive);
  return new Optional(null, primitive);
}

function reduced(stream: Stream, combine: (total: unknown, item: unknown) => unknown): Optional {
  const items = [...stream];
  return first(
    items.length > 0 ? [items.reduce((total, item) => combine(total, item))] : [],
    stream.primitive,
  );
}

const extreme = (direction: 1 | -1) => (stream: Stream, order?: Closure) =>
  reduced(stream, (best, item) => (orderOf(order)(best, item) * direction >= 0 ? best : item));

const hasAny = (items: Items): boolean => items[Symbol.iterator]().next().done !== true;

export const streamMethods: Methods<Stream> = {
  'filter(closure)': stage((items, test: Closure) => filtered(items, passing(test))),
  'map(closure)': (stream, convert: Closure) => mappedTo(stream.primitive)(stream, convert),
  'mapToInt(closure)': mappedTo('Int'),
  'mapToLong(closure)': mappedTo('Long'),
  'mapToDouble(closure)': mappedTo('Double'),
  'flatMap(closure)': stage((items, convert: Closure) =>
    flattened(mapped(items, applying(convert))),
  ),
  'peek(closure)': stage((items, action: Closure) =>
    mapped(items, (item) => (action.call(item), item)),
  ),
  'distinct()': stage((items) => {
    const seen = new Set<unknown>();
    return filtered(items, (item) => seen.size < addAll(seen, [item]).size);
  }),
  'sorted(closure?)': stage(sorted),
  'limit(int)': stage((items, most: number) => limited(items, checkedCount(most))),
  'skip(int)': stage(
    (items, count: number) => (checkedCount(count), filtered(items, () => count-- <= 0)),
  ),
  'takeWhile(closure)': stage((items, test: Closure) => whileTrue(items, passing(test))),
  'dropWhile(closure)': stage((items, test: Closure) => {
    let isPast = false;
    return filtered(items, (item) => (isPast ||= failing(test)(item)));
  }),
  'parallel|sequential()': (stream) => stream,
  'forEach|forEachOrdered(closure)'(stream, action: Closure) {
    for (const item of stream) action.call(item);
  },
  'toList()': (stream) => immutable([...stream]),
  'toSet()': (stream) => addAll(new OrderedSet(hashOrder()), stream),
  'toArray()': (stream) => javaArray([...stream]),
  'iterator()': (stream) => new ItemIterator([...stream]),
  'collect(collector)': (stream, { state: collect }: Collector) => collect([...stream]),
  'count()': (stream) => asLong([...stream].length),
  'findFirst|findAny()': (stream) => first(stream, stream.primitive),
  'anyMatch(closure)': (stream, test: Closure) => hasAny(filtered(stream, passing(test))),
  'allMatch(closure)': (stream, test: Closure) => !hasAny(filtered(stream, failing(test))),
  'noneMatch(closure)': (stream, test: Closure) => !hasAny(filtered(stream, passing(test))),
  'reduce(closure)': (stream, combine: Closure) =>
    reduced(stream, (total, item) => combine.call(total, item)),
  'reduce(any closure)': (stream, start: unknown, combine: Closure) =>
    asPrimitive(stream.primitive)(
      [...stream].reduce((total, item) => combine.call(total, item), start),
    ),
  'max(closure)': extreme(1),
  'min(closure)': extreme(-1),
};

export const numberStreamMethods: Methods<Stream> = {
  'boxed()': mappedTo(),
  'mapToObj(closure)': mappedTo(),
  'sum()': (stream) => sumOf([...stream], stream.primitive),
  'average()'(stream) {
    const items = [...stream];
    return new Optional(items.length > 0 ? averageOf(items) : null, 'Double');
  },
  'max()': extreme(1),
  'min()': extreme(-1),
};

export const streamStatics: Methods<null> = {
  'of(any*)': (_, ...items: unknown[]) => new Stream(spreadArray(items)),
  'empty()': () => new Stream([]),
  'concat(stream stream)': (_, ...streams: Stream[]) => new Stream(flattened(streams)),
};

export const intStreamStatics: Methods<null> = {
  'of(int32*)': (_, ...items: number[]) => new Stream(items, 'Int'),
  'range(int32 int32)': (_, from: number, end: number) => new Stream(counting(from, end), 'Int'),
  'rangeClosed(int32 int32)': (_, from: number, to: number) =>
    new Stream(counting(from, to + 1), 'Int'),
};
