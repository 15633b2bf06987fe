import { isMap, MapEntry } from '../../../core/java/maps.js';
import { getterReader, kindOf, methodFinder } from '../../../core/java/methods.js';
import { toBytes } from '../../../core/java/text.js';
import { isLazySequence, JavaClass } from '../../../core/java/types.js';
import { NamedValues } from '../../../core/named-values.js';
import { exported, isCollection, itemsOf, print } from '../runtime/basics.js';
import { put, valueAt } from '../runtime/maps.js';
import { BigInteger, JavaByte } from '../runtime/number-types.js';
import type { Run } from '../runtime/run.js';
import { callFitting, type Methods, type Overload, overloadsOf } from '../runtime/signatures.js';
import {
  Closure,
  failure,
  GroovyObject,
  isJavaArray,
  missingMethod,
  ScriptRefusal,
  typeNameOf,
} from '../runtime/values.js';
import { isMapValues, writeBack } from '../runtime/views.js';
import { XmlPath } from '../runtime/xml.js';
import * as time from '../time/methods.js';
import { TEMPORAL_TYPES } from '../time/temporal.js';
import { groupingMethods, totalMethods } from './aggregates.js';
import * as bytes from './bytes.js';
import * as camel from './camel.js';
import * as collections from './collections.js';
import { dateFormatMethods, dateMethods } from './dates.js';
import { jsonBuilderMethods, slurperMethods } from './json.js';
import { loopMethods } from './loops.js';
import { entryMethods, mapMethods } from './maps.js';
import { bigIntegerMethods, decimalMethods, numberMethods } from './numbers.js';
import { booleanMethods, classMethods, closureMethods, objectMethods } from './objects.js';
import { matcherMethods, patternMethods, regexMethods } from './regex.js';
import { builderMethods, characterMethods, stringMethods } from './strings.js';
import { decimalFormatMethods } from './text-formats.js';
import { xmlMethods, xmlSlurperMethods } from './xml.js';

/** A table, with what turns a receiver into the form that the table takes. */
type Layer = readonly [methods: Methods, adapt?: (receiver: unknown) => unknown];

const asText = (value: unknown): string => print(value);
const TEXT: Layer[] = [
  [stringMethods, asText],
  [regexMethods, asText],
];
const SEQUENCE: Layer[] = [
  [collections.collectionMethods],
  [groupingMethods],
  [totalMethods, itemsOf],
  [collections.sequenceMethods, itemsOf],
];
const COMMON: Layer[] = [[loopMethods], [objectMethods]];

/** The tables of each kind of value, most specific first. */
const LAYERS: Record<string, Layer[] | undefined> = {
  string: TEXT,
  binary: [[bytes.byteMethods, (value) => toBytes(value)], ...TEXT],
  bytes: [[bytes.byteMethods], ...SEQUENCE],
  builder: [[builderMethods], ...TEXT],
  character: [[characterMethods]],
  list: [
    [collections.listMethods],
    [collections.growingMethods],
    [collections.removalMethods],
    ...SEQUENCE,
  ],
  array: [
    [{ 'getLength()': (items: unknown[]) => items.length }],
    [collections.listMethods],
    ...SEQUENCE,
  ],
  set: [[collections.setMethods], [collections.removalMethods], ...SEQUENCE],
  range: [[collections.rangeMethods], [collections.listMethods, itemsOf], ...SEQUENCE],
  values: [[collections.mapValuesMethods], [collections.removalMethods], ...SEQUENCE],
  sequence: SEQUENCE,
  iterator: [[collections.iteratorMethods]],
  map: [[mapMethods], [groupingMethods]],
  entry: [[entryMethods]],
  number: [[numberMethods]],
  decimal: [[decimalMethods], [numberMethods]],
  bigInteger: [[bigIntegerMethods], [numberMethods]],
  boolean: [[booleanMethods]],
  class: [[classMethods]],
  closure: [[closureMethods]],
  date: [[dateMethods]],
  dateFormat: [[dateFormatMethods]],
  ...Object.fromEntries(TEMPORAL_TYPES.map((type) => [type, [[time.temporalMethods(type)]]])),
  duration: [[time.durationMethods]],
  formatter: [[time.formatterMethods]],
  unit: [[time.unitMethods]],
  named: [[time.namedMethods]],
  zoneId: [[time.zoneIdMethods]],
  decimalFormat: [[decimalFormatMethods]],
  pattern: [[patternMethods]],
  matcher: [[matcherMethods]],
  xml: [[xmlMethods], ...SEQUENCE],
  xmlSlurper: [[xmlSlurperMethods]],
  jsonSlurper: [[slurperMethods]],
  jsonBuilder: [[jsonBuilderMethods]],
  encoder: [[bytes.encoderMethods]],
  decoder: [[bytes.decoderMethods]],
  digest: [[bytes.messageDigestMethods]],
  random: [[bytes.randomMethods]],
  exchange: [[camel.exchangeMethods]],
  message: [[camel.messageMethods]],
  context: [[camel.contextMethods]],
  log: [[camel.logMethods]],
  exception: [[camel.exceptionMethods]],
};

function groovyKindOf(value: unknown): string {
  if (value instanceof GroovyObject) return value.kind;
  const kind = kindOf(value);
  if (kind === 'list') return isJavaArray(value) ? 'array' : isMapValues(value) ? 'values' : kind;
  if (kind === 'binary') return isJavaArray(value) ? 'bytes' : kind;
  if (value instanceof BigInteger) return 'bigInteger';
  if (value instanceof JavaByte) return 'number';
  if (kind !== 'object') return kind;
  if (value instanceof MapEntry) return 'entry';
  if (value instanceof JavaClass) return 'class';
  return value === null ? 'null' : isLazySequence(value) ? 'sequence' : kind;
}

function overloadsFor(kind: string, name: string): Overload[] {
  return [...(LAYERS[kind] ?? []), ...COMMON].flatMap(([methods, adapt]) =>
    overloadsOf(methods, name).map((overload): Overload => {
      if (!adapt) return overload;
      return {
        ...overload,
        method(receiver, ...args) {
          return overload.method.call(this, adapt(receiver), ...args);
        },
      };
    }),
  );
}

/** Whether any kind of value has a method of this name, and with `count`, one that takes so many arguments. */
export function hasMethod(name: string, count?: number): boolean {
  const takes = ({ least, most }: Overload): boolean =>
    count === undefined || (count >= least && count <= most);
  return Object.keys(LAYERS).some((kind) => overloadsFor(kind, name).some(takes));
}

export const kindHasMethod = (kind: string, name: string): boolean =>
  overloadsFor(kind, name).length > 0;

export type Invoker = (run: Run, receiver: unknown, args: unknown[]) => unknown;

function settled(name: string, result: unknown): unknown {
  if (!(result instanceof Promise)) return result ?? null;
  result.catch(() => undefined);
  throw new ScriptRefusal(
    `${name}() is asynchronous, and a Groovy script cannot wait. Call it with the bean step.`,
  );
}

/** Gives undefined if the receiver has no such method. */
export function optionalInvoker(name: string): Invoker {
  const byKind = new Map<string, Overload[]>();
  const changes = /^(add|remove|retainAll|clear|set|sort|unique|reverse$|p(ush|op)$)/.test(name);
  const findOwn = methodFinder(name);
  return (run, receiver, args) => {
    const kind = typeof receiver === 'string' ? 'string' : groovyKindOf(receiver);
    let overloads = byKind.get(kind);
    if (!overloads) byKind.set(kind, (overloads = overloadsFor(kind, name)));
    const own = kind === 'object' || kind === 'exception' ? findOwn(receiver) : undefined;
    if (own) return settled(name, own(receiver, args.map(exported)));
    const result = callFitting(overloads, run, receiver, args);
    if (changes) writeBack(receiver);
    if (result !== undefined || !isMap(receiver)) return result;
    const member = valueAt(receiver, name);
    if (typeof member === 'function')
      return settled(name, member.apply(receiver, args.map(exported)));
    return member instanceof Closure ? member.invoke(args) : undefined;
  };
}

export function invoker(name: string): Invoker {
  const invoke = optionalInvoker(name);
  return (run, receiver, args) => {
    const result = invoke(run, receiver, args);
    if (result === undefined) throw missingMethod(name, receiver, args);
    return result;
  };
}

export function missingProperty(name: string, receiver: unknown): Error {
  if (receiver === null)
    return failure('NullPointerException', `Cannot get property '${name}' on null object`);
  return failure(
    'groovy.lang.MissingPropertyException',
    `No such property: ${name} for class: ${typeNameOf(receiver)}`,
  );
}

export type Reader = (run: Run, receiver: unknown) => unknown;

const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** Gives undefined if the receiver has no such property. On a list, it gathers the property of each item. */
export function optionalReader(name: string): Reader {
  let getters: [Invoker, Invoker, (receiver: unknown) => unknown] | undefined;
  const read: Reader = (run, receiver) => {
    if (isMap(receiver)) return valueAt(receiver, name);
    if (receiver instanceof XmlPath) return receiver.property(name);
    if (receiver === null) return undefined;
    getters ??= [
      optionalInvoker(`get${capitalized(name)}`),
      optionalInvoker(`is${capitalized(name)}`),
      getterReader(name),
    ];
    for (const getter of getters.slice(0, 2) as Invoker[]) {
      const value = getter(run, receiver, []);
      if (value !== undefined) return value;
    }
    if (!isCollection(receiver))
      return kindOf(receiver) === 'exception' ? getters[2](receiver) : undefined;
    const values = itemsOf(receiver)
      .filter((item) => item !== null)
      .map((item) => read(run, item));
    return values.includes(undefined) ? undefined : values;
  };
  return read;
}

export function reader(name: string): Reader {
  const read = optionalReader(name);
  return (run, receiver) => {
    const value = read(run, receiver);
    if (value === undefined) throw missingProperty(name, receiver);
    return value;
  };
}

/** Gives false if the receiver has no such property. */
export function writer(name: string): (run: Run, receiver: unknown, value: unknown) => boolean {
  let setter: Invoker | undefined;
  return (run, receiver, value) => {
    if (isMap(receiver))
      put(receiver, name, receiver instanceof NamedValues ? exported(value) : value);
    else if (
      (setter ??= optionalInvoker(`set${capitalized(name)}`))(run, receiver, [value]) === undefined
    ) {
      if (groovyKindOf(receiver) !== 'object' || !Object.hasOwn(receiver as object, name))
        return false;
      (receiver as Record<string, unknown>)[name] = exported(value);
    }
    return true;
  };
}
