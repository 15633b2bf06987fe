import { simpleName } from '../../../core/java/exceptions.js';
import { isMap, mapSize } from '../../../core/java/maps.js';
import { isNumber, type JavaNumber, toBigInt, toDouble } from '../../../core/java/numbers.js';
import { javaTrim } from '../../../core/java/string-methods.js';
import { isBinary, toBytes } from '../../../core/java/text.js';
import { isInstance } from '../../../core/java/types.js';
import { addAll, isCollection, isString, isText, isTrue, itemsOf, print } from './basics.js';
import { dependsOnString } from './gstrings.js';
import { hashOrder, OrderedMap, OrderedSet, treeOrder } from './hashed.js';
import { checkNotArray } from './immutable.js';
import { entriesOf, putAll } from './maps.js';
import { parseDecimal, parseDouble, parseWhole } from './number-parsing.js';
import { BigInteger, JavaByte, JavaFloat } from './number-types.js';
import { numeric, toBigDecimal, toInt, toLong } from './numbers.js';
import { Matcher } from './patterns.js';
import { Range } from './range.js';
import {
  Character,
  failure,
  GroovyObject,
  isJavaArray,
  javaArray,
  ofClass,
  Ordered,
  TextObject,
  typeNameOf,
} from './values.js';
import { isMapValues, isView } from './views.js';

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
  ['Short', [(value) => (toInt(value) << 16) >> 16, (text) => parseWhole(text, 16)]],
  [
    'Byte',
    [(value) => new JavaByte(BigInt.asIntN(8, toBigInt(value))), (text) => parseWhole(text, 8)],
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

/** The classes that extend each of these. */
const SUBCLASSES: Record<string, RegExp | undefined> = {
  HashMap: /\.(Linked)?HashMap$/,
  HashSet: /\.(Linked)?HashSet$/,
  SortedSet: /\.TreeSet$/,
  SortedMap: /\.TreeMap$/,
  Queue: /\.LinkedList$/,
  Deque: /\.LinkedList$/,
  Range: /^groovy\.lang\.\w+Range$/,
  GString: /\.GStringImpl$/,
  CharSequence: /\.(String|StringBuilder|StringBuffer|GStringImpl)$/,
  Writer: /\.StringWriter$/,
  GPathResult: /\.slurpersupport\./,
  ZoneId: /\.Zone(Id|Offset)$/,
  DateFormat: /\.SimpleDateFormat$/,
  NumberFormat: /\.DecimalFormat$/,
  Calendar: /\.GregorianCalendar$/,
  ...Object.fromEntries(
    ['Function', 'BiFunction', 'Predicate', 'Supplier', 'Consumer'].map((name) => [
      name,
      /\.Closure$/,
    ]),
  ),
  Comparator: /\.(Closure|Comparator)$/,
};

export function instanceOf(value: unknown, className: string): boolean {
  const simple = PRIMITIVES.get(className) ?? simpleName(className);
  if (value === null) return false;
  if (simple === 'byte[]') return value instanceof Uint8Array;
  if (simple.endsWith('[]'))
    return (
      Array.isArray(value) &&
      isJavaArray(value) &&
      value.every((item) => item === null || instanceOf(item, className.slice(0, -2)))
    );
  if (isJavaArray(value)) return simple === 'Object';
  if (isView(value) && !/^(Object|Iterable|Collection|Set)$/.test(simple))
    return simple === 'List' && Array.isArray(value) && !isMapValues(value);
  const own = typeNameOf(value);
  if (Object.hasOwn(SUBCLASSES, simple)) return SUBCLASSES[simple]?.test(own) === true;
  if (simple === simpleName(own)) return true;
  if (/^(ArrayList|LinkedHash(Map|Set))$/.test(simple)) return false;
  if (isNumber(value) && simple !== 'Number' && NUMBER_TYPES.has(simple)) return false;
  if (value instanceof Range) return isInstance([], className);
  if (simple === 'Comparable' && (value instanceof Ordered || value instanceof TextObject))
    return true;
  return value instanceof GroovyObject ? simple === 'Object' : isInstance(value, className);
}

/** As `instanceOf`, where the script asks. */
export function isOfClass(value: unknown, className: string): boolean {
  if (/\.G?String$/.test(className)) dependsOnString(value);
  checkNotArray(value);
  return instanceOf(value, className);
}

/** Gives undefined where Groovy has no such conversion. */
type Conversion = (value: unknown) => unknown;

function toCollection(simple: string, coerces: boolean): Conversion | undefined {
  const builders: Record<string, ((items: unknown[]) => unknown) | undefined> = {
    List: (items) => [...items],
    LinkedList: (items) => ofClass('java.util.LinkedList', [...items]),
    Set: (items) => addAll(new Set(), items),
    HashSet: (items) =>
      addAll(new OrderedSet(hashOrder(Math.max(16, items.length / 0.75 + 1))), items),
    TreeSet: (items) => addAll(new OrderedSet(treeOrder), items),
  };
  const build =
    builders[
      simple
        .replace(/^(ArrayList|Collection)$/, 'List')
        .replace('LinkedHash', '')
        .replace('Sorted', 'Tree')
    ];
  if (!build) return undefined;
  return (value) => {
    if (instanceOf(value, simple)) return value;
    return isCollection(value) ||
      (coerces && (isString(value) || isJavaArray(value) || value instanceof Matcher))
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
      // `as` takes a float by its digits.
      if (coerces && value instanceof JavaFloat && simple === 'Double')
        return fromText(print(value));
      if (number !== undefined) return fromNumber(number);
      if (coerces && isText(value) && simple !== 'Number') return fromText(javaTrim(print(value)));
      return !coerces && isString(value) && print(value).length === 1
        ? fromNumber(print(value).charCodeAt(0))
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
      isCollection(value) || isString(value)
        ? javaArray(itemsOf(value).map(castItem), castItem)
        : undefined;
  }
  if (simple === 'HashMap' || simple === 'LinkedHashMap')
    return (value) => {
      if (!isMap(value)) return undefined;
      if (instanceOf(value, className)) return value;
      const copy = simple === 'HashMap' ? new OrderedMap(hashOrder(mapSize(value) / 0.75 + 1)) : {};
      return putAll(copy, entriesOf(value));
    };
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
    const message =
      value === null
        ? `Cannot cast 'null' to class '${className}'. Try 'java.lang.${PRIMITIVES.get(className)}' instead`
        : `Cannot cast object '${print(value).slice(0, 100)}' with class '${typeNameOf(value)}' to class '${className}'`;
    throw failure('org.codehaus.groovy.runtime.typehandling.GroovyCastException', message);
  };
}
