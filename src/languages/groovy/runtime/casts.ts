import { simpleName } from '../../../core/java/exceptions.js';
import { isMap } from '../../../core/java/maps.js';
import { isNumber, type JavaNumber, toBigInt, toDouble } from '../../../core/java/numbers.js';
import { javaTrim } from '../../../core/java/string-methods.js';
import { isBinary, toBytes } from '../../../core/java/text.js';
import { isInstance } from '../../../core/java/types.js';
import { addAll, isCollection, isText, isTrue, itemsOf, print } from './basics.js';
import { hashOrder, OrderedMap, OrderedSet, treeOrder } from './hashed.js';
import { entriesOf, putAll } from './maps.js';
import { BigInteger, JavaByte, JavaFloat } from './number-types.js';
import {
  numeric,
  parseDecimal,
  parseDouble,
  parseWhole,
  toBigDecimal,
  toInt,
  toLong,
} from './numbers.js';
import { Range } from './range.js';
import {
  Character,
  failure,
  GroovyObject,
  isJavaArray,
  javaArray,
  Ordered,
  StringBuilder,
  typeNameOf,
} from './values.js';

export const PRIMITIVES = new Map(
  Object.entries({
    int: 'Integer',
    long: 'Long',
    short: 'Short',
    byte: 'Byte',
    double: 'Double',
    float: 'Float',
    boolean: 'Boolean',
    char: 'Character',
  }),
);

type NumberType = readonly [
  fromNumber: (value: JavaNumber) => JavaNumber,
  fromText: (text: string) => JavaNumber,
];

export const NUMBER_TYPES = new Map<string, NumberType>([
  ['Integer', [toInt, (text) => parseWhole(text, 32)]],
  ['Short', [(value) => (toInt(value) << 16) >> 16, (text) => parseWhole(text, 32)]],
  [
    'Byte',
    [(value) => new JavaByte(BigInt.asIntN(8, toBigInt(value))), (text) => parseWhole(text, 32)],
  ],
  ['Long', [toLong, (text) => parseWhole(text, 64)]],
  ['BigInteger', [(value) => new BigInteger(toBigInt(value)), parseWhole]],
  ['BigDecimal', [toBigDecimal, parseDecimal]],
  ['Double', [toDouble, parseDouble]],
  [
    'Float',
    [(value) => new JavaFloat(Number(value)), (text) => new JavaFloat(Number(parseDouble(text)))],
  ],
  ['Number', [(value) => value, parseDecimal]],
]);

export function instanceOf(value: unknown, className: string): boolean {
  const simple = PRIMITIVES.get(className) ?? simpleName(className);
  if (value === null) return false;
  if (simple.endsWith('[]'))
    return simple === 'byte[]'
      ? value instanceof Uint8Array
      : Array.isArray(value) && isJavaArray(value);
  if (simple === simpleName(typeNameOf(value))) return !isJavaArray(value);
  if (isNumber(value) && simple !== 'Number' && NUMBER_TYPES.has(simple)) return false;
  if (value instanceof Range) return isInstance([], className);
  if (value instanceof StringBuilder)
    return ['CharSequence', 'StringBuffer', 'Object'].includes(simple);
  if (simple === 'Comparable' && value instanceof Ordered) return true;
  if (simple === 'ZoneId') return typeNameOf(value) === 'java.time.ZoneOffset';
  if (value instanceof GroovyObject || isJavaArray(value)) return simple === 'Object';
  return isInstance(value, className);
}

/** Gives undefined where Groovy has no such conversion. */
type Conversion = (value: unknown) => unknown;

function toCollection(simple: string, coerces: boolean): Conversion | undefined {
  const builders: Record<string, ((items: unknown[]) => unknown) | undefined> = {
    List: (items) => [...items],
    Set: (items) => addAll(new Set(), items),
    HashSet: (items) =>
      addAll(new OrderedSet(hashOrder(Math.max(16, items.length / 0.75 + 1))), items),
    TreeSet: (items) => addAll(new OrderedSet(treeOrder), items),
  };
  const build =
    builders[
      simple
        .replace(/^(ArrayList|LinkedList|Collection)$/, 'List')
        .replace('LinkedHash', '')
        .replace('Sorted', 'Tree')
    ];
  if (!build) return undefined;
  return (value) => {
    if (instanceOf(value, simple) || (simple === 'LinkedList' && Array.isArray(value)))
      return value;
    return isCollection(value) || (coerces && (typeof value === 'string' || isJavaArray(value)))
      ? build(itemsOf(value))
      : undefined;
  };
}

function conversionTo(className: string, coerces: boolean): Conversion {
  const simple = PRIMITIVES.get(className) ?? simpleName(className);
  const [fromNumber, fromText] = NUMBER_TYPES.get(simple) ?? [];
  if (fromNumber && fromText)
    return (value) => {
      const number = numeric(value);
      if (number !== undefined) return fromNumber(number);
      if (coerces && isText(value) && simple !== 'Number') return fromText(javaTrim(print(value)));
      return !coerces && typeof value === 'string' && value.length === 1
        ? fromNumber(value.charCodeAt(0))
        : undefined;
    };
  if (simple === 'String') return (value) => print(value);
  if (simple === 'Boolean') return isTrue;
  if (simple === 'Character')
    return (value) => {
      if (isNumber(value)) return new Character(String.fromCharCode(toInt(value)));
      const text = isText(value) ? print(value) : '';
      return text.length === 1 || (coerces && text !== '')
        ? new Character(text.charAt(0))
        : undefined;
    };
  if (simple === 'byte[]')
    return (value) =>
      isBinary(value)
        ? toBytes(value)
        : isCollection(value)
          ? javaArray(Buffer.from(itemsOf(value).map(Number)))
          : undefined;
  if (simple.endsWith('[]')) {
    const castItem = caster(className.slice(0, -2), false);
    return (value) =>
      isCollection(value) || typeof value === 'string'
        ? javaArray(itemsOf(value).map(castItem))
        : undefined;
  }
  if (simple === 'TreeMap')
    return (value) =>
      isMap(value) ? putAll(new OrderedMap(treeOrder), entriesOf(value)) : undefined;
  return (
    toCollection(simple, coerces) ?? ((value) => (instanceOf(value, className) ? value : undefined))
  );
}

/** `value as Type` if it `coerces`; otherwise a cast, or an assignment to a variable of that type. */
export function caster(className: string, coerces: boolean): (value: unknown) => unknown {
  const convert = conversionTo(className, coerces);
  return (value) => {
    if (value === null && className !== 'boolean' && !PRIMITIVES.has(className)) return null;
    const converted = convert(value);
    if (converted !== undefined) return converted;
    const message = `Cannot cast object '${print(value).slice(0, 100)}' with class '${typeNameOf(value)}' to class '${className}'`;
    throw failure('org.codehaus.groovy.runtime.typehandling.GroovyCastException', message);
  };
}
