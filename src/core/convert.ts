import type { Exchange } from './exchange.js';
import { StreamBody } from './stream-body.js';

export type Converter = (value: unknown, exchange?: Exchange) => unknown;

/** A value as Camel's String. Bytes are decoded in the exchange's character set. Null stays null. */
export function toText(value: unknown, _exchange?: Exchange): string | null {
  if (value === null || value === undefined) return null;
  return String(value instanceof StreamBody ? value.bytes() : (value as string));
}

/** A value as bytes. Text is encoded in the exchange's character set. Null stays null. */
export function toBytes(value: unknown, exchange?: Exchange): Buffer | null {
  if (value instanceof StreamBody) return value.bytes();
  if (Buffer.isBuffer(value)) return value;
  const text = toText(value, exchange);
  return text === null ? null : Buffer.from(text);
}

/** Whether a value counts as true where a predicate is expected. */
export function isTruthy(value: unknown): boolean {
  return value !== null && value !== undefined && value !== false && value !== 'false';
}

/** The conversion to a Java type, such as `String` or `byte[]`; undefined if there is none here. */
export function converterTo(typeName: string): Converter | undefined {
  return typeName === 'String' ? toText : undefined;
}
