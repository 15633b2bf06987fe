import { andThen } from '../../../core/awaitable.js';
import { compareValues, setHas } from '../../../core/java/compare.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import { isMap, mapOf, mapPut, mapRemove, mapSize } from '../../../core/java/maps.js';
import { inGroups, LazyList, skipping } from '../../../support/expressions/lazy-list.js';
import { itemsIn, listOf, looselyEqual, readable } from '../coercion.js';
import type { FunctionTable, SimpleFunction } from '../compiler.js';
import type { Span } from '../span.js';
import { combine, constant, forEachAsBody, map } from '../terms.js';
import { integerArgument, ofValue, subject, subjectFirst } from './declare.js';
import { ofItems } from './numbers.js';

const EMPTY = new Map<string, () => unknown>([
  ['string', () => ''],
  ['list', () => []],
  ['map', () => ({})],
  ['set', () => new Set()],
]);

const newEmpty: SimpleFunction = {
  usage: 'newEmpty(list)',
  arity: [1, 1],
  compile(_, kind) {
    const create = EMPTY.get(kind.unquote().text.toLowerCase());
    if (create) return create;
    throw kind.fault('The kind must be string, list, map or set.');
  },
};

/** Changes a collection in place, and gives it. Any other value gives null. */
function editing<T>(
  usage: string,
  count: number,
  accepts: (value: unknown) => value is T,
  edit: (collection: T, ...values: unknown[]) => void,
): SimpleFunction {
  return {
    usage,
    arity: [count, count + 1],
    compile(call) {
      const [source, ...rest] = subjectFirst(call, count);
      const terms = [source, ...rest.map((argument) => call.compiler.argument(argument))];
      return combine(terms, ([collection, ...values]) => {
        if (!accepts(collection)) return null;
        edit(collection, ...values);
        return collection;
      });
    },
  };
}

const isList = (value: unknown): value is unknown[] => Array.isArray(value);

function removeFrom(list: unknown[], which: unknown): void {
  const isPosition =
    typeof which === 'number' || (typeof which === 'string' && /^\d+$/.test(which));
  let index = isPosition ? Number(which) : list.findIndex((item) => looselyEqual(item, which));
  if (which === 'last') index = list.length - 1;
  if (index >= 0) list.splice(index, 1);
}

function distinct(items: unknown[]): Set<unknown> {
  const seen = new Set<unknown>();
  for (const item of items) if (!setHas(seen, item)) seen.add(item);
  return seen;
}

function shuffled(items: unknown[]): unknown[] {
  for (let index = items.length - 1; index > 0; index--) {
    const other = Math.floor(Math.random() * (index + 1));
    [items[index], items[other]] = [items[other], items[index]];
  }
  return items;
}

/** Walks the body lazily, so that a split over a large file stays in flat memory. */
function walking(
  usage: string,
  least: number,
  walk: (items: Iterable<unknown>, count: number) => Iterator<unknown>,
): SimpleFunction {
  return {
    usage,
    arity: [1, 1],
    compile: ({ compiler }, argument) =>
      map(integerArgument(compiler, argument), (count, exchange) => {
        if (count < least) throw illegalArgument(`${usage} needs ${least} or more, not ${count}`);
        const items = itemsIn(exchange.body);
        return new LazyList(() => walk(items, count));
      }),
  };
}

export const COLLECTION_FUNCTIONS: FunctionTable = {
  newEmpty,
  createEmpty: newEmpty,
  empty: newEmpty,
  list: {
    usage: 'list(val1,val2,...)',
    arity: [0, Infinity],
    compile: ({ compiler, args }) =>
      combine(
        args.filter(({ length }) => length > 0).map((argument) => compiler.argument(argument)),
        (values) => values,
      ),
  },
  map: {
    usage: 'map(key1,value1,...)',
    arity: [0, Infinity],
    compile({ compiler, args, span }) {
      if (args.length % 2 !== 0) throw span.fault('map needs a value for each of its keys.');
      const terms = args.map((argument, index) =>
        index % 2 === 0 ? compiler.text(argument) : compiler.argument(argument),
      );
      return combine(terms, (values) => mapOf(inGroups(values, 2) as Iterable<[string, unknown]>));
    },
  },
  listAdd: editing('listAdd(source,exp)', 1, isList, (list, value) => {
    if (value !== null) list.push(value);
  }),
  listRemove: editing('listRemove(source,exp)', 1, isList, removeFrom),
  mapAdd: editing('mapAdd(source,key,exp)', 2, isMap, (entries, key, value) => {
    if (value !== null) mapPut(entries, key, value);
  }),
  mapRemove: editing('mapRemove(source,key)', 1, isMap, mapRemove),
  distinct: ofItems('distinct', distinct),
  reverse: ofItems('reverse', (items) => items.reverse()),
  shuffle: ofItems('shuffle', shuffled),
  sort: {
    usage: 'sort(exp,reverse)',
    arity: [0, 2],
    compile(call) {
      const isLoneFlag = /^(true|false)$/.test(call.inner.trim().text);
      const [value, flag] = subjectFirst(call, isLoneFlag || call.args.length === 2 ? 1 : 0);
      const reverse = flag ? call.compiler.text(flag) : constant('false');
      return combine([value, reverse], ([items, descending], exchange) => {
        const sign = descending.toLowerCase() === 'true' ? -1 : 1;
        return listOf(readable(items, exchange)).sort((a, b) => sign * compareValues(a, b));
      });
    },
  },
  size: ofValue('size', (value) => {
    if (Array.isArray(value) || value instanceof Uint8Array) return value.length;
    if (value instanceof Set) return value.size;
    if (value instanceof LazyList) return listOf(value).length;
    return isMap(value) ? mapSize(value) : Number(value !== null);
  }),
  collate: walking('collate(size)', 1, inGroups),
  skip: walking('skip(number)', 0, skipping),
  forEach: {
    usage: 'forEach(exp,fun)',
    arity: [2, 2],
    greedy: true,
    compile({ compiler }, source: Span, each: Span) {
      const term = compiler.argument(each);
      return map(subject(compiler, source), (value, exchange) =>
        andThen(forEachAsBody(exchange, listOf(readable(value, exchange)), term), (results) =>
          results.filter((result) => result !== null),
        ),
      );
    },
  },
  filter: {
    usage: 'filter(exp,predicate)',
    arity: [2, 2],
    greedy: true,
    compile({ compiler }, source: Span, condition: Span) {
      const matches = compiler.predicate(condition);
      return map(subject(compiler, source), (value, exchange) => {
        const items = listOf(readable(value, exchange));
        return andThen(forEachAsBody(exchange, items, matches), (kept) =>
          items.filter((_, index) => kept[index]),
        );
      });
    },
  },
};
