import type { Exchange } from '../../../core/exchange.js';
import {
  exchangeMethods as sharedExchange,
  messageMethods as sharedMessage,
  type MessageView,
} from '../../../core/java/exchange-methods.js';
import type { JavaMap } from '../../../core/java/maps.js';
import { JavaClass } from '../../../core/java/types.js';
import type { NamedValues } from '../../../core/named-values.js';
import { variableAccess } from '../../../core/variables.js';
import { LOG_LEVELS, resolvePlaceholders, writeLog } from '../../../support/scripts/host.js';
import { shared } from '../runtime/exporting.js';
import { entriesOf, put, putAll, removeKey } from '../runtime/maps.js';
import { borrow, type Methods } from '../runtime/signatures.js';
import { Closure, failure, Instance, missingMethod, typeNameOf } from '../runtime/values.js';
import { convertedTo } from './conversions.js';

export const CAMEL_CONTEXT = new Instance('context', 'org.apache.camel.CamelContext', undefined);
export const LOG = new Instance('log', 'org.slf4j.Logger', undefined);

/** The forms `(name)`, `(name, type)`, `(name, default)` and `(name, default, type)`. */
function lookedUp(found: unknown, rest: readonly unknown[], exchange: Exchange): unknown {
  const last = rest.at(-1);
  const type = last instanceof JavaClass ? last : undefined;
  const fallback = rest[0] === type ? null : rest[0];
  const value = found ?? (fallback instanceof Closure ? fallback.call() : (fallback ?? null));
  return convertedTo(value, type, exchange);
}

/** Null removes a property or variable. */
function store(values: NamedValues, name: string, value: unknown): void {
  if (value === null) removeKey(values, name);
  else put(values, name, value);
}

export const messageMethods: Methods<MessageView> = {
  ...borrow(sharedMessage, 'getHeaders|hasHeaders|getMessageId|getExchange()'),
  'getBody(class?)': ({ exchange }, type?: JavaClass) =>
    convertedTo(exchange.body ?? null, type, exchange),
  'getMandatoryBody(class?)'({ exchange }, type?: JavaClass) {
    const body = convertedTo(exchange.body ?? null, type, exchange);
    if (body !== null) return body;
    const message = `No body of that type, but ${typeNameOf(exchange.body)}`;
    throw failure('org.apache.camel.InvalidPayloadException', message);
  },
  'setBody(any class?)'({ exchange }, body: unknown, type?: JavaClass) {
    exchange.body = convertedTo(body, type, exchange) ?? body;
    if (typeof exchange.body !== 'string') this.trackChanges().hasSetBody = true;
  },
  'getHeader(text any? class?)': ({ exchange }, name: string, ...rest: unknown[]) =>
    lookedUp(exchange.headers.get(name), rest, exchange),
  'setHeader(text any)': ({ exchange }, name: string, value: unknown) =>
    put(exchange.headers, name, value),
  'setHeaders(map)'({ exchange: { headers } }, map: JavaMap) {
    const entries = entriesOf(map);
    headers.clear();
    this.changes?.tell(headers, undefined);
    putAll(headers, entries);
  },
  'removeHeader(text)': ({ exchange }, name: string) => removeKey(exchange.headers, name),
  'removeHeaders(text text*)'(message, ...patterns: string[]) {
    this.changes?.tell(message.exchange.headers, undefined);
    return sharedMessage.removeHeaders?.(message, patterns);
  },
};

function getProperty(exchange: Exchange, name: string, ...rest: unknown[]): unknown {
  return lookedUp(exchange.properties.get(name), rest, exchange);
}

export const exchangeMethods: Methods<Exchange> = {
  ...borrow(
    sharedExchange,
    `getIn|getMessage|getExchangeId|getPattern|getFromRouteId|getProperties|getAllProperties|hasProperties()
    getVariables|hasVariables|getException|isFailed|isRouteStop() setRouteStop(boolean)`,
  ),
  'getProperty(text class?)': getProperty,
  'getProperty(text any class)': getProperty,
  'setProperty(text any)': ({ properties }, name: string, value: unknown) =>
    store(properties, name, value),
  'removeProperty(text)': ({ properties }, name: string) => removeKey(properties, name),
  'removeProperties(text text*)'(exchange, ...patterns: string[]) {
    this.changes?.tell(exchange.properties, undefined);
    return sharedExchange.removeProperties?.(exchange, patterns);
  },
  'getContext()': () => CAMEL_CONTEXT,
  'setException(error)'(_, error: Error) {
    throw error;
  },
  'getVariable(text any? class?)'(exchange, name: string, ...rest: unknown[]) {
    if (rest.length === 1 && !(rest[0] instanceof JavaClass))
      throw missingMethod('getVariable', exchange, [name, ...rest]);
    return lookedUp(variableAccess(name, this.host.application).get(exchange), rest, exchange);
  },
  'setVariable(text any)'(exchange, name: string, value: unknown) {
    if (!name.includes(':')) return store(exchange.variables, name, value);
    variableAccess(name, this.host.application).set(exchange, shared(this, value));
  },
  'removeVariable(text)'(exchange, name: string) {
    const access = variableAccess(name, this.host.application);
    const value = access.get(exchange);
    access.remove(exchange);
    this.changes?.tell(exchange.variables, undefined);
    return value;
  },
};

export const contextMethods: Methods<unknown> = {
  'getName()'() {
    return this.host.application.name;
  },
  'resolvePropertyPlaceholders(text)'(_, text: string) {
    return resolvePlaceholders(this.host, text);
  },
  'getVariable(text)'(_, name: string) {
    return this.host.application.globalVariables.get(name.replace(/^global:/, ''));
  },
  'setVariable(text any)'(_, name: string, value: unknown) {
    this.host.application.globalVariables.set(name.replace(/^global:/, ''), shared(this, value));
  },
};

export const exceptionMethods: Methods<Error> = {
  'printStackTrace()'(error) {
    writeLog(this, 'warn', error, [error]);
  },
};

export const logMethods: Methods<unknown> = Object.fromEntries(
  LOG_LEVELS.flatMap((level): [string, Methods<unknown>[string]][] => [
    [
      `${level}(any any*)`,
      function (_, template: unknown, ...values: unknown[]) {
        writeLog(this, level, template, values);
      },
    ],
    [
      `is${level.charAt(0).toUpperCase()}${level.slice(1)}Enabled()`,
      function () {
        return this.host.log.isEnabled(level);
      },
    ],
  ]),
);

const sameName = (prefix: string, names: string): [string, string][] =>
  names
    .split(' ')
    .map((name) => [
      name,
      prefix +
        name.toLowerCase().replace(/(?:^|_)(\w)/g, (_, letter: string) => letter.toUpperCase()),
    ]);

export const EXCHANGE_CONSTANTS = Object.fromEntries([
  ...sameName(
    'Camel',
    'HTTP_METHOD HTTP_PATH HTTP_QUERY HTTP_RAW_QUERY HTTP_URI HTTP_URL HTTP_RESPONSE_CODE HTTP_RESPONSE_TEXT CHARSET_NAME',
  ),
  ...sameName(
    'Camel',
    'FILE_NAME FILE_NAME_ONLY FILE_NAME_PRODUCED FILE_PATH FILE_PARENT FILE_LENGTH FILE_LAST_MODIFIED',
  ),
  ...sameName(
    'Camel',
    'EXCEPTION_CAUGHT FAILURE_ENDPOINT FAILURE_ROUTE_ID REDELIVERED REDELIVERY_COUNTER TO_ENDPOINT CORRELATION_ID',
  ),
  ...sameName(
    'Camel',
    'SPLIT_INDEX SPLIT_SIZE SPLIT_COMPLETE LOOP_INDEX LOOP_SIZE AGGREGATED_SIZE AGGREGATED_COMPLETED_BY AGGREGATED_CORRELATION_KEY',
  ),
  ...sameName(
    'Camel',
    'BATCH_INDEX BATCH_SIZE BATCH_COMPLETE TIMER_COUNTER TIMER_NAME TIMER_FIRED_TIME DUPLICATE_MESSAGE SLIP_ENDPOINT',
  ),
  ['CONTENT_TYPE', 'Content-Type'],
  ['CONTENT_LENGTH', 'Content-Length'],
  ['CONTENT_ENCODING', 'Content-Encoding'],
]);
