import type { Exchange } from '../../../core/exchange.js';
import {
  exchangeMethods as sharedExchange,
  messageMethods as sharedMessage,
  type MessageView,
} from '../../../core/java/exchange-methods.js';
import { isNumber } from '../../../core/java/numbers.js';
import { JavaClass } from '../../../core/java/types.js';
import { variableAccess } from '../../../core/variables.js';
import { LOG_LEVELS, resolvePlaceholders, writeLog } from '../../../support/scripts/host.js';
import { caster } from '../runtime/casts.js';
import { borrow, type Methods } from '../runtime/signatures.js';
import { Instance, javaArray, missingMethod } from '../runtime/values.js';

export const CAMEL_CONTEXT = new Instance('context', 'org.apache.camel.CamelContext', undefined);
export const LOG = new Instance('log', 'org.slf4j.Logger', undefined);

/** A value that was asked for as a Long or as bytes must behave as one. */
function typed(value: unknown, type: unknown): unknown {
  if (!(type instanceof JavaClass)) return value;
  if (value === null && type.name === 'boolean') return false;
  if (value instanceof Buffer && type.name === 'byte[]') return javaArray(value.subarray());
  return isNumber(value) ? caster(type.name, false)(value) : value;
}

function withTypes<Receiver>(methods: Methods<Receiver>): Methods<Receiver> {
  const entries = Object.entries(methods).map(([signature, method]): [string, typeof method] => [
    signature,
    function (receiver, ...args) {
      return typed(method.call(this, receiver, ...args), args.at(-1));
    },
  ]);
  return Object.fromEntries(entries);
}

export const messageMethods: Methods<MessageView> = {
  ...borrow(
    sharedMessage,
    'getHeaders|hasHeaders|getMessageId|getExchange() setBody(out class?) setHeader(text out) setHeaders(map) removeHeader(text) removeHeaders(text text*)',
  ),
  ...withTypes(
    borrow(sharedMessage, 'getBody|getMandatoryBody(class?) getHeader(text any? class?)'),
  ),
};

export const exchangeMethods: Methods<Exchange> = {
  ...borrow(
    sharedExchange,
    `getIn|getMessage|getExchangeId|getPattern|getFromRouteId|getProperties|getAllProperties|hasProperties()
    getVariables|hasVariables|getException|isFailed|isRouteStop() setRouteStop(boolean)
    setProperty(text out) removeProperty(text) removeProperties(text text*)`,
  ),
  ...withTypes(borrow(sharedExchange, 'getProperty(text class?) getProperty(text any class)')),
  'getContext()': () => CAMEL_CONTEXT,
  'setException(error)'(_, error: Error) {
    throw error;
  },
  'getVariable(text any? class?)'(exchange, name: string, ...rest: unknown[]) {
    if (rest.length === 1 && !(rest[0] instanceof JavaClass))
      throw missingMethod('getVariable', exchange, [name, ...rest]);
    const value = variableAccess(name, this.host.application).get(exchange);
    const holder = {
      variables: new Map([[name, value]]),
      headers: exchange.headers,
      properties: exchange.properties,
    };
    return typed(
      sharedExchange.getVariable?.(holder as unknown as Exchange, [name, ...rest]),
      rest.at(-1),
    );
  },
  'setVariable(text out)'(exchange, name: string, value: unknown) {
    variableAccess(name, this.host.application).set(exchange, value);
  },
  'removeVariable(text)'(exchange, name: string) {
    const access = variableAccess(name, this.host.application);
    const value = access.get(exchange);
    access.remove(exchange);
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
  'setVariable(text out)'(_, name: string, value: unknown) {
    this.host.application.globalVariables.set(name.replace(/^global:/, ''), value);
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
