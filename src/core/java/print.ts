import { Exchange } from '../exchange.js';
import { StreamBody } from '../stream-body.js';
import { dateFormat } from './dates.js';
import { exceptionClassOf, messageOf } from './exceptions.js';
import { isMap, mapEntries, MapEntry } from './maps.js';
import { printNumber } from './numbers.js';
import { isLazySequence } from './types.js';

/** Java's `toString`: `{a=1, b=[2.0, null]}`. Bytes print as their UTF-8 text. */
export function printValue(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return printNumber(value);
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'object') return printObject(value);
  return typeof value === 'function' ? `function ${value.name}` : (value as boolean).toString();
}

/** A list with a text of its own, such as the range `1..3`. */
export const printsItself = (value: unknown): value is unknown[] =>
  Array.isArray(value) && Object.hasOwn(value, 'toString');

function printObject(value: object): string {
  if (printsItself(value)) return value.toString();
  if (isMap(value)) return printEntries(mapEntries(value), value);
  if (Array.isArray(value) || value instanceof Set) return printItems(value);
  if (value instanceof MapEntry) return `${printValue(value.key)}=${printValue(value.value)}`;
  // A date that has a toString of its own knows how it prints.
  if (value instanceof Date && value.toString === Date.prototype.toString)
    return dateFormat('EEE MMM dd HH:mm:ss zzz yyyy').format(value);
  if (value instanceof StreamBody) return value.bytes().toString();
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  if (value instanceof Exchange) return `Exchange[${value.id}]`;
  if (value instanceof Error) {
    const message = messageOf(value);
    return message === null ? exceptionClassOf(value) : `${exceptionClassOf(value)}: ${message}`;
  }
  if (value.toString !== Object.prototype.toString) return (value as Error).toString();
  if (isLazySequence(value)) return printItems(value);
  return value.constructor.name + printEntries(Object.entries(value), value);
}

function printItems(items: Iterable<unknown>): string {
  const texts = Array.from(items, (item) =>
    item === items ? '(this Collection)' : printValue(item),
  );
  return `[${texts.join(', ')}]`;
}

function printEntries(entries: [unknown, unknown][], map: object): string {
  const texts = entries.map(
    ([key, item]) => `${printValue(key)}=${item === map ? '(this Map)' : printValue(item)}`,
  );
  return `{${texts.join(', ')}}`;
}
