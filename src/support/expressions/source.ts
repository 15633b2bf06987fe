import * as z from 'zod';
import type { ApplicationControl } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { variableAccess } from '../../core/variables.js';

export type ValueReader = (exchange: Exchange) => unknown;

/** The `source` option of a language that reads a document. */
export const source = z
  .string()
  .optional()
  .describe('What to read instead of the body: header:name, property:name or variable:name.');

/** As in Camel, a header that is absent falls back to the exchange property of its name. */
export function headerReader(name: string): ValueReader {
  const key = name.toLowerCase();
  return (exchange) => exchange.headers.getByKey(key) ?? exchange.properties.getByKey(name) ?? null;
}

export function propertyReader(name: string): ValueReader {
  return (exchange) => exchange.properties.getByKey(name) ?? null;
}

export function variableReader(name: string, application: ApplicationControl): ValueReader {
  const variable = variableAccess(name, application);
  return (exchange) => variable.get(exchange);
}

/** Reads what a `source` option names. A bare name is a variable; an absent value is a failure. */
export function sourceReader(
  written: string | undefined,
  application: ApplicationControl,
): ValueReader {
  if (!written || written === 'body') return (exchange) => exchange.body;
  const [, kind = 'variable', name = written] =
    /^(header|property|exchangeProperty|variable):(.*)$/s.exec(written) ?? [];
  const [read, className]: [ValueReader, string] =
    kind === 'header'
      ? [headerReader(name), 'NoSuchHeaderException']
      : kind === 'variable'
        ? [variableReader(name, application), 'NoSuchVariableException']
        : [propertyReader(name), 'NoSuchPropertyException'];
  return (exchange) => {
    const value = read(exchange);
    if (value !== null) return value;
    throw new JavaException(`org.apache.camel.${className}`, `No '${name}' ${kind} available.`);
  };
}
