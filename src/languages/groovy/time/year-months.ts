import { type JavaNumber, toBigInt } from '../../../core/java/numbers.js';
import { timeZoneOf } from '../../../core/java/time-zones.js';
import type { Methods } from '../runtime/signatures.js';
import { failure, Ordered } from '../runtime/values.js';
import { Formatter } from './formatter.js';
import { MONTHS_OF_YEAR } from './methods.js';
import { parseTemporal } from './parser.js';
import {
  daysInMonth,
  fieldsOf,
  fromLocal,
  fromMoment,
  localOf,
  type Temporal,
  toNanos,
  unsupportedPart,
} from './temporal.js';
import { shifted, type Unit } from './units.js';

class YearMonth extends Ordered {
  readonly kind = 'YearMonth';
  readonly javaClassName = 'java.time.YearMonth';
  readonly firstDay: Temporal;

  constructor(
    readonly year: number,
    readonly month: number,
  ) {
    super();
    this.firstDay = this.day(1);
  }

  get length(): number {
    return daysInMonth(this.year, this.month);
  }

  day(day: number): Temporal {
    return fromLocal('LocalDate', localOf([this.year, this.month, day]));
  }

  compareTo(other: this): number {
    return this.year - other.year || this.month - other.month;
  }

  override toString(): string {
    return this.firstDay.toString().slice(0, 7);
  }
}

function monthOf(value: Temporal): YearMonth {
  const [year = 0, month = 0] = fieldsOf(value);
  if (value.hasDate) return new YearMonth(year, month);
  throw failure('java.time.DateTimeException', `Unable to obtain YearMonth from ${value.type}`);
}

const STANDARD = new Formatter('uuuu-MM');

export const yearMonthStatics: Methods<null> = {
  'of(int32 int32)': (_, year: number, month: number) => new YearMonth(year, month),
  'from(temporal)': (_, value: Temporal) => monthOf(value),
  'now()': () => monthOf(fromMoment('LocalDate', toNanos(Date.now()), timeZoneOf().id)),
  'parse(text formatter?)': (_, text: string, formatter: Formatter = STANDARD) =>
    monthOf(parseTemporal('LocalDate', text, formatter, { d: '1' })),
};

const moving =
  (sign: bigint, unit: Unit) =>
  ({ firstDay }: YearMonth, amount: JavaNumber): YearMonth =>
    monthOf(shifted(firstDay, sign * toBigInt(amount), unit));

export const yearMonthMethods: Methods<YearMonth> = {
  'getYear()': ({ year }) => year,
  'getMonthValue()': ({ month }) => month,
  'getMonth()': ({ month }) => MONTHS_OF_YEAR[month - 1],
  'lengthOfMonth()': ({ length }) => length,
  'atDay(int32)': (value, day: number) => value.day(day),
  'atEndOfMonth()': (value) => value.day(value.length),
  'plusMonths(whole)': moving(1n, 'Months'),
  'minusMonths(whole)': moving(-1n, 'Months'),
  'plusYears(whole)': moving(1n, 'Years'),
  'minusYears(whole)': moving(-1n, 'Years'),
  'isBefore(YearMonth)': (value, other: YearMonth) => value.compareTo(other) < 0,
  'isAfter(YearMonth)': (value, other: YearMonth) => value.compareTo(other) > 0,
  'format(formatter)'({ firstDay }, formatter: Formatter) {
    if (formatter.sections.some(({ parts }) => parts.some(({ letter }) => /[dDEYw]/.test(letter))))
      throw unsupportedPart('field: a YearMonth has no day');
    return formatter.format(firstDay);
  },
};
