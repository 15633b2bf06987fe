import { MessageView } from '../../core/java/exchange-methods.js';
import type { Exchange } from '../../core/exchange.js';
import { exceptionClassOf, JavaException } from '../../core/java/exceptions.js';
import { isMap, isPlainMap, MapEntry, mapEntries, mapOf } from '../../core/java/maps.js';
import { Decimal, JavaDouble } from '../../core/java/numbers.js';
import { isLazySequence, JavaClass } from '../../core/java/types.js';
import { StreamBody } from '../../core/stream-body.js';
import { ExactNumber, PatternDate } from '../../support/params/values.js';

/** A type that JSON lacks. It is stored as a list of its tag and its fields, which are values again. */
interface Kind {
  /** Undefined for a value of another kind. */
  split(value: unknown): unknown[] | undefined;
  join(fields: never): unknown;
}

function ofClass<T>(
  type: { prototype: T },
  split: (value: T) => unknown[],
  join: (fields: never) => unknown,
): Kind {
  const isInstance = (value: unknown): value is T =>
    Object.prototype.isPrototypeOf.call(type.prototype, value as object);
  return { split: (value) => (isInstance(value) ? split(value) : undefined), join };
}

export function pairs<Key = unknown>(flat: readonly unknown[]): [Key, unknown][] {
  const entries: [Key, unknown][] = [];
  for (let at = 0; at < flat.length; at += 2) entries.push([flat[at] as Key, flat[at + 1]]);
  return entries;
}

const base64 = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('base64');

/** By tag. The tags are a part of the stored format. A subclass stands before its parent. */
export const KINDS: ReadonlyMap<string, Kind> = new Map(
  Object.entries<Kind>({
    list: {
      split: (value) => (Array.isArray(value) ? (value as unknown[]) : undefined),
      join: (items) => items,
    },
    object: {
      split: (value) => (isPlainMap(value) ? mapEntries(value).flat() : undefined),
      join: (flat: unknown[]) => mapOf(pairs<string>(flat)),
    },
    bytes: {
      split(value) {
        const bytes = value instanceof StreamBody ? value.bytes() : value;
        return bytes instanceof Uint8Array ? [base64(bytes)] : undefined;
      },
      join: ([text]: [string]) => Buffer.from(text, 'base64'),
    },
    map: {
      split: (value) => (isMap(value) ? mapEntries(value).flat() : undefined),
      join: (flat: unknown[]) => new Map(pairs(flat)),
    },
    number: {
      split: (value) =>
        typeof value === 'number' ? [Object.is(value, -0) ? '-0' : String(value)] : undefined,
      join: ([text]: [string]) => Number(text),
    },
    integer: {
      split: (value) => (typeof value === 'bigint' ? [String(value)] : undefined),
      join: ([digits]: [string]) => BigInt(digits),
    },
    double: ofClass(
      JavaDouble,
      ({ value }) => [value],
      ([value]: [number]) => new JavaDouble(value),
    ),
    exact: ofClass(
      ExactNumber,
      ({ text }) => [text],
      ([text]: [string]) => ExactNumber.read(text),
    ),
    decimal: ofClass(
      Decimal,
      ({ unscaled, scale }) => [unscaled, scale],
      (fields: [bigint, number]) => new Decimal(...fields),
    ),
    patternDate: ofClass(
      PatternDate,
      (date) => [date.getTime(), date.pattern],
      ([time, pattern]: [number, string | null]) => new PatternDate(time, pattern ?? undefined),
    ),
    date: ofClass(
      Date,
      (date) => [date.getTime()],
      ([time]: [number]) => new Date(time),
    ),
    set: ofClass(
      Set,
      (set) => [...(set as Set<unknown>)],
      (items: unknown[]) => new Set(items),
    ),
    entry: ofClass(
      MapEntry,
      ({ key, value }) => [key, value],
      (fields: [unknown, unknown]) => new MapEntry(...fields),
    ),
    class: ofClass(
      JavaClass,
      ({ name }) => [name],
      ([name]: [string]) => new JavaClass(name),
    ),
    message: ofClass(
      MessageView,
      ({ exchange }) => [exchange],
      ([exchange]: [Exchange]) => new MessageView(exchange),
    ),
    error: ofClass(
      Error,
      (error) => [
        exceptionClassOf(error),
        error.message,
        error.cause instanceof Error ? error.cause : null,
      ],
      ([name, message, cause]: [string, string, Error | null]) =>
        new JavaException(name, message, cause ? { cause } : undefined),
    ),
    // Such as a script's StringBuilder.
    text: {
      split(value) {
        const text: unknown = (value as { toJSON?: () => unknown }).toJSON?.();
        return typeof text === 'string' && 'text' in (value as object) ? [text] : undefined;
      },
      join: ([text]: [string]) => text,
    },
    sequence: {
      split: (value) => (isLazySequence(value) ? [...value] : undefined),
      join: (items) => items,
    },
  }),
);
