import { Exchange } from '../exchange.js';
import { StreamBody } from '../stream-body.js';
import { capitalized } from '../words.js';
import { asItems, type MethodTable } from './arguments.js';
import { listMethods, mapMethods, setMethods } from './collection-methods.js';
import { compareValues, valuesEqual } from './compare.js';
import { JavaException, messageOf } from './exceptions.js';
import { exchangeMethods, messageMethods, MessageView } from './exchange-methods.js';
import { jsonNodeMethods } from './json-node-methods.js';
import { isJsonNode } from './json-nodes.js';
import { writeJson } from './json.js';
import { isMap, mapGet, mapHas } from './maps.js';
import { decimalMethods, numberMethods } from './number-methods.js';
import { Decimal, isNumber } from './numbers.js';
import { printValue } from './print.js';
import { stringMethods } from './string-methods.js';
import { isBinary, toBytes, toText } from './text.js';
import { classNameOf, isLazySequence, JavaClass } from './types.js';

export { MessageView } from './exchange-methods.js';

/** Gives null for a method without a result. A user's method may give a promise. */
export type MethodCaller = (receiver: unknown, args: readonly unknown[]) => unknown;
export type PropertyReader = (receiver: unknown) => unknown;

const dateMethods: MethodTable<Date> = {
  getTime: (date) => date.getTime(),
  before: (date, [other]) => compareValues(date, other) < 0,
  after: (date, [other]) => compareValues(date, other) > 0,
  getYear: (date) => date.getFullYear() - 1900,
  getMonth: (date) => date.getMonth(),
  getDate: (date) => date.getDate(),
  getDay: (date) => date.getDay(),
  getHours: (date) => date.getHours(),
  getMinutes: (date) => date.getMinutes(),
  getSeconds: (date) => date.getSeconds(),
  toInstant: (date) => date.toISOString().replace('.000Z', 'Z'),
};

const exceptionMethods: MethodTable<Error> = {
  getMessage: messageOf,
  getLocalizedMessage: messageOf,
  getCause: (error) => error.cause,
  getStackTrace: (error) => (error.stack?.match(/(?<=^ +at ).*/gm) ?? []).slice(),
  toString: printValue,
};

const byteCount = (bytes: Uint8Array | StreamBody): number =>
  bytes instanceof StreamBody ? bytes.size : bytes.length;

const binaryMethods: MethodTable<Uint8Array | StreamBody> = {
  length: byteCount,
  size: byteCount,
  readAllBytes: (bytes) => toBytes(bytes),
};

const objectMethods: MethodTable<unknown> = {
  toString: (value: unknown) => (isJsonNode(value) ? writeJson(value) : printValue(value)),
  equals: (value, [other]) => valuesEqual(value, other),
  compareTo: (value, [other]) => compareValues(value, other),
  getClass: (value) => new JavaClass(classNameOf(value)),
};

const TABLES = {
  string: stringMethods,
  map: mapMethods,
  list: listMethods,
  set: setMethods,
  number: numberMethods,
  decimal: decimalMethods,
  boolean: { booleanValue: (value: boolean) => value },
  date: dateMethods,
  binary: binaryMethods,
  exchange: exchangeMethods,
  message: messageMethods,
  exception: exceptionMethods,
  object: {},
};

export type ValueKind = keyof typeof TABLES;

export function kindOf(value: unknown): ValueKind {
  if (typeof value === 'string') return 'string';
  if (Array.isArray(value)) return 'list';
  if (isMap(value)) return 'map';
  if (isNumber(value)) return value instanceof Decimal ? 'decimal' : 'number';
  if (typeof value === 'boolean') return 'boolean';
  if (isBinary(value)) return 'binary';
  if (value instanceof MessageView) return 'message';
  if (value instanceof Exchange) return 'exchange';
  if (value instanceof Set) return 'set';
  if (value instanceof Date) return 'date';
  return value instanceof Error ? 'exception' : 'object';
}

function entryOf(table: object, name: string): MethodCaller | undefined {
  return Object.hasOwn(table, name) ? (table as Record<string, MethodCaller>)[name] : undefined;
}

/** Whether the object or its own classes declare this member. What JavaScript gives every object stays out of reach. */
function declares(object: unknown, name: string): object is Record<string, unknown> {
  if (typeof object !== 'object' || name === 'constructor') return false;
  for (
    let level = object;
    level !== null && level !== Object.prototype && level !== Error.prototype;
  ) {
    if (Object.hasOwn(level, name)) return true;
    level = Object.getPrototypeOf(level) as object | null;
  }
  return false;
}

/** The method of this name for any receiver, or undefined where it has none. `withNodes` adds JsonNode's. */
export function methodFinder(
  name: string,
  withNodes = false,
): (receiver: unknown) => MethodCaller | undefined {
  const byKind = Object.fromEntries(
    Object.entries(TABLES).map(([kind, table]) => [kind, entryOf(table, name)]),
  );
  const { string: onText, list: onList } = byKind;
  const common =
    entryOf(objectMethods, name) ?? (withNodes ? entryOf(jsonNodeMethods, name) : undefined);
  byKind.binary ??= onText && ((bytes, args) => onText(toText(bytes), args));
  const onSequence: MethodCaller | undefined =
    onList && ((items, args) => onList(asItems(items), args));

  const bare = /^(?:get|is)([A-Z].*)/.exec(name)?.[1] ?? '';
  const field = bare.charAt(0).toLowerCase() + bare.slice(1);
  const readField: MethodCaller = (object) => (object as Record<string, unknown>)[field];
  const callOwn: MethodCaller = (object, args) =>
    (object as Record<string, (...args: unknown[]) => unknown>)[name]?.(...args);

  return (receiver) => {
    const kind = kindOf(receiver);
    if (kind === 'map') {
      // A user's bean may be a plain object of functions.
      return typeof mapGet(receiver as Map<string, unknown>, name) === 'function'
        ? callOwn
        : (byKind.map ?? common);
    }
    if (receiver instanceof StreamBody && receiver.fields?.has(field))
      return (body) => (body as StreamBody).fields?.get(field);
    const builtIn = byKind[kind];
    if (builtIn || (kind !== 'object' && kind !== 'exception')) return builtIn ?? common;
    if (declares(receiver, name) && typeof receiver[name] === 'function') return callOwn;
    if (declares(receiver, field) && typeof receiver[field] !== 'function') return readField;
    return common ?? (isLazySequence(receiver) ? onSequence : undefined);
  };
}

function missing(name: string, receiver: unknown): Error {
  if (receiver === null || receiver === undefined)
    return new JavaException('java.lang.NullPointerException', `Cannot invoke ${name} on null`);
  const message = `Method with name: ${name} not found on ${classNameOf(receiver)}`;
  return new JavaException('org.apache.camel.component.bean.MethodNotFoundException', message);
}

/** Calls a Java method by name. Text methods also work on bytes. Throws if the receiver is null or has none. */
export function methodCaller(name: string): MethodCaller {
  const find = methodFinder(name, true);
  const onText = entryOf(stringMethods, name);
  return (receiver, args) => {
    const method =
      typeof receiver === 'string' && onText
        ? onText
        : receiver == null
          ? undefined
          : find(receiver);
    if (!method) throw missing(name, receiver);
    return method(receiver, args) ?? null;
  };
}

const NO_ARGUMENTS: readonly unknown[] = [];

/** Reads `getName()`, `isName()` or a field. Undefined if the receiver has none of them. */
export function getterReader(name: string): PropertyReader {
  const capital = capitalized(name);
  const findGet = methodFinder(`get${capital}`);
  const findIs = methodFinder(`is${capital}`);
  return (receiver) => {
    const getter = findGet(receiver) ?? findIs(receiver);
    return getter && (getter(receiver, NO_ARGUMENTS) ?? null);
  };
}

/**
 * Reads `.name` as OGNL does: a map's key, a getter, or a method without arguments, such as `size`.
 * A key that a map lacks gives null; on any other receiver an unknown name throws.
 */
export function propertyReader(name: string): PropertyReader {
  const readGetter = getterReader(name);
  const find = methodFinder(name);
  return (receiver) => {
    if (receiver === null || receiver === undefined) throw missing(name, receiver);
    const isKeyed = isMap(receiver);
    if (isKeyed && mapHas(receiver, name)) return mapGet(receiver, name);
    const value = readGetter(receiver);
    if (value !== undefined) return value;
    const method = isKeyed && name === 'clear' ? undefined : find(receiver);
    // A method that takes arguments declares two parameters.
    if (isKeyed && (!method || method.length > 1)) return null;
    if (!method) throw missing(name, receiver);
    return method(receiver, NO_ARGUMENTS) ?? null;
  };
}
