import { dateFormat } from '../../core/java/dates.js';
import { fromBigInt } from '../../core/java/numbers.js';
import { ExactNumber, PatternDate, readIsoDate } from '../../support/params/values.js';
import { within } from '../faults.js';
import type { ParameterOptions } from './options.js';
import { type Violation, violation } from './violations.js';

export interface ValueType {
  /** Undefined if the text is not of this type. */
  readonly convert: (text: string) => unknown;
  readonly mismatch: Violation;
}

const INTEGER = /^[+-]?\d{1,1000}$/;
const NOT_BASE64 = /[^A-Za-z\d+/]/;

function toInteger(text: string): number | bigint | undefined {
  if (!INTEGER.test(text)) return undefined;
  return text.length < 16 ? Number(text) + 0 : fromBigInt(BigInt(text));
}

/** Line breaks, as mail and OpenSSL write them, and missing padding are allowed. */
function isBase64(text: string): boolean {
  const whole = text.replace(/\r?\n/g, '');
  const digits = whole.slice(0, whole.endsWith('==') ? -2 : whole.endsWith('=') ? -1 : undefined);
  const isPadded = digits.length < whole.length;
  return !NOT_BASE64.test(digits) && (isPadded ? whole.length % 4 === 0 : digits.length % 4 !== 1);
}

function dateReader(pattern: string): (text: string) => PatternDate | undefined {
  const { parse } = dateFormat(pattern);
  return (text) => {
    try {
      return new PatternDate(parse(text).getTime(), pattern);
    } catch {
      return undefined;
    }
  };
}

export function valueTypeOf(options: ParameterOptions): ValueType {
  const { name, format } = options;
  const typed = (what: string, convert: ValueType['convert']): ValueType => ({
    convert,
    mismatch: violation(name, 'type', `must be ${what}`),
  });
  switch (options.type) {
    case 'integer':
      return typed('a whole number', toInteger);
    case 'float':
      return typed('a number', (text) => ExactNumber.read(text));
    case 'boolean':
      return typed('true or false', (text) =>
        text === 'true' || text === 'false' ? text === 'true' : undefined,
      );
    case 'image':
      return typed('Base64', (text) => (isBase64(text) ? text : undefined));
    case 'date':
      return {
        convert: format ? within(options, 'format', () => dateReader(format)) : readIsoDate,
        mismatch: violation(name, 'format', `must be a date in the format ${format ?? 'ISO 8601'}`),
      };
    default:
      return typed('text', (text) => text);
  }
}
