import type { Exchange } from '../../core/exchange.js';
import type { Address } from './client/address.js';

const PROPERTY = 'CamelHttpExtraQuery';

interface ExtraQuery {
  readonly pairs: readonly string[];
  /** The call that failed with these pairs. Only its retries still get them. */
  readonly failedAt?: string;
}

const pendingOf = (exchange: Exchange): ExtraQuery | undefined =>
  exchange.properties.getByKey(PROPERTY) as ExtraQuery | undefined;

/** Adds encoded `name=value` pairs to the query of the next HTTP call. */
export function addToNextQuery(exchange: Exchange, pairs: readonly string[]): void {
  const pending = pendingOf(exchange);
  const earlier = pending && pending.failedAt === undefined ? pending.pairs : [];
  exchange.properties.set(PROPERTY, { pairs: [...earlier, ...pairs] });
}

/** Makes a call with the pairs that wait for it. */
export function withExtraQuery(
  exchange: Exchange,
  address: Address,
  method: string,
  call: (exchange: Exchange, address: Address, method: string) => Promise<void>,
): Promise<void> {
  const pending = pendingOf(exchange);
  if (!pending) return call(exchange, address, method);
  const target = address.origin + address.path;
  if ((pending.failedAt ?? target) !== target) return call(exchange, address, method);
  const query = [address.query, ...pending.pairs].filter(Boolean).join('&') || undefined;
  exchange.properties.set(PROPERTY, { ...pending, failedAt: target });
  return call(exchange, { ...address, query }, method).then(() => {
    exchange.properties.delete(PROPERTY);
  });
}
