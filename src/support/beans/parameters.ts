import { type Converter, converterTo, isBinary, toBytes, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { isMap, mapEntries } from '../../core/java/maps.js';
import { isNumber, toBigInt } from '../../core/java/numbers.js';
import type { Parameter, Signature } from '../../core/outline.js';
import type { Expression } from '../../core/processor.js';
import { jsonOf, naturalBody } from './user-exchange.js';

const javaConverter = (name: string): Converter => converterTo(name) as Converter;

const [toNumber, toList] = [javaConverter('Number'), javaConverter('List')];

/** JSON text becomes data for a parameter that is declared as data. */
const toData: Converter = (value, exchange) => {
  const natural = naturalBody(value, exchange);
  return typeof natural === 'string' && /^\s*[[{]/.test(natural) ? jsonOf(natural) : natural;
};

const toArray: Converter = (value, exchange) => toList(toData(value, exchange));

const CONVERTERS = new Map<string | undefined, Converter>([
  [undefined, naturalBody],
  ['any', naturalBody],
  ['unknown', naturalBody],
  ['string', toText],
  ['number', (value, exchange) => Number(toNumber(value, exchange))],
  ['bigint', (value, exchange) => toBigInt(toNumber(value, exchange) as number)],
  ['boolean', javaConverter('Boolean')],
  ['Buffer', toBytes],
  ['Uint8Array', toBytes],
  ['Date', javaConverter('Date')],
  ['Array', toArray],
  ['ReadonlyArray', toArray],
  ['Set', (value, exchange) => new Set(toArray(value, exchange) as unknown[])],
  [
    'Map',
    (value, exchange) => {
      const data = toData(value, exchange);
      return isMap(data) && !(data instanceof Map) ? new Map(mapEntries(data)) : data;
    },
  ],
]);

/** To the parameter's TypeScript type. A missing value lets its default apply. */
export function converterFor(parameter: Parameter | undefined): Converter {
  const convert = CONVERTERS.get(parameter?.type) ?? toData;
  const missing = parameter?.optional ? undefined : null;
  return (value, exchange) =>
    value === null || value === undefined ? missing : convert(value, exchange);
}

const theExchange = (exchange: Exchange): Exchange => exchange;
const theException = (exchange: Exchange): unknown =>
  exchange.exception ?? exchange.properties.get('CamelExceptionCaught') ?? null;

const BY_NAME = new Map<string, Expression>([
  ['exchange', theExchange],
  ['exception', theException],
  ['error', theException],
  ['headers', (exchange) => exchange.headers],
  ['properties', (exchange) => exchange.properties],
  ['variables', (exchange) => exchange.variables],
]);

const PRIMITIVES = new Set<string | undefined>(['string', 'number', 'boolean', 'bigint']);

/** Where Java has types and annotations, a parameter has its TypeScript type, or else its name. */
export function specialValue({ name, type }: Parameter): Expression | undefined {
  if (type === 'Exchange') return theExchange;
  if (/(Error|Exception)$/.test(type ?? '')) return theException;
  const named = PRIMITIVES.has(type) ? undefined : BY_NAME.get(name.replace(/^_/, ''));
  return named ?? (type === 'Headers' ? BY_NAME.get('headers') : undefined);
}

/** The arguments of a method: those that the route gives, the special ones, and the body for the first other. */
export function bindParameters(
  { name, parameters }: Signature,
  given: readonly (Expression | undefined)[] = [],
): { value: Expression; convert: Converter }[] {
  const asItIs: Converter = (value) => value;
  let hasBody = given.some((one) => one !== undefined) && !given.includes(undefined);
  return Array.from({ length: Math.max(parameters.length, given.length) }, (_, index) => {
    const parameter = parameters[index];
    const written = given[index];
    if (written) return { value: written, convert: converterFor(parameter) };
    // Whatever a processor calls it, it takes the exchange.
    const isProcessor = name === 'process' && parameters.length === 1 && !parameter?.type;
    const special = parameter && specialValue(parameter);
    const value = special ?? (isProcessor && parameter?.name !== 'body' ? theExchange : undefined);
    if (value) return { value, convert: asItIs };
    if (hasBody) return { value: () => undefined, convert: asItIs };
    hasBody = true;
    return { value: (exchange) => exchange.body, convert: converterFor(parameter) };
  });
}

/** Whether a body is of the type that a method's body parameter declares, with no conversion. */
export function takesAsItIs({ parameters }: Signature, body: unknown): boolean {
  const type = parameters.find((parameter) => !specialValue(parameter))?.type;
  if (type === undefined || body === null || body === undefined) return false;
  if (isBinary(body)) return type === 'Buffer' || type === 'Uint8Array';
  if (isNumber(body)) return type === 'number' || type === 'bigint';
  if (typeof body !== 'object') return type === typeof body;
  return type === body.constructor.name || (isMap(body) && !CONVERTERS.has(type));
}
