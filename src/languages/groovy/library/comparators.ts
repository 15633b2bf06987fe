import type { MapEntry } from '../../../core/java/maps.js';
import type { JavaNumber } from '../../../core/java/numbers.js';
import { stringMethods as sharedText } from '../../../core/java/string-methods.js';
import { compare, print } from '../runtime/basics.js';
import { naturalOrder } from '../runtime/hashed.js';
import { toInt } from '../runtime/numbers.js';
import type { Methods } from '../runtime/signatures.js';
import { Closure, failure, typeNameOf } from '../runtime/values.js';
import { applying } from './loops.js';
import { nonNull } from './optionals.js';

export type Order = (left: unknown, right: unknown) => number;

/** A java.util.Comparator, which serves wherever a closure of two parameters does. */
export class Comparator extends Closure {
  constructor(order: Order) {
    super(2, ([left, right]) => order(left, right));
  }
}

/** Java's `compareTo`, which unlike `<=>` takes no null and no two types. */
export const javaOrder: Order = (left, right) => {
  if (typeNameOf(nonNull(left)) === typeNameOf(nonNull(right))) return naturalOrder(left, right);
  throw failure(
    'ClassCastException',
    `Cannot compare ${typeNameOf(left)} with ${typeNameOf(right)}`,
  );
};

export const orderOf = (closure?: Closure): Order =>
  closure ? (left, right) => toInt(closure.call(left, right) as JavaNumber) : javaOrder;

const by = (key: (item: unknown) => unknown, order: Order = javaOrder): Comparator =>
  new Comparator((left, right) => order(key(left), key(right)));

const comparing = (key: Closure, order?: Closure): Comparator => by(applying(key), orderOf(order));
const comparingNumbers = (key: Closure): Comparator => by(applying(key), compare);
const reversed = (order: Order): Comparator => new Comparator((left, right) => order(right, left));

function chained(first: Closure, second: Closure): Comparator {
  const [major, minor] = [orderOf(first), orderOf(second)];
  return new Comparator((left, right) => major(left, right) || minor(left, right));
}

const withNulls =
  (side: 1 | -1) =>
  (_: null, others: Closure): Comparator =>
    new Comparator((left, right) =>
      left === null || right === null
        ? side * (Number(left === null) - Number(right === null))
        : orderOf(others)(left, right),
    );

export const reverseOrderStatics: Methods<null> = {
  'reverseOrder(closure?)': (_, order?: Closure) => reversed(orderOf(order)),
};

export const comparatorStatics: Methods<null> = {
  ...reverseOrderStatics,
  'naturalOrder()': () => new Comparator(javaOrder),
  'comparing(closure closure?)': (_, key: Closure, order?: Closure) => comparing(key, order),
  'comparingInt|comparingLong|comparingDouble(closure)': (_, key: Closure) => comparingNumbers(key),
  'nullsFirst(closure)': withNulls(-1),
  'nullsLast(closure)': withNulls(1),
};

export const entryStatics: Methods<null> = {
  'comparingByKey(closure?)': (_, order?: Closure) =>
    by((entry) => (entry as MapEntry).key, orderOf(order)),
  'comparingByValue(closure?)': (_, order?: Closure) =>
    by((entry) => (entry as MapEntry).value, orderOf(order)),
};

export const CASE_INSENSITIVE_ORDER = new Comparator(
  (left, right) => sharedText.compareToIgnoreCase?.(print(left), [right]) as number,
);

export const comparatorMethods: Methods<Closure> = {
  'compare(any any)': (order, left: unknown, right: unknown) => orderOf(order)(left, right),
  'reversed()': (order) => reversed(orderOf(order)),
  'thenComparing(closure closure?)': (first, next: Closure, order?: Closure) =>
    chained(first, next.arity === 2 ? next : comparing(next, order)),
  'thenComparingInt|thenComparingLong|thenComparingDouble(closure)': (first, key: Closure) =>
    chained(first, comparingNumbers(key)),
};
