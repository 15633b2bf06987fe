import { converterTo, type Converter, isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { compareValues, valuesEqual } from '../../core/java/compare.js';
import { entrySet, isMap } from '../../core/java/maps.js';
import { compareNumbers, isNumber, type JavaNumber, parseNumber } from '../../core/java/numbers.js';
import { isDomValue, isLazySequence } from '../../core/java/types.js';
import type { Span } from './span.js';

/* How Simple brings values of different types together. */

// No exponent: the texts "1e3" and "1000" are different codes.
const NUMERIC_TEXT = /^-?(?:\d{1,100}(?:\.\d{0,100})?|\.\d{1,100})$/;

export function numberIn(value: unknown): JavaNumber | undefined {
  if (typeof value === 'string') return NUMERIC_TEXT.test(value) ? parseNumber(value) : undefined;
  if (isNumber(value)) return value;
  return value instanceof Date ? value.getTime() : undefined;
}

/** Bytes and XML nodes are compared as the text that they hold. */
export function readable(value: unknown, exchange: Exchange): unknown {
  return isBinary(value) || isDomValue(value) ? toText(value, exchange) : (value ?? null);
}

// Beside a real number, text may be a number in any of Java's forms.
function numberBeside(value: unknown, other: unknown): JavaNumber | undefined {
  const isShortText = typeof value === 'string' && value.length < 200;
  return isShortText && typeof other !== 'string' ? parseNumber(value) : numberIn(value);
}

function numericOrder(left: unknown, right: unknown): number | undefined {
  const a = numberBeside(left, right);
  const b = a === undefined ? undefined : numberBeside(right, left);
  return a === undefined || b === undefined ? undefined : compareNumbers(a, b);
}

function asBoolean(value: unknown): unknown {
  if (typeof value === 'string') return value.toLowerCase() === 'true';
  return isNumber(value) ? Number(value) > 0 : value;
}

export function looselyEqual(left: unknown, right: unknown, ignoreCase = false): boolean {
  if (left === right) return true;
  if (left === null || right === null) return false;
  if (typeof left === 'boolean' || typeof right === 'boolean')
    return asBoolean(left) === asBoolean(right);
  // As in Camel, the texts "7" and "007" are equal, but not "1.1" and "1.10".
  const isVersion =
    typeof left === 'string' &&
    typeof right === 'string' &&
    (left.includes('.') || right.includes('.'));
  const order = isVersion ? undefined : numericOrder(left, right);
  if (order !== undefined) return order === 0;
  if (typeof left !== 'string' && typeof right !== 'string') return valuesEqual(left, right);
  const [a, b] = [toText(left), toText(right)];
  return ignoreCase ? a?.toLowerCase() === b?.toLowerCase() : a === b;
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
  if (typeof value === 'string') return betweenCommas(value);
  if (Array.isArray(value) || value instanceof Set || isLazySequence(value)) return value;
  return isMap(value) ? entrySet(value) : [value];
}

function betweenCommas(text: string): string[] {
  const items = text.split(',');
  if (items[0] === '') items.shift();
  if (items.at(-1) === '') items.pop();
  return items;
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
