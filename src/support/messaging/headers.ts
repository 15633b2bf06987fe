import type { Exchange } from '../../core/exchange.js';
import { isInternalHeader } from '../../core/headers.js';
import { toText } from '../../core/java/text.js';

/** Visits the headers that may leave the application: not `Camel*`, and not null. */
export function forEachOutgoing(
  { headers }: Exchange,
  visit: (name: string, value: unknown, key: string) => void,
): void {
  headers.forEach((value, name, key) => {
    if (value !== null && value !== undefined && !isInternalHeader(key)) visit(name, value, key);
  });
}

export function textHeader(exchange: Exchange, name: string): string | undefined {
  return toText(exchange.headers.get(name), exchange) ?? undefined;
}

export function numberHeader(exchange: Exchange, name: string): number | undefined {
  const value = exchange.headers.get(name);
  if (value instanceof Date) return value.getTime();
  const text = toText(value, exchange);
  if (text === null) return undefined;
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new Error(`The header ${name} must be a number, but is "${text}".`);
  return Number(text);
}

/** Reads a header that steers one send, and removes it so that it steers no other. */
export function takeHeader(exchange: Exchange, name: string): string | undefined {
  const text = textHeader(exchange, name);
  if (text !== undefined) exchange.headers.delete(name);
  return text;
}
