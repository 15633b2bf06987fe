import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapKeys, mapSize } from '../../core/java/maps.js';
import { isNumber, toDouble } from '../../core/java/numbers.js';
import { printValue } from '../../core/java/print.js';

type PathFunction = (value: unknown, args: readonly unknown[]) => unknown;

export const pathFailure = (message: string): JavaException =>
  new JavaException('com.jayway.jsonpath.JsonPathException', message);

const itemsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

function aggregate(calculate: (numbers: number[]) => number): PathFunction {
  return (value, args) => {
    const numbers = [...itemsOf(value), ...args.flat()].filter(isNumber).map(Number);
    if (numbers.length > 0) return toDouble(calculate(numbers));
    throw pathFailure('Aggregation function attempted to calculate value using empty array');
  };
}

function deviation(numbers: number[]): number {
  const { length } = numbers;
  const total = sum(numbers);
  return Math.sqrt(sum(numbers.map((n) => n * n)) / length - (total * total) / length / length);
}

/** A path that gives several values passes over an array that is too short. */
export class NoSuchItem extends JavaException {}

function itemAt(value: unknown, index: number): unknown {
  if (!Array.isArray(value)) throw pathFailure('first(), last() and index() need an array');
  if (index >= -value.length && index < value.length) return value.at(index);
  const message = `Index ${index} out of bounds for length ${value.length}`;
  throw new NoSuchItem('java.lang.IndexOutOfBoundsException', message);
}

function lastItem(value: unknown): unknown {
  if (Array.isArray(value) && value.length === 0)
    throw pathFailure('last() needs an array with items');
  return itemAt(value, -1);
}

const length: PathFunction = (value, [counted = value]) => {
  if (Array.isArray(counted)) return counted.length;
  return isMap(counted) ? mapSize(counted) : null;
};

export const FUNCTIONS: ReadonlyMap<string, PathFunction> = new Map<string, PathFunction>([
  ['length', length],
  ['size', length],
  ['sum', aggregate(sum)],
  ['avg', aggregate((numbers) => sum(numbers) / numbers.length)],
  ['min', aggregate((numbers) => numbers.reduce((a, b) => Math.min(a, b)))],
  ['max', aggregate((numbers) => numbers.reduce((a, b) => Math.max(a, b)))],
  ['stddev', aggregate(deviation)],
  ['keys', (value) => (isMap(value) ? new Set(mapKeys(value)) : null)],
  ['first', (value) => itemAt(value, 0)],
  ['last', lastItem],
  ['index', (value, [index]) => itemAt(value, Number(index))],
  ['append', (value, args) => (Array.isArray(value) ? [...itemsOf(value), ...args] : value)],
  [
    'concat',
    (value, args) =>
      [...itemsOf(value).filter((item) => typeof item === 'string'), ...args.flat()]
        .map((item) => (item === null || item === undefined ? '' : printValue(item)))
        .join(''),
  ],
]);
