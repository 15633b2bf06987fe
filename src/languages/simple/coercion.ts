import { converterTo, type Converter, isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { compareValues, valuesEqual } from '../../core/java/compare.js';
import { entrySet, isMap } from '../../core/java/maps.js';
import { compareNumbers, isNumber, type JavaNumber, parseNumber } from '../../core/java/numbers.js';
import { isLazySequence } from '../../core/java/types.js';
import type { Span } from './span.js';

/* How Simple brings values of different types together. */

// No exponent: the texts "1e3" and "1000" are different codes.
const NUMERIC_TEXT = /^-?(?:\d{1,100}(?:\.\d{0,100})?|\.\d{1,100})$/;

export function numberIn(value: unknown): JavaNumber | undefined {
  if (typeof value === 'string') return NUMERIC_TEXT.test(value) ? parseNumber(value) : undefined;
  if (isNumber(value)) return value;
  return value instanceof Date ? value.getTime() : undefined;
}

/** Bytes are compared as the text that they hold. */
export function readable(value: unknown, exchange: Exchange): unknown {
  return isBinary(value) ? toText(value, exchange) : (value ?? null);
}

function numericOrder(left: unknown, right: unknown): number | undefined {
  const a = numberIn(left);
  const b = a === undefined ? undefined : numberIn(right);
  return a === undefined || b === undefined ? undefined : compareNumbers(a, b);
}

export function looselyEqual(left: unknown, right: unknown, ignoreCase = false): boolean {
  if (left === right) return true;
  if (left === null || right === null) return false;
  const order = numericOrder(left, right);
  if (order !== undefined) return order === 0;
  if (typeof left !== 'string' && typeof right !== 'string') return valuesEqual(left, right);
  const [a, b] = [toText(left), toText(right)];
  const anyCase = ignoreCase || typeof left === 'boolean' || typeof right === 'boolean';
  return anyCase ? a?.toLowerCase() === b?.toLowerCase() : a === b;
}

/** NaN, which fails every test, if just one of them is null. */
export function looseOrder(left: unknown, right: unknown): number {
  if (left === null || right === null) return left === right ? 0 : NaN;
  const order = numericOrder(left, right);
  if (order !== undefined) return order;
  const asText = typeof left === 'string' || typeof right === 'string';
  return asText ? compareValues(toText(left), toText(right)) : compareValues(left, right);
}

export function looselyContains(whole: unknown, part: unknown, ignoreCase: boolean): boolean {
  if (whole === null || part === null) return whole === part;
  if (typeof whole !== 'string')
    return listOf(whole).some((item) => looselyEqual(item ?? null, part, ignoreCase));
  const text = toText(part) ?? '';
  return ignoreCase ? whole.toLowerCase().includes(text.toLowerCase()) : whole.includes(text);
}

/** What Camel walks over: a collection's items, a map's entries, text between commas, or the one value. */
export function itemsIn(value: unknown): Iterable<unknown> {
  if (value === null || value === undefined) return [];
  if (typeof value === 'string') return value.split(',').filter((item) => item !== '');
  if (Array.isArray(value) || value instanceof Set || isLazySequence(value)) return value;
  return isMap(value) ? entrySet(value) : [value];
}

export function listOf(value: unknown): unknown[] {
  return [...itemsIn(value)];
}

export function converterNamed(type: Span): Converter {
  const name = type.unquote().text;
  const convert = converterTo(name);
  if (convert) return convert;
  const message = `${name} is a Java class. Use String, Integer, Long, Double, Boolean, byte[], Map or List.`;
  throw type.fault(message, 'needs-java');
}

export const toInteger = converterTo('Integer') as Converter;
export const toLong = converterTo('Long') as Converter;
export const toDoubleValue = converterTo('Double') as Converter;
