import { asLong } from '../runtime/number-types.js';
import type { Methods } from '../runtime/signatures.js';
import { failure, GroovyObject } from '../runtime/values.js';
import { daysInMonth, fieldsOf, type Temporal } from './temporal.js';
import { between, Duration, shifted, UNIT_NANOS } from './units.js';

export class Period extends GroovyObject {
  readonly kind = 'period';
  readonly javaClassName = 'java.time.Period';

  constructor(
    readonly years: number,
    readonly months: number,
    readonly days: number,
  ) {
    super();
  }

  get totalMonths(): number {
    return this.years * 12 + this.months;
  }

  addTo(value: Temporal, sign: 1 | -1): Temporal {
    const { totalMonths, days } = this;
    const moved = totalMonths === 0 ? value : shifted(value, BigInt(sign * totalMonths), 'Months');
    return days === 0 ? moved : shifted(moved, BigInt(sign * days), 'Days');
  }

  equals(other: unknown): boolean {
    return other instanceof Period && other.toString() === this.toString();
  }

  override toString(): string {
    const parts = [`${this.years}Y`, `${this.months}M`, `${this.days}D`];
    return `P${parts.filter((part) => !part.startsWith('0')).join('') || '0D'}`;
  }
}

const ofMonths = (months: number, days: number): Period =>
  new Period(Math.trunc(months / 12) + 0, (months % 12) + 0, days);

export function periodBetween(start: Temporal, end: Temporal): Period {
  const months = between(start, end, 'Months');
  const [, , from = 0] = fieldsOf(start);
  const [year = 0, month = 0, to = 0] = fieldsOf(end);
  if (end.local >= start.local)
    return ofMonths(
      Number(months),
      to >= from ? to - from : Number(between(shifted(start, months, 'Months'), end, 'Days')),
    );
  return ofMonths(Number(months), to - from - (to > from ? daysInMonth(year, month) : 0));
}

const unreadableAs = (type: string): Error =>
  failure('java.time.format.DateTimeParseException', `Text cannot be parsed to a ${type}`);

const PERIOD = /^([-+]?)P(?=.)(?:([-+]?\d+)Y)?(?:([-+]?\d+)M)?(?:([-+]?\d+)W)?(?:([-+]?\d+)D)?$/i;

export const periodStatics: Methods<null> = {
  'between(LocalDate LocalDate)': (_, start: Temporal, end: Temporal) => periodBetween(start, end),
  'of(int32 int32 int32)': (_, ...fields: [number, number, number]) => new Period(...fields),
  'ofYears(int32)': (_, count: number) => new Period(count, 0, 0),
  'ofMonths(int32)': (_, count: number) => new Period(0, count, 0),
  'ofWeeks(int32)': (_, count: number) => new Period(0, 0, 7 * count),
  'ofDays(int32)': (_, count: number) => new Period(0, 0, count),
  'parse(text)'(_, text: string) {
    const match = PERIOD.exec(text);
    if (!match) throw unreadableAs('Period');
    const field = (at: number): number => Number(match[at] ?? 0) * (match[1] === '-' ? -1 : 1) + 0;
    return new Period(field(2), field(3), 7 * field(4) + field(5));
  },
};

export const periodMethods: Methods<Period> = {
  'getYears()': ({ years }) => years,
  'getMonths()': ({ months }) => months,
  'getDays()': ({ days }) => days,
  'toTotalMonths()': ({ totalMonths }) => asLong(totalMonths),
  'isZero()': ({ years, months, days }) => !years && !months && !days,
  'isNegative()': ({ years, months, days }) => Math.min(years, months, days) < 0,
  'normalized()': ({ totalMonths, days }) => ofMonths(totalMonths, days),
};

const DURATION =
  /^([-+]?)P(?=.)(?:([-+]?\d+)D)?(?:T(?=.)(?:([-+]?\d+)H)?(?:([-+]?\d+)M)?(?:([-+]?\d+)(?:[.,](\d{0,9}))?S)?)?$/i;

export function parseDuration(text: string): Duration {
  const match = DURATION.exec(text);
  if (!match) throw unreadableAs('Duration');
  const [, sign, days = 0, hours = 0, minutes = 0, seconds = '0', fraction = ''] = match;
  const { Days, Hours, Minutes } = UNIT_NANOS;
  const nanos =
    BigInt(days) * Days +
    BigInt(hours) * Hours +
    BigInt(minutes) * Minutes +
    BigInt(seconds + fraction.padEnd(9, '0'));
  return new Duration(sign === '-' ? -nanos : nanos);
}
