import { jsonNodeMethods } from '../../../core/java/json-node-methods.js';
import { isMap } from '../../../core/java/maps.js';
import { isNumber, type JavaNumber } from '../../../core/java/numbers.js';
import { printValue } from '../../../core/java/print.js';
import { JavaClass } from '../../../core/java/types.js';
import { NamedValues } from '../../../core/named-values.js';
import { compare, equal, isCollection, isString, isTrue, print } from '../runtime/basics.js';
import { caster, isOfClass } from '../runtime/casts.js';
import { dependsOnString } from '../runtime/gstrings.js';
import { hashCode } from '../runtime/hashed.js';
import { isLimited } from '../runtime/immutable.js';
import { getAt, putAt } from '../runtime/indexing.js';
import { isInputStream } from '../runtime/input-streams.js';
import { hasDefault, isMatch } from '../runtime/maps.js';
import { toLong } from '../runtime/numbers.js';
import { BINARY_OPERATORS, isCase, step } from '../runtime/operators.js';
import { differs } from '../runtime/run.js';
import { borrow, type Methods } from '../runtime/signatures.js';
import { Closure, GString, LazyMap, Ordered, typeNameOf } from '../runtime/values.js';
import { isView } from '../runtime/views.js';

function inspect(value: unknown): string {
  if (value instanceof GString) return JSON.stringify(value.text);
  if (typeof value !== 'string') return print(value, inspect);
  return `'${JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|'/g, (mark) => (mark === '\\"' ? '"' : mark === "'" ? "\\'" : mark))}'`;
}

/** Names that stand for a whole family of Java's classes. */
const FAMILIES =
  /(Iterator|Stream|Closure|Comparator|Collector|Writable|Reader|Entry|Object\[\]|ZoneId|TimeZone|Charset|Logger|CamelContext|Message)$/;

function hasJavaClassName(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (value instanceof NamedValues || isView(value) || isLimited(value) || isInputStream(value))
    return false;
  return !(isMap(value) && hasDefault(value)) && !FAMILIES.test(typeNameOf(value));
}

const OPERATOR_NAMES = {
  plus: '+',
  minus: '-',
  multiply: '*',
  div: '/',
  remainder: '%',
  power: '**',
  leftShift: '<<',
  and: '&',
  or: '|',
  xor: '^',
} as const;

export const objectMethods: Methods<unknown> = {
  ...Object.fromEntries(
    Object.entries(OPERATOR_NAMES).map(([name, mark]) => [`${name}(any)`, BINARY_OPERATORS[mark]]),
  ),
  ...borrow(
    jsonNodeMethods,
    'path|has|hasNonNull(any) asText|asInt|asDouble(any?) textValue|isMissingNode|toPrettyString()',
  ),
  'asLong(any?)': (node, ...fallback: unknown[]) =>
    toLong(jsonNodeMethods.asLong?.(node, fallback) as JavaNumber),
  // Unlike other maps, JsonSlurper's answer in Java's way.
  'toString()': (value) => (LazyMap.is(value) ? printValue(value) : print(value)),
  'inspect()': inspect,
  'equals(any)': (value, other: unknown) =>
    isCollection(value) || isMap(value) ? equal(value, other) : isMatch(other, value),
  'hashCode()': hashCode,
  'compareTo(any)': (value, other: unknown) =>
    value instanceof Ordered && typeNameOf(value) === typeNameOf(other)
      ? value.compareTo(other as Ordered)
      : compare(value, other),
  'getClass()'(value) {
    dependsOnString(value);
    if (!hasJavaClassName(value))
      differs(`In Groovy, this ${typeNameOf(value)} may be of another class. Ask with instanceof.`);
    return new JavaClass(
      value === null ? 'org.codehaus.groovy.runtime.NullObject' : typeNameOf(value),
    );
  },
  'asBoolean()': isTrue,
  'asType(class)': (value, type: JavaClass) => caster(type.name, true)(value),
  'is(any)': (value, other: unknown) => value === other,
  'isCase(any)': isCase,
  'getAt(any)': getAt,
  'putAt(any any)': (target, index: unknown, value: unknown) => (
    putAt(target, index, value),
    isMap(target) && !isString(index) ? value : null
  ),
  'next()': (value) => step(value, 1),
  'previous()': (value) => step(value, -1),
  'with(closure)': (value, closure: Closure) => closure.call(value),
  'tap(closure)': (value, closure: Closure) => (closure.call(value), value),
};

export const booleanMethods: Methods<boolean> = { 'booleanValue|toBoolean()': (value) => value };

export const classMethods: Methods<JavaClass> = {
  'getName|getCanonicalName()': (type) => type.name,
  'getSimpleName()': (type) => type.simpleName,
  'isArray()': ({ name }) => /^\[|\]$/.test(name),
  'isInstance(any)': (type, value: unknown) => isOfClass(value, type.name),
};

export const closureMethods: Methods<Closure> = {
  'getMaximumNumberOfParameters()': ({ arity }) => arity,
  'call(any*)': (closure, ...args: unknown[]) => closure.invoke(args),
  'curry(any*)': (closure, ...first: unknown[]) =>
    new Closure(closure.arity - first.length, (args) => closure.invoke([...first, ...args])),
  'rcurry(any*)': (closure, ...last: unknown[]) =>
    new Closure(closure.arity - last.length, (args) => closure.invoke([...args, ...last])),
  'memoize()'(closure) {
    const results = new Map<string, unknown>();
    return new Closure(closure.arity, (args) => {
      const key = args.map((arg) => (isNumber(arg) ? typeNameOf(arg) : '') + inspect(arg)).join();
      if (!results.has(key)) results.set(key, closure.invoke(args));
      return results.get(key);
    });
  },
};
