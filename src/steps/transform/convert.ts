import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import { decode, encode, isKnownCharset } from '../../core/charsets.js';
import type { RouteContext } from '../../core/context.js';
import { type Converter, converterTo, isBinary, toBytes, toText } from '../../core/convert.js';
import { defineStep } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';
import { headerStore, nameOption, onSlot, type Store, variableStore } from './stores.js';

const conversion = z.object({
  type: z.string().describe('The Java type, such as String, Integer, byte[] or java.util.List.'),
  mandatory: z
    .boolean()
    .default(true)
    .describe('If false, a value that has no such conversion gives null.'),
  charset: z.string().optional().describe('The character set between bytes and text.'),
});

const namedConversion = conversion.extend({
  name: nameOption('Which one to convert; it may hold Simple functions.'),
  toName: z
    .string()
    .optional()
    .describe('Another name for the result, so that the original stays.'),
});

const BINARY_TYPE = /(?:byte\[\]|\[B|ByteBuffer|InputStream|StreamCache)$/i;

const DOM_TYPE =
  /^(org\.w3c\.dom\.(Document|Node|Element)|javax\.xml\.transform\.(dom\.DOM)?Source)$/;

function converterFor(
  options: z.output<typeof conversion>,
  failure: string,
  route: RouteContext,
): Awaitable<Converter> {
  if (!DOM_TYPE.test(options.type)) return withOptions(converterTo(options.type), options, failure);
  return import('../../support/xml/input.js').then(({ documentConverter }) =>
    withOptions(documentConverter(route), options, failure),
  );
}

function withOptions(
  plain: Converter | undefined,
  { type, mandatory, charset }: z.output<typeof conversion>,
  failure: string,
): Converter {
  if (!plain) {
    const message = `${type} is a Java class. Use String, Integer, Long, Double, Boolean, byte[], Map or List, or unmarshal.`;
    throw new LoadError('needs-java', message, { option: 'type' });
  }
  if (charset !== undefined && !isKnownCharset(charset))
    throw new LoadError('invalid-value', `"${charset}" is not a character set.`, {
      option: 'charset',
    });
  const convert = charset === undefined ? plain : inCharset(plain, charset, BINARY_TYPE.test(type));
  return (value, exchange) => {
    try {
      return convert(value, exchange);
    } catch (error) {
      if (!isNoSuchConversion(error)) throw error;
      if (mandatory) throw new JavaException(failure, error.message);
      return null;
    }
  };
}

// A conversion that exists and fails, as from "x" to a number, has a cause.
function isNoSuchConversion(error: unknown): error is JavaException {
  return (
    error instanceof JavaException &&
    error.className.endsWith('.TypeConversionException') &&
    error.cause === undefined
  );
}

function inCharset(convert: Converter, charset: string, givesBytes: boolean): Converter {
  return (value, exchange) => {
    if (value === null || isBinary(value) === givesBytes) return convert(value, exchange);
    return givesBytes
      ? encode(toText(value) ?? '', charset)
      : convert(decode(toBytes(value) as Buffer, charset));
  };
}

export const convertBodyTo = defineStep({
  name: 'convertBodyTo',
  summary: 'Converts the body to another type.',
  example: '- convertBodyTo: {type: String, charset: ISO-8859-1}',
  options: conversion.meta({ shorthand: 'type' }),
  compile(options, route) {
    const converter = converterFor(options, 'org.apache.camel.InvalidPayloadException', route);
    return andThen(converter, (convert): Processor => (exchange) => {
      exchange.body = convert(exchange.body, exchange);
    });
  },
});

const convertIn =
  (store: Store) =>
  (options: z.output<typeof namedConversion>, route: RouteContext): Awaitable<Processor> => {
    const { name, toName, mandatory } = options;
    const failure = 'org.apache.camel.NoTypeConversionAvailableException';
    const converter = converterFor(options, failure, route);
    const setter = onSlot<unknown>(
      store,
      toName ?? name,
      route,
      (slot) => slot.set.bind(slot),
      toName ? 'toName' : 'name',
    );
    return andThen(converter, (convert) =>
      andThen(setter, (set) =>
        onSlot(store, name, route, (slot) => (exchange) => {
          const value = slot.get(exchange);
          if (value !== null) return set(exchange, convert(value, exchange));
          // Camel insists only on a variable being there.
          if (!mandatory || store !== variableStore) return undefined;
          const message = `No '${name}' variable available of type: ${options.type}`;
          throw new JavaException('org.apache.camel.NoSuchVariableException', message);
        }),
      ),
    );
  };

export const convertHeaderTo = defineStep({
  name: 'convertHeaderTo',
  summary: 'Converts a header to another type.',
  example: '- convertHeaderTo: {name: quantity, type: Integer}',
  options: namedConversion,
  compile: convertIn(headerStore),
});

export const convertVariableTo = defineStep({
  name: 'convertVariableTo',
  summary: 'Converts a variable to another type.',
  example: '- convertVariableTo: {name: total, type: java.math.BigDecimal}',
  options: namedConversion,
  compile: convertIn(variableStore),
});
