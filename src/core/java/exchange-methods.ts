import { converterTo } from '../convert.js';
import type { Exchange } from '../exchange.js';
import type { NamedValues } from '../named-values.js';
import { asItems, asText, type MethodTable } from './arguments.js';
import { JavaException, toException } from './exceptions.js';
import { type MapEntry, mapRemove } from './maps.js';
import { namePattern } from './name-pattern.js';
import { classNameOf, isInstance, JavaClass } from './types.js';

/** What `exchange.getMessage()` gives. Here an exchange is its own message, but their methods differ. */
export class MessageView {
  readonly javaClassName = 'org.apache.camel.Message';

  constructor(readonly exchange: Exchange) {}

  toString(): string {
    return 'Message';
  }
}

function convert(value: unknown, type: unknown, exchange: Exchange): unknown {
  if (type === undefined || value === null) return value;
  const name = type instanceof JavaClass ? type.name : asText(type);
  const converter = converterTo(name);
  if (converter) return converter(value, exchange);
  return isInstance(value, name) ? value : null;
}

/** The forms `(name)`, `(name, type)`, `(name, default)` and `(name, default, type)`. */
function lookUp(values: NamedValues, args: readonly unknown[], exchange: Exchange): unknown {
  const type = args.length > 2 ? args[2] : args[1] instanceof JavaClass ? args[1] : undefined;
  const fallback = args[1] === type ? null : args[1];
  return convert(values.get(asText(args[0])) ?? fallback ?? null, type, exchange);
}

function store(values: NamedValues, [name, value]: readonly unknown[]): void {
  if (value === null || value === undefined) values.delete(asText(name));
  else values.set(asText(name), value);
}

function removeMatching(values: NamedValues, [pattern, ...kept]: readonly unknown[]): boolean {
  const matches = namePattern(asText(pattern));
  const spared = kept.map((other) => namePattern(asText(other)));
  const before = values.size;
  values.deleteWhere((name) => matches(name) && !spared.some((spares) => spares(name)));
  return values.size < before;
}

export const messageMethods: MethodTable<MessageView> = {
  getBody: ({ exchange }, [type]) => convert(exchange.body ?? null, type, exchange),
  getMandatoryBody({ exchange }, [type]) {
    const body = convert(exchange.body ?? null, type, exchange);
    if (body !== null) return body;
    throw new JavaException(
      'org.apache.camel.InvalidPayloadException',
      `No body of that type, but ${classNameOf(exchange.body)}`,
    );
  },
  setBody: ({ exchange }, [body, type]) =>
    void (exchange.body = convert(body ?? null, type, exchange)),
  getHeaders: ({ exchange }) => exchange.headers,
  hasHeaders: ({ exchange }) => exchange.headers.size > 0,
  getHeader: ({ exchange }, args) => lookUp(exchange.headers, args, exchange),
  setHeader: ({ exchange }, [name, value]) => exchange.headers.set(asText(name), value),
  setHeaders({ exchange }, [map]) {
    const entries = asItems(map) as MapEntry[];
    exchange.headers.clear();
    for (const { key, value } of entries) exchange.headers.set(asText(key), value);
  },
  removeHeader: ({ exchange }, [name]) => mapRemove(exchange.headers, name),
  removeHeaders: ({ exchange }, args) => removeMatching(exchange.headers, args),
  getMessageId: ({ exchange }) => exchange.id,
  getExchange: ({ exchange }) => exchange,
};

const messageOf = (exchange: Exchange): MessageView => new MessageView(exchange);

export const exchangeMethods: MethodTable<Exchange> = {
  getIn: messageOf,
  getMessage: messageOf,
  getExchangeId: (exchange) => exchange.id,
  getPattern: (exchange) => exchange.pattern,
  getFromRouteId: (exchange) => exchange.fromRoute?.id,
  getProperties: (exchange) => exchange.properties,
  getAllProperties: (exchange) => exchange.properties,
  hasProperties: (exchange) => exchange.properties.size > 0,
  getProperty: (exchange, args) => lookUp(exchange.properties, args, exchange),
  setProperty: (exchange, args) => store(exchange.properties, args),
  removeProperty: (exchange, [name]) => mapRemove(exchange.properties, name),
  removeProperties: (exchange, args) => removeMatching(exchange.properties, args),
  getVariables: (exchange) => exchange.variables,
  hasVariables: (exchange) => exchange.variables.size > 0,
  getVariable: (exchange, args) => lookUp(exchange.variables, args, exchange),
  setVariable: (exchange, args) => store(exchange.variables, args),
  removeVariable: (exchange, [name]) => mapRemove(exchange.variables, name),
  getException: (exchange) => exchange.exception,
  setException: (exchange, [error]) =>
    void (exchange.exception = error == null ? undefined : toException(error)),
  isFailed: (exchange) => exchange.exception !== undefined,
  isRouteStop: (exchange) => exchange.stopped,
  setRouteStop: (exchange, [stop]) => void (exchange.stopped = stop === true),
};
