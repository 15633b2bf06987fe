import { DEFAULT_JSON_DEPTH, JsonParser, type JsonReadOptions } from './json-parser.js';
import { type JsonWriteOptions, JsonWriter } from './json-writer.js';
import { hasOwnKeyOrder, isMap, isPlainMap, mapEntries, mapPut, type PlainMap } from './maps.js';
import { isNumber } from './numbers.js';
import { printValue } from './print.js';

export { type JsonReadOptions, JsonSyntaxError } from './json-parser.js';
export type { JsonWriteOptions } from './json-writer.js';

// What JSON.parse would lose: 10.0, 1e2, -0, long digits, and keys such as "1". A false alarm only costs time.
// Every branch starts at a digit, since digits are rarer in JSON than punctuation.
const LOSSY =
  /\d(?:(?:\.0+|[eE][+-]?\d+)\s*[,}\]]|(?<=-0)\s*[,}\]]|(?=[\d.]{15})(?<=[:,[]\s*-?\d)|"(?<="\d+")\s*:|(?<=\\u003\d))/;
const NO_OPTIONS = {};

function nestsWithin(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (levels === 0) return false;
  if (Array.isArray(value)) return value.every((item) => nestsWithin(item, levels - 1));
  for (const key in value) if (!nestsWithin((value as PlainMap)[key], levels - 1)) return false;
  return true;
}

/** Reads JSON without losing digits, `.0` or the order of keys. A fault throws a JsonSyntaxError. */
export function parseJson(text: string, options: JsonReadOptions = NO_OPTIONS): unknown {
  const { maxDepth = DEFAULT_JSON_DEPTH, maxStringLength = Infinity } = options;
  const isOrdinary =
    !options.decimals &&
    !options.fraction &&
    !options.onMap &&
    !options.refuseDuplicates &&
    text.length <= maxStringLength;
  if (isOrdinary && !LOSSY.test(text)) {
    try {
      const value: unknown = JSON.parse(text);
      const isShallow = text.length <= 2 * maxDepth || nestsWithin(value, maxDepth);
      if (isShallow && typeof value !== 'number') return value;
    } catch {
      // The exact parser finds the line and column, or accepts what the options allow.
    }
  }
  return new JsonParser(text, options).document();
}

/** Whether JSON.stringify writes it as Jackson would. */
function isNative(value: unknown, levels: number): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (typeof value === 'number')
    return Number.isSafeInteger(value) || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
  if (levels === 0) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (!isNative(item, levels - 1)) return false;
    return true;
  }
  if (!isPlainMap(value) || hasOwnKeyOrder(value)) return false;
  for (const key in value) if (!isNative(value[key], levels - 1)) return false;
  return true;
}

/** Writes JSON as Jackson does. */
export function writeJson(value: unknown, options: JsonWriteOptions = NO_OPTIONS): string {
  const isOrdinary = !options.pretty && !options.omit && !options.sortKeys;
  if (isOrdinary && isNative(value, options.maxDepth ?? DEFAULT_JSON_DEPTH)) {
    const text = JSON.stringify(value);
    // Jackson writes these escapes in capitals.
    if (!text.includes('\\u')) return text;
  }
  return new JsonWriter(options).write(value);
}

/** A copy made of plain objects, arrays and bare numbers, for libraries that know no others. */
export function toPlain(value: unknown): unknown {
  if (isNumber(value)) return Number(value);
  if (Array.isArray(value) || value instanceof Set) return Array.from(value as unknown[], toPlain);
  if (!isMap(value)) return value ?? null;
  const copy: PlainMap = {};
  for (const [key, item] of mapEntries(value)) mapPut(copy, printValue(key), toPlain(item));
  return copy;
}
