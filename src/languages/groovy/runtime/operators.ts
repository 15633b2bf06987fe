import { refill } from '../../../core/java/collection-methods.js';
import { isMap, MapEntry } from '../../../core/java/maps.js';
import { type Decimal, isNumber, type JavaNumber } from '../../../core/java/numbers.js';
import { printValue } from '../../../core/java/print.js';
import { javaRegex, matchesWhole, replaceFirst } from '../../../core/java/regex.js';
import { JavaClass } from '../../../core/java/types.js';
import { Period } from '../time/periods.js';
import { Temporal } from '../time/temporal.js';
import { Duration, shifted } from '../time/units.js';
import {
  addAll,
  append,
  cloneSet,
  compare,
  equal,
  isCollection,
  isString,
  isText,
  isTrue,
  itemsOf,
  print,
  setContains,
  similar,
} from './basics.js';
import { isOfClass } from './casts.js';
import { joinGStrings } from './gstrings.js';
import { OrderedMap } from './hashed.js';
import { checkChangeable } from './immutable.js';
import { subscript } from './indexing.js';
import { cloneMap, entriesOf, hasKey, isMatch, putAll, strictlyEqual, valueAt } from './maps.js';
import { isInt } from './number-types.js';
import * as numbers from './numbers.js';
import { Matcher, Pattern } from './patterns.js';
import { Range } from './range.js';
import { failsInGroovy } from './run.js';
import {
  Character,
  Closure,
  failure,
  GString,
  isJavaArray,
  javaArray,
  missingMethod,
  StringBuilder,
  typeNameOf,
} from './values.js';
import { itemsChanged } from './views.js';

export type BinaryOperator = (left: unknown, right: unknown) => unknown;

function misfit(name: string, left: unknown, right: unknown): Error {
  if (left === null && name === 'plus')
    return failure('NullPointerException', `Cannot execute null+${printValue(right)}`);
  if (right !== null || !isNumber(left) || !/^(plus|minus|multiply|div)$/.test(name))
    return missingMethod(name, left, [right]);
  const adds = name === 'plus';
  const prototypes = [
    'lang.Character',
    adds && 'lang.String',
    'lang.Number',
    adds && typeNameOf(left) === 'java.math.BigDecimal' && 'math.MathContext',
  ];
  return failure(
    'groovy.lang.GroovyRuntimeException',
    [
      `Ambiguous method overloading for method ${typeNameOf(left)}#${name}.`,
      'Cannot resolve which method to invoke for [null] due to overlapping prototypes between:',
      ...prototypes.filter(Boolean).map((type) => `\t[class java.${type}]`),
    ].join('\n'),
  );
}

/** `other` gives undefined for operands that the operator does not take. */
function operator(
  name: string,
  onNumbers: numbers.NumberOperator,
  other?: BinaryOperator,
): BinaryOperator {
  return (left, right) => {
    const a = numbers.numeric(left);
    const b = numbers.numeric(right);
    const result = a !== undefined && b !== undefined ? onNumbers(a, b) : other?.(left, right);
    if (result === undefined) throw misfit(name, left, right);
    return result;
  };
}

export function addDays(date: Date, days: number): Date {
  const moved = new Date(date);
  moved.setDate(date.getDate() + days);
  return moved;
}

const dayNumber = (date: Date): number =>
  Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) / 86_400_000;
const operandItems = (value: unknown): unknown[] =>
  isCollection(value) ? itemsOf(value) : [value];

export function similarMap(model: unknown, entries: MapEntry[]): unknown {
  const isSorted = model instanceof OrderedMap && model.ordering.prefix === 'Tree';
  return putAll(isSorted ? new OrderedMap(model.ordering) : {}, entries);
}

/** Tells whether an item is among these, without a search for each where they are all text or all integers. */
export function membership(items: readonly unknown[]): (item: unknown) => boolean {
  const known = new Set(items.map(subscript));
  const isSimple = items.every(isString) ? isString : items.every(isInt) ? isInt : undefined;
  return (item) =>
    known.has(subscript(item)) || (!isSimple?.(item) && items.some((other) => equal(item, other)));
}

function addDuration(left: unknown, nanos: bigint): unknown {
  if (left instanceof Temporal) return shifted(left, nanos, 'Nanos');
  return left instanceof Duration ? new Duration(left.nanos + nanos) : undefined;
}

const addOthers = operator('plus', numbers.add, (left, right) => {
  if (left instanceof GString && isString(right)) return joinGStrings(left, right);
  if (left instanceof Character && !isText(right)) failsInGroovy('adding this to a char');
  if (isText(left) || ((left === null || isNumber(left)) && isText(right)))
    return print(left) + print(right);
  if (isJavaArray(left) && Array.isArray(left))
    return javaArray([...itemsOf(left), ...operandItems(right)]);
  if (left instanceof Set) return addAll(cloneSet(left), operandItems(right));
  if (isCollection(left)) return [...left, ...operandItems(right)];
  if (isMap(left) && isMap(right)) return putAll(cloneMap(left), entriesOf(right));
  if (isMap(left) && isString(right)) return print(left) + print(right);
  if (right instanceof Duration) return addDuration(left, right.nanos);
  if (right instanceof Period && left instanceof Temporal) return right.addTo(left, 1);
  return left instanceof Date && isInt(right) ? addDays(left, right) : undefined;
});

const addDecimals = (a: Decimal, b: Decimal): Decimal => a.plus(b);
const subtractDecimals = (a: Decimal, b: Decimal): Decimal => a.minus(b);
const multiplyDecimals = (a: Decimal, b: Decimal): Decimal => a.times(b);

export const plus: BinaryOperator = (left, right) => {
  if (typeof left === 'string') return left + print(right);
  return isInt(left) && isInt(right) && isInt(left + right)
    ? left + right
    : (numbers.onDecimals(left, right, addDecimals) ?? addOthers(left, right));
};

const subtractOthers = operator('minus', numbers.subtract, (left, right) => {
  if (isText(left))
    return right instanceof Pattern
      ? replaceFirst(print(left), right.source, '')
      : print(left).replace(print(right), '');
  if (isCollection(left)) {
    const isDropped = membership(operandItems(right));
    return similar(
      left,
      itemsOf(left).filter((item) => !isDropped(item)),
    );
  }
  if (isMap(left) && isMap(right))
    return similarMap(
      left,
      entriesOf(left).filter(
        ({ key, value }) => !(hasKey(right, key) && equal(value, valueAt(right, key))),
      ),
    );
  if (right instanceof Duration) return addDuration(left, -right.nanos);
  if (right instanceof Period && left instanceof Temporal) return right.addTo(left, -1);
  if (!(left instanceof Date)) return undefined;
  return right instanceof Date
    ? dayNumber(left) - dayNumber(right)
    : isInt(right)
      ? addDays(left, -right)
      : undefined;
});

const minus: BinaryOperator = (left, right) =>
  isInt(left) && isInt(right) && isInt(left - right)
    ? left - right
    : (numbers.onDecimals(left, right, subtractDecimals) ?? subtractOthers(left, right));

const multiplyOthers = operator('multiply', numbers.multiply, (left, right) => {
  if (!isNumber(right)) return undefined;
  const count = numbers.toInt(right);
  if (count < 0)
    throw failure(
      'IllegalArgumentException',
      `multiply() should be called with a number of 0 or greater not: ${count}`,
    );
  if (isText(left)) return print(left).repeat(count);
  return isCollection(left)
    ? similar(left, Array.from({ length: count }, () => itemsOf(left)).flat())
    : undefined;
});

const multiply: BinaryOperator = (left, right) =>
  isInt(left) && isInt(right) && isInt(left * right)
    ? (left * right) | 0
    : (numbers.onDecimals(left, right, multiplyDecimals) ?? multiplyOthers(left, right));

/** The list itself, if its size may change. */
export function growable(list: unknown[]): unknown[] {
  if (isJavaArray(list))
    throw failure(
      'UnsupportedOperationException',
      'An array has a fixed size. Call toList() first.',
    );
  return list;
}

export const replaceItems = (list: unknown[], items: readonly unknown[]): boolean =>
  refill(growable(list), items);

const leftShift = operator('leftShift', numbers.bitwise.leftShift, (left, right) => {
  if (isString(left)) return new StringBuilder(print(left) + printValue(right));
  if (isMap(left))
    return isMap(right) || right instanceof MapEntry
      ? putAll(left, itemsOf(right) as MapEntry[])
      : undefined;
  if (left instanceof Closure && right instanceof Closure) return compose(right, left);
  checkChangeable(left);
  if (left instanceof StringBuilder) append(left, right);
  else if (Array.isArray(left)) growable(left).push(right);
  else if (left instanceof Set) addAll(left, [right]);
  else return undefined;
  itemsChanged(left, Array.isArray(left) ? left.length - 1 : 0);
  return left;
});

const compose = (first: Closure, second: Closure): Closure =>
  new Closure(first.arity, (args) => second.call(first.invoke(args)));

const logical =
  (apply: (a: boolean, b: boolean) => boolean): BinaryOperator =>
  (left, right) =>
    typeof left === 'boolean' && (typeof right === 'boolean' || right === null)
      ? apply(left, right === true)
      : undefined;

/** Whether a `case`, the right side of `in`, or the argument of `grep` takes in the value. */
export function isCase(test: unknown, value: unknown): boolean {
  if (test === null) return value === null;
  if (test instanceof Character) return strictlyEqual(value, test);
  if (isText(test)) return value !== null && print(test) === print(value);
  if (test instanceof Range) return test.contains(value);
  if (test instanceof Set) return setContains(test, value);
  if (Array.isArray(test)) return test.some((item) => isMatch(item, value));
  if (test instanceof Pattern) return value !== null && matchesWhole(print(value), test.source);
  if (test instanceof JavaClass) return isOfClass(value, test.name);
  if (test instanceof Closure) return isTrue(test.call(value));
  if (isMap(test)) return isTrue(valueAt(test, value));
  return (isNumber(test) ? isNumber(value) : true) && equal(test, value);
}

export const sourceOf = (pattern: unknown): string =>
  pattern instanceof Pattern ? pattern.source : print(pattern);

export const BINARY_OPERATORS = {
  '+': plus,
  '-': minus,
  '*': multiply,
  '/': operator('div', numbers.divide),
  '%': operator('remainder', numbers.remainder),
  '**': operator('power', numbers.power),
  '<<': leftShift,
  '>>': operator('rightShift', numbers.bitwise.rightShift, (left, right) =>
    left instanceof Closure && right instanceof Closure ? compose(left, right) : undefined,
  ),
  '>>>': operator('rightShiftUnsigned', numbers.bitwise.rightShiftUnsigned),
  '&': operator(
    'and',
    numbers.bitwise.and,
    logical((a, b) => a && b),
  ),
  '|': operator(
    'or',
    numbers.bitwise.or,
    logical((a, b) => a || b),
  ),
  '^': operator(
    'xor',
    numbers.bitwise.xor,
    logical((a, b) => a !== b),
  ),
  '==': equal,
  '!=': (left, right) => !equal(left, right),
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
  '<=>': compare,
  in: (left, right) => isCase(right, left),
  '!in': (left, right) => !isCase(right, left),
  '=~': (left, right) => (
    javaRegex(sourceOf(right), 'g'),
    new Matcher(print(left), sourceOf(right))
  ),
  '==~': (left, right) =>
    left !== null && right !== null && matchesWhole(print(left), sourceOf(right)),
} satisfies Record<string, BinaryOperator>;

export function step(value: unknown, by: 1 | -1): unknown {
  if (isNumber(value)) return numbers.add(value, by);
  if (value instanceof Date) return addDays(value, by);
  if (!isText(value) || print(value) === '')
    throw missingMethod(by > 0 ? 'next' : 'previous', value, []);
  const text = print(value);
  const next = text.slice(0, -1) + String.fromCharCode(text.charCodeAt(text.length - 1) + by);
  return value instanceof Character ? new Character(next) : next;
}

function unary(name: string, apply: (value: JavaNumber) => unknown): (value: unknown) => unknown {
  const operate = (value: unknown): unknown => {
    if (isNumber(value)) return apply(value);
    if (Array.isArray(value)) return value.map(operate);
    throw missingMethod(name, value, []);
  };
  return operate;
}

const invert = unary('bitwiseNegate', (value) => numbers.bitwise.xor(value, -1));

export const UNARY_OPERATORS = {
  '!': (value: unknown) => !isTrue(value),
  '-': unary('negative', numbers.negate),
  '+': unary('positive', (value) => value),
  '~': (value: unknown) => (isString(value) ? new Pattern(print(value)) : invert(value)),
};
