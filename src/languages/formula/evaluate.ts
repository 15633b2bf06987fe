import type { Awaitable } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import type { Expression } from '../../core/processor.js';

/** The values of several terms, from left to right. It waits only if one of them does. */
export function evaluateAll(
  terms: readonly Expression[],
  exchange: Exchange,
  values: unknown[] = [],
): Awaitable<unknown[]> {
  while (values.length < terms.length) {
    const value = (terms[values.length] as Expression)(exchange);
    if (value instanceof Promise) return resume(value, terms, exchange, values);
    values.push(value);
  }
  return values;
}

async function resume(
  waiting: Promise<unknown>,
  terms: readonly Expression[],
  exchange: Exchange,
  values: unknown[],
): Promise<unknown[]> {
  values.push(await waiting);
  return evaluateAll(terms, exchange, values);
}
