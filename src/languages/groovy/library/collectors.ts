import { isMap, type JavaMap, MapEntry } from '../../../core/java/maps.js';
import { type JavaNumber, toBigInt, toDouble } from '../../../core/java/numbers.js';
import { printValue } from '../../../core/java/print.js';
import { addAll, isText, print } from '../runtime/basics.js';
import { hashOrder, OrderedMap, OrderedSet } from '../runtime/hashed.js';
import { immutable } from '../runtime/immutable.js';
import { entriesOf, mapFrom, put, putComputed, valueAt } from '../runtime/maps.js';
import { asLong, integerOfRank, Rank } from '../runtime/number-types.js';
import { BINARY_OPERATORS } from '../runtime/operators.js';
import type { Methods } from '../runtime/signatures.js';
import type { Primitive } from '../runtime/streams.js';
import { type Closure, failure, Instance, typeNameOf } from '../runtime/values.js';
import { applying, passing } from './loops.js';
import { asPrimitive, nonNull } from './optionals.js';

type Collect = (items: unknown[]) => unknown;
export type Collector = Instance<Collect>;

const collector = (collect: Collect): Collector =>
  new Instance('collector', 'java.util.stream.Collector', collect);

/** Java adds doubles by Kahan's method, which makes up for the digits that each step loses. */
function compensatedSum(items: unknown[]): number {
  let [sum, lost, plain] = [0, 0, 0];
  for (const item of items) {
    const term = Number(item) - lost;
    const next = sum + term;
    [sum, lost, plain] = [next, next - sum - term, plain + Number(item)];
  }
  return Number.isFinite(plain) ? sum - lost : plain;
}

export function sumOf(items: unknown[], primitive: Primitive | undefined): unknown {
  if (primitive === 'Double') return toDouble(compensatedSum(items));
  const total = items.reduce<bigint>((sum, item) => sum + toBigInt(item as JavaNumber), 0n);
  return integerOfRank(total, primitive === 'Int' ? Rank.int : Rank.long);
}

export const averageOf = (items: unknown[]): unknown =>
  toDouble(compensatedSum(items) / (items.length || 1));

function newMap(create?: Closure): JavaMap {
  const map = create ? create.call() : new OrderedMap(hashOrder());
  if (isMap(map)) return map;
  throw failure('ClassCastException', `Expected a map, but got ${typeNameOf(map)}`);
}

const toMap = (
  _: null,
  keyOf: Closure,
  valueOf: Closure,
  merge?: Closure,
  create?: Closure,
): Collector =>
  collector((items) => {
    const map = newMap(create);
    for (const item of items) {
      const [key, value] = [keyOf.call(item), nonNull(valueOf.call(item))];
      const earlier = valueAt(map, key);
      if (earlier !== null && !merge) {
        const values = `${printValue(earlier)} and ${printValue(value)}`;
        throw failure(
          'IllegalStateException',
          `Duplicate key ${printValue(key)} (attempted merging values ${values})`,
        );
      }
      const kept = earlier === null ? value : merge?.call(earlier, value);
      (merge ? putComputed : put)(map, key, kept);
    }
    return map;
  });

function grouped(
  groups: JavaMap,
  items: unknown[],
  keyOf: (item: unknown) => unknown,
  each?: Collector,
): JavaMap {
  for (const item of items) {
    const key = nonNull(keyOf(item), 'element cannot be mapped to a null key');
    (putComputed(groups, key, valueAt(groups, key) ?? []) as unknown[]).push(item);
  }
  if (each)
    for (const { key, value } of entriesOf(groups))
      put(groups, key, each.state(value as unknown[]));
  return groups;
}

function asText(item: unknown): string {
  if (item === null || isText(item)) return print(item);
  throw failure('ClassCastException', `Only text can be joined, not ${typeNameOf(item)}`);
}

const numberCollectors = (['Int', 'Long', 'Double'] as const).flatMap((primitive) => {
  const numbers = (items: unknown[], read: Closure): unknown[] =>
    items.map(applying(read)).map(asPrimitive(primitive));
  return Object.entries<Methods<null>[string]>({
    [`summing${primitive}(closure)`]: (_, read: Closure) =>
      collector((items) => sumOf(numbers(items, read), primitive)),
    [`averaging${primitive}(closure)`]: (_, read: Closure) =>
      collector((items) => averageOf(numbers(items, read))),
  });
});

export const collectorStatics: Methods<null> = {
  ...Object.fromEntries(numberCollectors),
  'toList()': () => collector((items) => items),
  'toUnmodifiableList()': () => collector(immutable),
  'toSet()': () => collector((items) => addAll(new OrderedSet(hashOrder()), items)),
  'toCollection(closure)': (_, create: Closure) =>
    collector((items) =>
      items.reduce((all, item) => BINARY_OPERATORS['<<'](all, item), create.call()),
    ),
  'toMap(closure closure closure? closure?)': toMap,
  'joining(text? text? text?)': (
    _,
    separator: string = '',
    prefix: string = '',
    suffix: string = '',
  ) => collector((items) => prefix + items.map(asText).join(separator) + suffix),
  'counting()': () => collector((items) => asLong(items.length)),
  'mapping(closure collector)': (_, convert: Closure, next: Collector) =>
    collector((items) => next.state(items.map(applying(convert)))),
  'filtering(closure collector)': (_, test: Closure, next: Collector) =>
    collector((items) => next.state(items.filter(passing(test)))),
  'collectingAndThen(collector closure)': (_, first: Collector, finish: Closure) =>
    collector((items) => finish.call(first.state(items))),
  'groupingBy(closure collector?)': (_, key: Closure, each?: Collector) =>
    collector((items) => grouped(newMap(), items, applying(key), each)),
  'groupingBy(closure closure collector)': (_, key: Closure, create: Closure, each: Collector) =>
    collector((items) => grouped(newMap(create), items, applying(key), each)),
  'partitioningBy(closure collector?)': (_, test: Closure, each?: Collector) =>
    collector((items) =>
      grouped(
        mapFrom([false, true].map((side) => new MapEntry(side, []))),
        items,
        passing(test),
        each,
      ),
    ),
};
