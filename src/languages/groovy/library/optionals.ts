import { isTrue } from '../runtime/basics.js';
import { caster } from '../runtime/casts.js';
import type { Methods } from '../runtime/signatures.js';
import { Optional, type Primitive, Stream } from '../runtime/streams.js';
import { type Closure, failure } from '../runtime/values.js';
import { authored } from '../runtime/wording.js';

export function nonNull(value: unknown, message?: string): unknown {
  if (value !== null) return value;
  const error = failure('NullPointerException', message ?? 'The value is null');
  throw message === undefined ? error : authored(error);
}

function required({ value }: Optional, create?: Closure): unknown {
  if (value !== null) return value;
  const error = create?.call();
  throw error instanceof Error
    ? error
    : failure('java.util.NoSuchElementException', 'No value present');
}

export const optionalMethods: Methods<Optional> = {
  'isPresent()': ({ value }) => value !== null,
  'isEmpty()': ({ value }) => value === null,
  'get|getAsInt|getAsLong|getAsDouble()': required,
  'orElseThrow(closure?)': required,
  'orElse(any)': ({ value, primitive }, other: unknown) => value ?? asPrimitive(primitive)(other),
  'orElseGet(closure)': ({ value }, create: Closure) => value ?? create.call(),
  'or(closure)': (optional, create: Closure) => (optional.isTrue() ? optional : create.call()),
  'map|collect(closure)': ({ value }, convert: Closure) =>
    new Optional(value === null ? null : convert.call(value)),
  'flatMap(closure)': (optional, convert: Closure) =>
    optional.isTrue() ? convert.call(optional.value) : optional,
  'filter(closure)': ({ value }, test: Closure) =>
    new Optional(value !== null && isTrue(test.call(value)) ? value : null),
  'ifPresent(closure)': ({ value }, action: Closure) => void (value !== null && action.call(value)),
  'ifPresentOrElse(closure closure)': ({ value }, action: Closure, otherwise: Closure) =>
    void (value === null ? otherwise.call() : action.call(value)),
  'stream()': ({ value, primitive }) => new Stream(value === null ? [] : [value], primitive),
};

export const optionalStatics: Methods<null> = {
  'of(any)': (_, value: unknown) => new Optional(nonNull(value)),
  'ofNullable(any)': (_, value: unknown) => new Optional(value),
  'empty()': () => new Optional(null),
};

const CASTS = {
  Int: caster('int', false),
  Long: caster('long', false),
  Double: caster('double', false),
};

export const asPrimitive = (primitive: Primitive | undefined): ((value: unknown) => unknown) =>
  primitive ? CASTS[primitive] : (value) => value;
