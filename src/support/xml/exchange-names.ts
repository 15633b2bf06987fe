import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { ValueReader } from '../expressions/source.js';
import { CAMEL_PREFIXES, EXCHANGE_PROPERTIES } from './namespaces.js';

/** A header, else an exchange property, else a variable. */
export function namedValue(exchange: Exchange, name: string): unknown {
  return (
    exchange.headers.get(name) ??
    exchange.properties.get(name) ??
    exchange.variables.get(name) ??
    null
  );
}

/** What `$name` and `$in:name` mean in an XPath. */
export function variableReader(uri: string, name: string, route: RouteContext): ValueReader {
  if (uri === CAMEL_PREFIXES.in || uri === CAMEL_PREFIXES.out)
    return ({ headers, body }) => headers.get(name) ?? (name === 'body' ? body : null);
  if (uri === EXCHANGE_PROPERTIES) return ({ properties }) => properties.get(name);
  if (uri === CAMEL_PREFIXES.env) return () => process.env[name];
  if (uri !== CAMEL_PREFIXES.system) return (exchange) => namedValue(exchange, name);
  const value = route.property(name);
  return () => value;
}
