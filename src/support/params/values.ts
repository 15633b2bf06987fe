import { toText } from '../../core/convert.js';
import { dateFormat } from '../../core/java/dates.js';
import { JsonWriter } from '../../core/java/json-writer.js';
import { isMap } from '../../core/java/maps.js';
import { Decimal, isDouble, isNumber, toDecimal } from '../../core/java/numbers.js';
import { momentOf, parseOffset, timeZoneOf } from '../../core/java/time-zones.js';

/*
 * A parameter's value is text, a boolean, an integer (number or bigint), a Decimal, a PatternDate,
 * or a list or map of these. An absent one is null.
 */

const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?([eE][+-]?\d{1,4})?$/;
const MOST_DIGITS = 1000;

/** A decimal that prints as it was written, such as `10.50` or `1e-7`. */
export class ExactNumber extends Decimal {
  private constructor(
    unscaled: bigint,
    scale: number,
    /** Always a valid JSON number. */
    readonly text: string,
  ) {
    super(unscaled, scale);
  }

  /** Undefined if the text is no number, or one of more than a thousand digits. */
  static read(written: string): ExactNumber | undefined {
    const match = written.length <= MOST_DIGITS ? NUMBER.exec(written) : null;
    if (!match) return undefined;
    const [, sign, whole = '', fraction = '', exponent = ''] = match;
    const scale = fraction.length - Number(exponent.slice(1));
    if (whole + fraction === '' || Math.abs(scale) > MOST_DIGITS) return undefined;
    const minus = sign === '-' ? '-' : '';
    const units = whole.startsWith('0') || whole === '' ? whole.replace(/^0+/, '') || '0' : whole;
    const text = minus + units + (fraction && `.${fraction}`) + exponent;
    return new ExactNumber(BigInt(minus + whole + fraction), scale, text);
  }

  /** The result of a calculation, which prints with no exponent. */
  static of(value: Decimal): ExactNumber {
    return new ExactNumber(value.unscaled, value.scale, value.toPlainString());
  }

  override toString(): string {
    return this.text;
  }
}

/** A number of any type, or text that is one, as an exact decimal. Else undefined. */
export function exactOf(value: unknown): Decimal | undefined {
  if (typeof value === 'string') return ExactNumber.read(value);
  if (!isNumber(value) || (isDouble(value) && !Number.isFinite(Number(value)))) return undefined;
  return toDecimal(value);
}

/** A date that knows how it prints: by a SimpleDateFormat pattern, or else as ISO 8601 in UTC. */
export class PatternDate extends Date {
  constructor(
    time: number,
    readonly pattern?: string,
  ) {
    super(time);
  }

  override toString(): string {
    return this.pattern === undefined ? this.toISOString() : dateFormat(this.pattern).format(this);
  }

  override toJSON(): string {
    return this.toString();
  }
}

const ISO_DATE =
  /^(\d{4})(-?)(\d\d)\2(\d\d)(?:[T ](\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d{1,9}))?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** Undefined unless it is ISO 8601 and the date exists. With no offset it is in the process's zone. */
export function readIsoDate(text: string): PatternDate | undefined {
  const match = ISO_DATE.exec(text);
  if (!match) return undefined;
  const [, year, , month, day, hour = '00', minute = '00', second = '00', part = '', zone] = match;
  const wall = `${year}-${month}-${day}T${hour}:${minute}:${second}.${part.padEnd(3, '0').slice(0, 3)}Z`;
  const time = Date.parse(wall);
  if (Number.isNaN(time) || new Date(time).toISOString() !== wall) return undefined;
  if (zone === undefined) return new PatternDate(momentOf(time, timeZoneOf()));
  const offset = parseOffset(zone);
  return offset === undefined ? undefined : new PatternDate(time - offset * 60_000);
}

function printDate(date: Date): string {
  return date instanceof PatternDate ? date.toString() : date.toISOString();
}

/** A value as JSON of its own type. A date is text. */
export function parameterJson(value: unknown): string {
  return new JsonWriter({ printDate }).write(value);
}

/** A value as text: nothing if it is absent, and JSON if it is a list or a map. */
export function parameterText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value instanceof Date) return printDate(value);
  return Array.isArray(value) || isMap(value) ? parameterJson(value) : (toText(value) ?? '');
}
