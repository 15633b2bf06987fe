import { JavaException } from './exceptions.js';
import { isMap, entrySet } from './maps.js';
import { Decimal, isNumber, type JavaNumber, parseNumber, toDecimal } from './numbers.js';
import { toText } from './text.js';
import { classNameOf, isLazySequence } from './types.js';

/** Java's methods of one class, by name. */
export type MethodTable<Receiver> = Readonly<
  Record<string, (receiver: Receiver, args: readonly unknown[]) => unknown>
>;

function mismatch(value: unknown, wanted: string): Error {
  return value === null || value === undefined
    ? new JavaException('java.lang.NullPointerException', `Expected ${wanted}, but got null`)
    : new JavaException(
        'java.lang.IllegalArgumentException',
        `Expected ${wanted}, but got ${classNameOf(value)}`,
      );
}

/* Arguments are converted as Camel converts them, since Simple passes many as text. */

export function asText(value: unknown): string {
  const text = toText(value);
  if (text === null) throw mismatch(value, 'text');
  return text;
}

export function asNumber(value: unknown): JavaNumber {
  const number = typeof value === 'string' ? parseNumber(value.trim()) : value;
  if (isNumber(number)) return number;
  throw mismatch(value, 'a number');
}

export function asDecimal(value: unknown): Decimal {
  return (
    (typeof value === 'string' ? Decimal.parse(value) : undefined) ?? toDecimal(asNumber(value))
  );
}

export function asInt(value: unknown): number {
  return Math.trunc(typeof value === 'number' ? value : Number(asNumber(value)));
}

export function asItems(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Set || isLazySequence(value)) return [...(value as Iterable<unknown>)];
  if (isMap(value)) return entrySet(value);
  throw mismatch(value, 'a collection');
}

export function checkedIndex(
  index: number,
  length: number,
  className = 'java.lang.IndexOutOfBoundsException',
): number {
  if (index >= 0 && index < length) return index;
  throw new JavaException(className, `Index ${index} out of bounds for length ${length}`);
}

export function checkRange(from: number, to: number, length: number, className: string): void {
  if (from < 0 || to > length || from > to)
    throw new JavaException(className, `Range [${from}, ${to}) out of bounds for length ${length}`);
}
