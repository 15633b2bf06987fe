import { valuesEqual } from '../../core/java/compare.js';
import { isMap, mapSize } from '../../core/java/maps.js';
import { compareNumbers, isNumber, parseNumber } from '../../core/java/numbers.js';
import { printValue } from '../../core/java/print.js';

/** An operand is undefined where its path finds nothing. */
type Operator = (left: unknown, right: unknown) => boolean;

/** A number equals the text of that number, and an absent value equals nothing. */
function equal(left: unknown, right: unknown): boolean {
  if (left === undefined || right === undefined) return false;
  if (left === right) return true;
  if (isNumber(left)) {
    const other = typeof right === 'string' ? parseNumber(right) : right;
    return isNumber(other) && compareNumbers(left, other) === 0;
  }
  if (typeof left === 'string') return isNumber(right) && left === printValue(right);
  return valuesEqual(left, right);
}

const identical: Operator = (left, right) =>
  isNumber(left) === isNumber(right) && equal(left, right);

/** NaN unless both are numbers or both are text. */
function order(left: unknown, right: unknown): number {
  if (isNumber(left) && isNumber(right)) return compareNumbers(left, right);
  if (typeof left !== 'string' || typeof right !== 'string') return NaN;
  return left < right ? -1 : Number(left > right);
}

function matches(value: unknown, pattern: unknown): boolean {
  if (value instanceof RegExp) return !(pattern instanceof RegExp) && matches(pattern, value);
  if (!(pattern instanceof RegExp)) return false;
  if (Array.isArray(value)) return value.some((item) => matches(item, pattern));
  const isScalar = typeof value === 'string' || typeof value === 'boolean' || isNumber(value);
  return pattern.test(isScalar ? printValue(value) : '');
}

const within: Operator = (value, list) =>
  Array.isArray(list) && list.some((item) => equal(value, item));

const ofLists =
  (test: (left: unknown[], right: unknown[]) => boolean): Operator =>
  (left, right) =>
    Array.isArray(left) && Array.isArray(right) && test(left, right);

function sizeOf(value: unknown): number | undefined {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  return isMap(value) ? mapSize(value) : undefined;
}

export const OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ['==', equal],
  ['!=', (left, right) => !equal(left, right)],
  ['===', identical],
  ['!==', (left, right) => !identical(left, right)],
  ['<', (left, right) => order(left, right) < 0],
  ['<=', (left, right) => order(left, right) <= 0],
  ['>', (left, right) => order(left, right) > 0],
  ['>=', (left, right) => order(left, right) >= 0],
  ['=~', matches],
  ['in', within],
  ['nin', (left, right) => Array.isArray(right) && !within(left, right)],
  ['subsetof', ofLists((left, right) => left.every((item) => within(item, right)))],
  ['anyof', ofLists((left, right) => left.some((item) => within(item, right)))],
  ['noneof', ofLists((left, right) => !left.some((item) => within(item, right)))],
  ['all', ofLists((left, right) => right.every((item) => within(item, left)))],
  [
    'contains',
    (left, right) =>
      typeof left === 'string'
        ? typeof right === 'string' && left.includes(right)
        : within(right, left),
  ],
  ['size', (left, right) => isNumber(right) && sizeOf(left) === Number(right)],
  ['empty', (left, right) => sizeOf(left) !== undefined && (sizeOf(left) === 0) === right],
  ['exists', (left, right) => (left !== undefined) === right],
]);
