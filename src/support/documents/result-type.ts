import * as z from 'zod';
import { type Converter, converterTo } from '../../core/convert.js';
import { LoadError } from '../../core/problems.js';
import { toJsonNode } from './json-node.js';

/** For a language whose result depends on the type that is asked for, and so converts it itself. */
export const resultType = z
  .string()
  .optional()
  .describe('The type of the result, such as String, Integer, Boolean or List.');

export function resultConverter(type: string | undefined): Converter | undefined {
  if (type === undefined) return undefined;
  const convert = converterTo(type);
  if (convert) return convert;
  const message = `${type} is a Java class. Use String, Integer, Long, Double, Boolean, byte[], Map or List.`;
  throw new LoadError('needs-java', message, { option: 'resultType' });
}

/** For a language whose result is JSON: it prints as JSON, unless a map or list is asked for. */
export function jsonResult(type: string | undefined): Converter {
  if (type === undefined || /(Json|Object|Array)Node$/.test(type)) return toJsonNode;
  const convert = resultConverter(type) as Converter;
  if (/(Map|List|Set|Collection)$/.test(type)) return convert;
  return (value, exchange) => convert(toJsonNode(value), exchange);
}
