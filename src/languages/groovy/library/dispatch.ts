import { isMap, isPlainMap } from '../../../core/java/maps.js';
import { getterReader, kindOf, methodFinder } from '../../../core/java/methods.js';
import { capitalized } from '../../../core/words.js';
import { isCollection, itemsOf } from '../runtime/basics.js';
import { handOver } from '../runtime/exporting.js';
import { checkChangeable } from '../runtime/immutable.js';
import { originalsOf } from '../runtime/keys.js';
import { put, valueAt } from '../runtime/maps.js';
import { differs, type Run } from '../runtime/run.js';
import { callFitting, type Overload } from '../runtime/signatures.js';
import { Closure, failure, missingMethod, ScriptRefusal, typeNameOf } from '../runtime/values.js';
import { itemsChanged } from '../runtime/views.js';
import { noteMessageRead } from '../runtime/wording.js';
import { XmlPath } from '../runtime/xml.js';
import { groovyKindOf, overloadsFor } from './kinds.js';
import { setXmlProperty } from './xml.js';

export type Invoker = (run: Run, receiver: unknown, args: unknown[]) => unknown;

function settled(name: string, result: unknown): unknown {
  if (!(result instanceof Promise)) return result ?? null;
  result.catch(() => undefined);
  throw new ScriptRefusal(
    `${name}() is asynchronous, and a Groovy script cannot wait. Call it with the bean step.`,
  );
}

const CHANGING =
  /^(add|remove|poll|offer|(retainAll|replaceAll|clear|set|sort|unique|reverse|swap|shuffle|push|pop)$)/;

/** Calls a method that may change a list or set, and tells what depends on that. */
function changing(
  name: string,
  items: unknown[] | Set<unknown>,
  args: unknown[],
  call: () => unknown,
): unknown {
  const isCopying =
    /^(sort|unique|reverse)$/.test(name) &&
    (args[0] === false ||
      (name === 'reverse' && args.length === 0) ||
      (name === 'sort' && !Array.isArray(items)));
  if (isCopying) return call();
  checkChangeable(items, /^(set|sort|reverse|swap|replaceAll)$/.test(name));
  const appends = /^(add|addAll|addLast|offer)$/.test(name) && args.length === 1;
  const from = appends && Array.isArray(items) ? items.length : 0;
  const result = call();
  itemsChanged(items, from);
  return result;
}

/** Gives undefined if the receiver has no such method. */
export function optionalInvoker(name: string): Invoker {
  const byKind = new Map<string, Overload[]>();
  const mayChange = CHANGING.test(name);
  const readsMessage = /^(get(Localized)?Message|toString)$/.test(name);
  const findOwn = methodFinder(name);
  return (run, receiver, args) => {
    const kind = typeof receiver === 'string' ? 'string' : groovyKindOf(receiver);
    let overloads = byKind.get(kind);
    if (!overloads) byKind.set(kind, (overloads = overloadsFor(kind, name)));
    const own = kind === 'object' || kind === 'exception' ? findOwn(receiver) : undefined;
    if (own && readsMessage) noteMessageRead(receiver);
    if (own) return settled(name, own(receiver, handOver(run, args)));
    if (mayChange && (Array.isArray(receiver) || receiver instanceof Set))
      return changing(name, receiver, args, callFitting.bind(null, overloads, run, receiver, args));
    const result = callFitting(overloads, run, receiver, args);
    if (result !== undefined || !isMap(receiver)) return result;
    const member = valueAt(receiver, name);
    if (typeof member === 'function')
      return settled(name, member.apply(receiver, handOver(run, args)));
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

type PropertyReader = (run: Run, receiver: unknown) => unknown;

/** Gives undefined if the receiver has no such property. On a list, it gathers the property of each item. */
export function optionalReader(name: string): PropertyReader {
  let getters: [Invoker, Invoker, (receiver: unknown) => unknown] | undefined;
  const read: PropertyReader = (run, receiver) => {
    if (isMap(receiver)) {
      if (name === 'properties')
        differs(
          "In Groovy 5, a map's .properties is not its key of that name. Write get('properties').",
        );
      return valueAt(receiver, name);
    }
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

export function reader(name: string): PropertyReader {
  const read = optionalReader(name);
  const general: PropertyReader = (run, receiver) => {
    const value = read(run, receiver);
    if (value === undefined) throw missingProperty(name, receiver);
    return value;
  };
  if (name in Object.prototype || name === 'properties') return general;
  // Most reads are of a key that a plain map has.
  return (run, receiver) =>
    (isPlainMap(receiver) && !originalsOf(receiver) ? receiver[name] : undefined) ??
    general(run, receiver);
}

/** Gives false if the receiver has no such property. */
export function writer(name: string): (run: Run, receiver: unknown, value: unknown) => boolean {
  let setter: Invoker | undefined;
  return (run, receiver, value) => {
    if (isMap(receiver)) put(receiver, name, value);
    else if (receiver instanceof XmlPath) setXmlProperty(receiver, name, value);
    else if (
      (setter ??= optionalInvoker(`set${capitalized(name)}`))(run, receiver, [value]) === undefined
    ) {
      if (groovyKindOf(receiver) !== 'object' || !Object.hasOwn(receiver as object, name))
        return false;
      (receiver as Record<string, unknown>)[name] = handOver(run, [value])[0];
    }
    return true;
  };
}
