import { Exchange } from '../exchange.js';
import { StreamBody } from '../stream-body.js';
import { exceptionClassOf, inheritanceDistance, simpleName } from './exceptions.js';
import { isMap, MapEntry } from './maps.js';
import { Decimal, isNumber, JavaDouble } from './numbers.js';

/** What `getClass()` gives. */
export class JavaClass {
  constructor(readonly name: string) {}

  get simpleName(): string {
    return this.name === '[B' ? 'byte[]' : simpleName(this.name);
  }

  get canonicalName(): string {
    return this.name === '[B' ? 'byte[]' : this.name;
  }

  toString(): string {
    return `class ${this.name}`;
  }
}

/** An object of any other kind may name its Java class in a `javaClassName` field. */
export function classNameOf(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string') return 'java.lang.String';
  if (typeof value === 'boolean') return 'java.lang.Boolean';
  if (typeof value === 'number') {
    if (!Number.isSafeInteger(value)) return 'java.lang.Double';
    return (value | 0) === value ? 'java.lang.Integer' : 'java.lang.Long';
  }
  if (typeof value === 'bigint')
    return BigInt.asIntN(64, value) === value ? 'java.lang.Long' : 'java.math.BigInteger';
  if (isMap(value)) return 'java.util.LinkedHashMap';
  if (Array.isArray(value)) return 'java.util.ArrayList';
  if (value instanceof JavaDouble) return 'java.lang.Double';
  if (value instanceof Decimal) return 'java.math.BigDecimal';
  if (value instanceof Set) return 'java.util.LinkedHashSet';
  if (value instanceof Date) return 'java.util.Date';
  if (value instanceof Uint8Array) return '[B';
  if (value instanceof StreamBody) return 'java.io.InputStream';
  if (value instanceof Error) return exceptionClassOf(value);
  if (value instanceof MapEntry) return 'java.util.Map$Entry';
  if (value instanceof JavaClass) return 'java.lang.Class';
  if (value instanceof Exchange) return 'org.apache.camel.support.DefaultExchange';
  const { javaClassName } = value as { javaClassName?: unknown };
  return typeof javaClassName === 'string' ? javaClassName : value.constructor.name;
}

/** Whether it is what an XPath selected, which converts and compares as its text. */
export function isDomValue(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || isMap(value)) return false;
  const { javaClassName } = value as { javaClassName?: unknown };
  return typeof javaClassName === 'string' && javaClassName.startsWith('org.w3c.dom.');
}

const isCollection = (value: unknown): boolean => Array.isArray(value) || value instanceof Set;
const isStream = (value: unknown): boolean => value instanceof StreamBody;

const SUPERTYPES = new Map<string, (value: unknown) => boolean>([
  ['Object', () => true],
  ['Serializable', (value) => !isStream(value)],
  ['CharSequence', (value) => typeof value === 'string'],
  ['Number', isNumber],
  ['Comparable', (value) => typeof value !== 'object' || isNumber(value) || value instanceof Date],
  ['Map', isMap],
  ['HashMap', isMap],
  ['List', Array.isArray],
  ['Set', (value) => value instanceof Set],
  ['HashSet', (value) => value instanceof Set],
  ['Collection', isCollection],
  ['Iterable', isCollection],
  ['Iterator', isLazySequence],
  ['Entry', (value) => value instanceof MapEntry],
  ['byte[]', (value) => value instanceof Uint8Array],
  ['StreamCache', isStream],
  ['Exchange', (value) => value instanceof Exchange],
]);

/** Whether it is an iterable that yields its items as they are read, such as the rows of a large file. */
export function isLazySequence(value: unknown): value is Iterable<unknown> {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) return false;
  return !(value instanceof Uint8Array) && !isCollection(value) && !isMap(value);
}

/** Java's `instanceof`, by a full or simple class name. */
export function isInstance(value: unknown, className: string): boolean {
  if (value === null || value === undefined) return false;
  const simple = simpleName(className);
  const isPlatformClass = simple === className || /^(java|org\.apache\.camel)\./.test(className);
  const test = isPlatformClass ? SUPERTYPES.get(simple) : undefined;
  if (test) return test(value);
  if (value instanceof Error) return inheritanceDistance(value, className) !== undefined;
  const own = classNameOf(value);
  return own === className || own === simple || simpleName(own) === className;
}
