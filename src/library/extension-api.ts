// What `import {...} from 'camelts'` gives a bean or a plugin. Every name here is a promise to users.
import { array, boolean, enum as oneOf, int, number, object, record, string, unknown } from 'zod';
import { Exchange } from '../core/exchange.js';
import {
  byteSize,
  commaList,
  duration,
  endpoint,
  expression,
  predicate,
  secret,
  steps,
  template,
} from '../core/options.js';

export { toBytes, toText } from '../core/convert.js';
export { JavaException } from '../core/java/exceptions.js';
export { LoadError } from '../core/problems.js';
export type {
  Values as Headers,
  UserExchange as Exchange,
} from '../support/beans/user-exchange.js';
export {
  defineComponent,
  defineFormat,
  defineFunction,
  defineLanguage,
  defineStep,
} from './definitions.js';

/** Declares a plugin's options. Each is a zod schema, with `.optional()`, `.default()` and `.describe()`. */
export const option = {
  object,
  string,
  number,
  int,
  boolean,
  enum: oneOf,
  array,
  record,
  unknown,
  duration,
  byteSize,
  commaList,
  secret,
  expression,
  predicate,
  template,
  endpoint,
  steps,
};

/** A new message, for a plugin's consumer to dispatch. */
export function createExchange(
  body: unknown = null,
  headers: Readonly<Record<string, unknown>> = {},
): Exchange {
  const exchange = new Exchange();
  exchange.body = body;
  exchange.headers.setAll(Object.entries(headers));
  return exchange;
}
