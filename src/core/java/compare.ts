import { JavaException } from './exceptions.js';
import { isMap, mapEntries, MapEntry, mapGet, mapHas, mapSize } from './maps.js';
import { compareNumbers, isNumber } from './numbers.js';
import { classNameOf, JavaClass } from './types.js';

/** Java's `equals`, except that numbers are equal by value whatever their types. */
export function valuesEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left == null || right == null) return left == null && right == null;
  if (isNumber(left)) return isNumber(right) && compareNumbers(left, right) === 0;
  if (typeof left !== 'object' || typeof right !== 'object') return false;
  if (Array.isArray(left))
    return (
      Array.isArray(right) &&
      left.length === right.length &&
      left.every((item, index) => valuesEqual(item, right[index]))
    );
  if (isMap(left))
    return (
      isMap(right) &&
      mapSize(left) === mapSize(right) &&
      mapEntries(left).every(
        ([key, item]) => mapHas(right, key) && valuesEqual(item, mapGet(right, key)),
      )
    );
  if (left instanceof Set)
    return (
      right instanceof Set &&
      left.size === right.size &&
      [...left].every((item) => setHas(right, item))
    );
  if (left instanceof Date) return right instanceof Date && left.getTime() === right.getTime();
  if (left instanceof Uint8Array)
    return right instanceof Uint8Array && Buffer.compare(left, right) === 0;
  if (left instanceof JavaClass) return right instanceof JavaClass && left.name === right.name;
  if (left instanceof MapEntry && right instanceof MapEntry)
    return valuesEqual(left.key, right.key) && valuesEqual(left.value, right.value);
  const { equals } = left as { equals?: unknown };
  return typeof equals === 'function' && equals.call(left, right) === true;
}

/** A Set finds objects by identity, where Java finds them by content. */
export function setHas(set: ReadonlySet<unknown>, wanted: unknown): boolean {
  if (set.has(wanted)) return true;
  if (typeof wanted !== 'object') return false;
  for (const item of set) if (typeof item === 'object' && valuesEqual(item, wanted)) return true;
  return false;
}

/** Natural order, as -1, 0 or 1, with null first. Throws if the two cannot be compared. */
export function compareValues(left: unknown, right: unknown): number {
  if (left == null || right == null) return Number(left != null) - Number(right != null);
  if (typeof left === 'string' && typeof right === 'string')
    return left < right ? -1 : Number(left > right);
  if (isNumber(left) && isNumber(right)) return compareNumbers(left, right);
  if (typeof left === 'boolean' && typeof right === 'boolean') return Number(left) - Number(right);
  if (left instanceof Date && right instanceof Date)
    return Math.sign(left.getTime() - right.getTime());
  const { compareTo } = left as { compareTo?: unknown };
  if (typeof compareTo === 'function') return Math.sign(Number(compareTo.call(left, right)));
  throw new JavaException(
    'java.lang.ClassCastException',
    `Cannot compare ${classNameOf(left)} with ${classNameOf(right)}`,
  );
}
