import type { Exchange } from './exchange.js';
import { JavaException } from './java/exceptions.js';
import { markAsJsonNode } from './java/json-nodes.js';
import { parseJson } from './java/json.js';
import { entrySet, isMap } from './java/maps.js';
import {
  Decimal,
  fromBigInt,
  isNumber,
  type JavaNumber,
  narrow,
  parseNumber,
  toBigInt,
  toDecimal,
  toDouble,
} from './java/numbers.js';
import { isBinary, toBytes, toDocumentText, toText } from './java/text.js';
import { classNameOf, isDomValue, isLazySequence } from './java/types.js';

export {
  charsetOf,
  declaredCharsetOf,
  isBinary,
  toBytes,
  toDocumentText,
  toText,
} from './java/text.js';

/** Null stays null; a value that cannot be converted throws a TypeConversionException. */
export type Converter = (value: unknown, exchange?: Exchange) => unknown;

/** Whether a value counts as true where a predicate is expected. */
export function isTruthy(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'string') return value.trim() !== '' && value.toLowerCase() !== 'false';
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Set) return value.size > 0;
  return value !== null && value !== undefined && !Number.isNaN(value);
}

/** Gives undefined where there is no such conversion. */
type Conversion = (value: NonNullable<unknown>, exchange?: Exchange) => unknown;

function textual(value: unknown, exchange?: Exchange): string | undefined {
  const isText = typeof value === 'string' || isBinary(value) || isDomValue(value);
  return isText ? (toText(value, exchange) ?? '') : undefined;
}

function numeric(
  fromText: (text: string) => unknown,
  fromNumber: (value: JavaNumber) => unknown,
): Conversion {
  return (value, exchange) => {
    if (isNumber(value)) return fromNumber(value);
    const text = textual(value, exchange);
    if (text === undefined) return undefined;
    const number = fromText(text);
    if (number !== undefined) return number;
    throw new JavaException(
      'java.lang.NumberFormatException',
      `For input string: "${text.slice(0, 100)}"`,
    );
  };
}

function integer(bits?: number): Conversion {
  const fromText = (text: string): unknown => {
    if (!/^[+-]?\d+$/.test(text)) return undefined;
    if (text.length < 10 && (bits ?? 32) >= 32) return Number(text) + 0;
    const whole = BigInt(text);
    return bits === undefined || BigInt.asIntN(bits, whole) === whole
      ? fromBigInt(whole)
      : undefined;
  };
  return numeric(fromText, (value) => {
    if (bits === undefined) return fromBigInt(toBigInt(value));
    return bits === 64
      ? narrow(value, 64)
      : (Number(narrow(value, 32)) << (32 - bits)) >> (32 - bits);
  });
}

function parseDouble(text: string): JavaNumber | undefined {
  if (/^(NaN|[+-]?Infinity)$/.test(text)) return Number(text);
  return parseNumber(text.trim()) === undefined ? undefined : toDouble(Number(text));
}

const toLong = integer(64);

const toBoolean: Conversion = (value, exchange) => {
  if (typeof value === 'boolean') return value;
  const text = textual(value, exchange)?.toLowerCase();
  return text === 'true' ? true : text === 'false' ? false : undefined;
};

const toList: Conversion = (value) => {
  if (Array.isArray(value)) return value as unknown[];
  if (value instanceof Set || isLazySequence(value)) return [...(value as Iterable<unknown>)];
  if (isMap(value)) return entrySet(value);
  return typeof value === 'string' ? value.split(',') : [value];
};

const toDate: Conversion = (value) => {
  if (value instanceof Date) return value;
  if (isNumber(value)) return new Date(Number(value));
  const time =
    typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value) ? Date.parse(value) : NaN;
  return Number.isNaN(time) ? undefined : new Date(time);
};

const toJsonTree: Conversion = (value, exchange) =>
  markAsJsonNode(
    typeof value === 'string' || isBinary(value)
      ? parseJson(toDocumentText(value, exchange) ?? '')
      : value,
  );

const toStream: Conversion = (value, exchange) =>
  isBinary(value) ? value : toBytes(value, exchange);

const CONVERSIONS: readonly (readonly [names: string, conversion: Conversion])[] = [
  ['Object Serializable', (value) => value],
  [
    'CharSequence StringBuilder StringBuffer Reader BufferedReader StringReader URI URL UUID',
    toText,
  ],
  ['ByteBuffer', toBytes],
  ['InputStream ByteArrayInputStream StreamCache', toStream],
  ['Boolean boolean', toBoolean],
  ['Byte byte', integer(8)],
  ['Short short', integer(16)],
  ['Integer int', integer(32)],
  [
    'Long long',
    (value, exchange) => (value instanceof Date ? value.getTime() : toLong(value, exchange)),
  ],
  ['BigInteger', integer()],
  ['Double double Float float', numeric(parseDouble, toDouble)],
  ['BigDecimal', numeric((text) => Decimal.parse(text), toDecimal)],
  ['Number', numeric(parseNumber, (value) => value)],
  ['Character char', (value, exchange) => /^.$/s.exec(textual(value, exchange) ?? '')?.[0]],
  ['Date Timestamp', toDate],
  ['List ArrayList LinkedList Collection Iterable Iterator Object[] String[]', toList],
  ['Set HashSet LinkedHashSet', (value) => new Set(toList(value) as unknown[])],
  ['Map HashMap LinkedHashMap Properties', (value) => (isMap(value) ? value : undefined)],
  ['JsonNode ObjectNode ArrayNode JsonObject JsonArray', toJsonTree],
];

const PLATFORM_PACKAGE =
  /^(java\.(lang|util|io|nio|math|net|sql)|org\.apache\.camel(\.util\.json)?|(com\.fasterxml|tools)\.jackson\.databind(\.node)?)\./;

/** The conversion to a Java type, such as `String` or `byte[]`; undefined if there is none here. */
export function converterTo(typeName: string): Converter | undefined {
  const name = typeName
    .trim()
    .replace(/\.class$/, '')
    .replace(PLATFORM_PACKAGE, '');
  if (name === 'String' || name === 'string') return toText;
  if (name === 'byte[]' || name === 'Byte[]' || name === '[B') return toBytes;
  let conversion: Conversion | undefined;
  for (const [names, candidate] of CONVERSIONS)
    if (names.split(' ').includes(name)) conversion = candidate;
  return conversion && checked(conversion, typeName);
}

function checked(conversion: Conversion, typeName: string): Converter {
  return (value, exchange) => {
    if (value === null || value === undefined) return null;
    let cause: unknown;
    try {
      const converted = conversion(value, exchange);
      if (converted !== undefined) return converted;
    } catch (error) {
      cause = error;
    }
    const message = `Cannot convert ${classNameOf(value)} to ${typeName}`;
    const className = 'org.apache.camel.TypeConversionException';
    if (cause instanceof Error)
      throw new JavaException(className, `${message}: ${cause.message}`, { cause });
    throw new JavaException(className, message);
  };
}
