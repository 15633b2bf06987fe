import { Exchange } from '../../../core/exchange.js';
import type { MethodTable } from '../../../core/java/arguments.js';
import { isMap } from '../../../core/java/maps.js';
import { isIntegral, isNumber } from '../../../core/java/numbers.js';
import { isBinary, toBytes } from '../../../core/java/text.js';
import { JavaClass } from '../../../core/java/types.js';
import { Temporal } from '../time/temporal.js';
import { isCollection, isText, itemsOf, print } from './basics.js';
import { readingStream } from './input-streams.js';
import { isInt } from './number-types.js';
import { Pattern } from './patterns.js';
import { failsInGroovy, type Run } from './run.js';
import { Character, Closure, Instance, isJavaArray, typeNameOf } from './values.js';

/**
 * Methods by signature: `'padLeft(int text?)'`, or `'collect|map(closure)'` for several names.
 * `?` marks an optional parameter and `*` any number. A call that fits no signature fails,
 * so an overload that is not written here can never be taken for one that is.
 */
export type Methods<Receiver = never> = Readonly<
  Record<string, (this: Run, receiver: Receiver, ...args: never[]) => unknown>
>;

/** A class that scripts may name. Its constructors are the static method `new`. */
export interface ScriptClass {
  readonly statics?: Methods<null>;
  readonly constants?: Readonly<Record<string, unknown>>;
}

const MISFIT = Symbol('misfit');
const when =
  (fits: (value: unknown) => boolean, convert = (value: unknown) => value) =>
  (value: unknown): unknown =>
    fits(value) ? convert(value) : MISFIT;

const PARAMETER_TYPES: Record<string, (value: unknown) => unknown> = {
  any: (value) => value,
  null: when((value) => value === null),
  text: when(isText, (value) => print(value)),
  /** Text, where Groovy takes no `char`. */
  string: when(isText, (value) => {
    if (value instanceof Character) failsInGroovy('a char in the place of a String');
    return print(value);
  }),
  int: when(isIntegral, Number),
  /** Where Java takes an `int` and no `long`. */
  int32: when(isInt),
  /** Likewise, where a `long` is taken with a warning. */
  narrow: when(isIntegral, (value) => {
    if (!isInt(value)) failsInGroovy('a Long in the place of an int');
    return Number(value);
  }),
  whole: when(isIntegral),
  number: when(isNumber),
  temporal: when((value) => value instanceof Temporal),
  zoneOffset: when((value) => typeNameOf(value) === 'java.time.ZoneOffset'),
  anyLocale: when((value) => typeNameOf(value) === 'java.util.Locale'),
  boolean: when((value) => typeof value === 'boolean'),
  closure: when((value) => value instanceof Closure),
  list: when(isCollection, itemsOf),
  /** A list or set itself, where `list` may give a copy. */
  collection: when((value) => Array.isArray(value) || value instanceof Set),
  map: when(isMap),
  bytes: when(isBinary, (value) => toBytes(readingStream(value))),
  date: when((value) => value instanceof Date),
  error: when((value) => value instanceof Error),
  exchange: when((value) => value instanceof Exchange),
  class: when((value) => value instanceof JavaClass),
  pattern: (value) =>
    value instanceof Pattern ? value.source : isText(value) ? print(value) : MISFIT,
};

export interface Overload {
  readonly least: number;
  readonly most: number;
  /** The arguments as the method takes them, or undefined if they do not fit. */
  readonly fit: (args: readonly unknown[]) => readonly unknown[] | undefined;
  /** Turns the receiver into the form that the method takes. */
  readonly adapt?: (receiver: unknown) => unknown;
  readonly method: (this: Run, receiver: unknown, ...args: unknown[]) => unknown;
}

function overloadOf(parameters: string[], method: Overload['method']): Overload {
  const types = parameters.map((parameter) => {
    const name = parameter.replace(/[?*]$/, '');
    // Any other word is the kind of a GroovyObject.
    return (
      PARAMETER_TYPES[name] ?? when((value) => (value as { kind?: unknown } | null)?.kind === name)
    );
  });
  const least = parameters.filter((parameter) => /\w$/.test(parameter)).length;
  const most = parameters.at(-1)?.endsWith('*') ? Infinity : parameters.length;
  const fit: Overload['fit'] = (args) => {
    if (args.length < least || args.length > most) return undefined;
    let converted: unknown[] | undefined;
    for (let at = 0; at < args.length; at++) {
      const value = types[Math.min(at, types.length - 1)]?.(args[at]);
      if (value === MISFIT) return undefined;
      if (value === args[at]) continue;
      (converted ??= [...args])[at] = value;
    }
    return converted ?? args;
  };
  return { least, most, fit, method };
}

const indexes = new WeakMap<Methods, Map<string, Overload[]>>();

export function overloadsOf(methods: Methods, name: string): readonly Overload[] {
  let index = indexes.get(methods);
  if (!index) {
    indexes.set(methods, (index = new Map<string, Overload[]>()));
    for (const [signature, method] of Object.entries(methods)) {
      const [names = '', parameters = ''] = signature.split(/[()]/);
      const overload = overloadOf(
        parameters.split(' ').filter(Boolean),
        method as Overload['method'],
      );
      for (const each of names.split('|')) index.set(each, [...(index.get(each) ?? []), overload]);
    }
  }
  return index.get(name) ?? [];
}

/** Undefined if no overload fits. */
export function callFitting(
  overloads: readonly Overload[],
  run: Run,
  receiver: unknown,
  args: readonly unknown[],
): unknown {
  for (const overload of overloads) {
    const fitted = overload.fit(args);
    if (!fitted) continue;
    const { method, adapt } = overload;
    return method.call(run, adapt ? adapt(receiver) : receiver, ...fitted) ?? null;
  }
  return undefined;
}

/** Gives signatures to methods of the shared library. */
export function borrow<Receiver>(
  table: MethodTable<Receiver>,
  signatures: string,
): Methods<Receiver> {
  const methods: Record<string, Methods<Receiver>[string]> = {};
  for (const [, names = '', parameters] of signatures.matchAll(/([\w|]+)(\([^)]*\))/g)) {
    for (const name of names.split('|')) {
      const method = table[name];
      if (!method) throw new Error(`There is no shared method ${name}.`);
      methods[name + parameters] = (receiver, ...args) => method(receiver, args);
    }
  }
  return methods;
}

/** An enum, whose constants are of this kind. */
export const enumClass = (
  kind: string,
  className: string,
  names: readonly string[],
  toText = (name: string) => name,
): ScriptClass => ({
  constants: Object.fromEntries(
    names.map((name) => [name, new Instance(kind, className, toText(name))]),
  ),
});

/** Classes that only name a type. */
export const typesOnly = (prefix: string, names: string): [string, ScriptClass][] =>
  names.split(' ').map((name) => [prefix + name, {}]);

/** An array in the place of any number of arguments stands for its items. */
export const spreadArray = (values: unknown[]): unknown[] =>
  values.length === 1 && isJavaArray(values[0]) ? [...itemsOf(values[0])] : values;
