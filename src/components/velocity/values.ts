import { valuesEqual } from '../../core/java/compare.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapEntries, mapGet, mapPut, mapSize } from '../../core/java/maps.js';
import {
  arithmetic,
  compareNumbers,
  isNumber,
  type JavaNumber,
  type Operator,
  parseNumber,
  toDouble,
} from '../../core/java/numbers.js';
import { printValue } from '../../core/java/print.js';
import { isLazySequence } from '../../core/java/types.js';

/** The variables of one rendering. */
export type Names = Map<string, unknown>;

export type Evaluate<T = unknown> = (names: Names) => T;

export interface Term {
  readonly evaluate: Evaluate;
  /** As written, which is what Velocity prints for a null. */
  readonly text: string;
}

const LONGEST_RANGE = 1_000_000;

export const velocityFailure = (message: string, cause?: unknown): JavaException =>
  new JavaException('org.apache.velocity.exception.VelocityException', message, { cause });

/** Null, false, zero and whatever is empty are false. */
export function isTrue(value: unknown): boolean {
  if (isNumber(value)) return Number(value) !== 0;
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Set) return value.size > 0;
  return isMap(value) ? mapSize(value) > 0 : Boolean(value);
}

export function itemsOf(value: unknown): unknown[] {
  if (isMap(value)) return mapEntries(value).map(([, item]) => item);
  const isIterable = Array.isArray(value) || value instanceof Set || isLazySequence(value);
  return isIterable ? [...(value as Iterable<unknown>)] : [];
}

function numberOf(value: unknown): JavaNumber | undefined {
  if (isNumber(value)) return value;
  const parsed = typeof value === 'string' ? parseNumber(value.trim()) : undefined;
  return parsed === undefined ? undefined : toDouble(parsed);
}

export function range(from: unknown, to: unknown): number[] | null {
  const [first = NaN, last = NaN] = [from, to].map((end) => Math.trunc(Number(numberOf(end))));
  const length = Math.abs(last - first) + 1;
  if (Number.isNaN(length)) return null;
  if (length > LONGEST_RANGE) throw velocityFailure(`A range is longer than ${LONGEST_RANGE}`);
  return Array.from({ length }, (_, index) => (last < first ? first - index : first + index));
}

export function itemAt(owner: unknown, key: unknown): unknown {
  if (isMap(owner)) return mapGet(owner, key);
  if (!Array.isArray(owner) || !isNumber(key)) return null;
  const index = Number(key);
  if (index >= -owner.length && index < owner.length) return owner.at(index) ?? null;
  const message = `Index ${index} out of bounds for length ${owner.length}`;
  throw new JavaException('java.lang.IndexOutOfBoundsException', message);
}

export function setItem(owner: unknown, key: unknown, value: unknown): void {
  if (isMap(owner)) mapPut(owner, key, value);
  else if (Array.isArray(owner) && isNumber(key)) {
    itemAt(owner, key);
    owner.splice(Number(key), 1, value);
  }
}

function equal(left: unknown, right: unknown): boolean {
  if (left === null || right === null) return left === right;
  if (isNumber(left) || isNumber(right)) {
    const [a, b] = [numberOf(left), numberOf(right)];
    if (a !== undefined && b !== undefined) return compareNumbers(a, b) === 0;
  }
  return valuesEqual(left, right) || printValue(left) === printValue(right);
}

/** NaN unless both are numbers, or text that spells them, or both are dates. */
function order(left: unknown, right: unknown): number {
  if (left instanceof Date && right instanceof Date) return left.getTime() - right.getTime();
  const [a, b] = [numberOf(left), numberOf(right)];
  return a === undefined || b === undefined ? NaN : compareNumbers(a, b);
}

type Combine = (left: Term, right: Term) => Evaluate;

const strict =
  (use: (left: unknown, right: unknown) => unknown): Combine =>
  (left, right) =>
  (names) =>
    use(left.evaluate(names), right.evaluate(names));

/** A null, and a division by zero, give null. */
function calculate(operator: Operator, left: unknown, right: unknown, divides = false): unknown {
  const [a, b] = [numberOf(left), numberOf(right)];
  return a === undefined || b === undefined || (divides && Number(b) === 0) ? null : operator(a, b);
}

const add: Combine = (left, right) => (names) => {
  const [a, b] = [left.evaluate(names), right.evaluate(names)];
  if (typeof a !== 'string' && typeof b !== 'string') return calculate(arithmetic.add, a, b);
  return printValue(a ?? left.text) + printValue(b ?? right.text);
};

/** The binary operators, the loosest first. */
export const LEVELS: readonly (readonly (readonly [RegExp, Combine])[])[] = [
  [[/\|\||or\b/y, (a, b) => (names) => isTrue(a.evaluate(names)) || isTrue(b.evaluate(names))]],
  [[/&&|and\b/y, (a, b) => (names) => isTrue(a.evaluate(names)) && isTrue(b.evaluate(names))]],
  [
    [/==|eq\b/y, strict(equal)],
    [/!=|ne\b/y, strict((a, b) => !equal(a, b))],
  ],
  [
    [/<=|le\b/y, strict((a, b) => order(a, b) <= 0)],
    [/>=|ge\b/y, strict((a, b) => order(a, b) >= 0)],
    [/<|lt\b/y, strict((a, b) => order(a, b) < 0)],
    [/>|gt\b/y, strict((a, b) => order(a, b) > 0)],
  ],
  [
    [/\+/y, add],
    [/-/y, strict((a, b) => calculate(arithmetic.subtract, a, b))],
  ],
  [
    [/\*/y, strict((a, b) => calculate(arithmetic.multiply, a, b))],
    [/\//y, strict((a, b) => calculate(arithmetic.divide, a, b, true))],
    [/%/y, strict((a, b) => calculate(arithmetic.remainder, a, b, true))],
  ],
];

export function negate(value: unknown): unknown {
  const number = numberOf(value);
  return number === undefined ? null : arithmetic.negate(number);
}
