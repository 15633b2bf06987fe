import { MONTHS, utcDay, WEEKDAYS } from '../../../core/java/date-fields.js';
import { dateFormat } from '../../../core/java/dates.js';
import { type JavaNumber, toBigInt } from '../../../core/java/numbers.js';
import { timeZoneOf } from '../../../core/java/time-zones.js';
import { asLong } from '../runtime/number-types.js';
import { enumClass, type Methods, type ScriptClass } from '../runtime/signatures.js';
import { type Instance, Ordered, ScriptRefusal } from '../runtime/values.js';
import { DURATION_UNITS } from './methods.js';
import { dateMomentOf } from './simple-dates.js';
import {
  daysInMonth,
  fieldsOf,
  fromMoment,
  type Temporal,
  timeOfDay,
  toMillis,
  toNanos,
} from './temporal.js';
import { shifted, type Unit, UNIT_NANOS } from './units.js';

const FIELDS = {
  YEAR: 1,
  MONTH: 2,
  WEEK_OF_YEAR: 3,
  DATE: 5,
  DAY_OF_MONTH: 5,
  DAY_OF_YEAR: 6,
  DAY_OF_WEEK: 7,
  HOUR: 10,
  HOUR_OF_DAY: 11,
  MINUTE: 12,
  SECOND: 13,
  MILLISECOND: 14,
};
const {
  YEAR,
  MONTH,
  WEEK_OF_YEAR,
  DATE,
  DAY_OF_YEAR,
  DAY_OF_WEEK,
  HOUR,
  HOUR_OF_DAY,
  SECOND,
  MILLISECOND,
} = FIELDS;

/** Those that can be set, in the order of `Date.UTC`. */
const SETTABLE = [YEAR, MONTH, DATE, HOUR_OF_DAY, FIELDS.MINUTE, SECOND, MILLISECOND];
const LETTERS = new Map([
  [WEEK_OF_YEAR, 'w'],
  [DAY_OF_YEAR, 'D'],
  [HOUR, 'K'],
]);
const STEPS = new Map<number, Unit>([
  [YEAR, 'Years'],
  [MONTH, 'Months'],
  [WEEK_OF_YEAR, 'Weeks'],
  [DATE, 'Days'],
  [DAY_OF_YEAR, 'Days'],
  [DAY_OF_WEEK, 'Days'],
  [HOUR, 'Hours'],
  [HOUR_OF_DAY, 'Hours'],
  [FIELDS.MINUTE, 'Minutes'],
  [SECOND, 'Seconds'],
  [MILLISECOND, 'Millis'],
]);

function unknownField(method: string, field: number): never {
  throw new ScriptRefusal(`Calendar.${method} does not support the field ${field}. Use java.time.`);
}

/** A lenient GregorianCalendar, with weeks that start on Sunday. */
export class Calendar extends Ordered {
  readonly kind = 'calendar';
  readonly javaClassName = 'java.util.GregorianCalendar';
  /** Fields that were set roll over only when the time is next needed. */
  private pending: number[] | undefined = undefined;

  constructor(
    private millis: number,
    public zone = timeZoneOf().id,
  ) {
    super();
  }

  get time(): number {
    if (this.pending) {
      const [year = 0, month = 0, day = 1, ...clock] = this.pending;
      this.time = dateMomentOf(
        utcDay(year, month, day) + Date.UTC(1970, 0, 1, ...clock),
        timeZoneOf(this.zone),
      );
    }
    return this.millis;
  }

  set time(millis: number) {
    [this.millis, this.pending] = [millis, undefined];
  }

  get zoned(): Temporal {
    return fromMoment('ZonedDateTime', toNanos(this.time), this.zone);
  }

  read(field: number): number {
    if (field === DAY_OF_WEEK) return this.zoned.wall.getUTCDay() + 1;
    const letter = LETTERS.get(field);
    if (letter) return Number(dateFormat(letter, this.zone).format(this.time));
    return this.settable()[SETTABLE.indexOf(field)] ?? unknownField('get', field);
  }

  write(field: number, value: number): void {
    if (field === DAY_OF_WEEK && !this.pending && value >= 1 && value <= 7)
      return this.write(DATE, this.read(DATE) + value - this.read(DAY_OF_WEEK));
    if (!SETTABLE.includes(field)) unknownField('set', field);
    (this.pending ??= this.settable())[SETTABLE.indexOf(field)] = value;
  }

  /** From the year on, as far as there are values. */
  writeAll(values: readonly number[]): this {
    values.forEach((value, at) => this.write(SETTABLE[at] as number, value));
    return this;
  }

  clear(): this {
    return this.writeAll([1970, 0, 1, 0, 0, 0, 0]);
  }

  compareTo(other: this): number {
    return Math.sign(this.time - other.time);
  }

  /** Java goes on to list some thirty fields. */
  override toString(): string {
    return `${this.javaClassName}[time=${this.time}]`;
  }

  /** As Jackson writes it. */
  override toJSON(): unknown {
    return this.time;
  }

  private settable(): number[] {
    const fields = fieldsOf(this.zoned);
    return fields.map((value, at) => (at === 1 ? value - 1 : at === 6 ? value / 1e6 : value));
  }
}

export const calendarMethods: Methods<Calendar> = {
  'getTime()': ({ time }) => new Date(time),
  'setTime(date)': (calendar, date: Date) => void (calendar.time = date.getTime()),
  'getTimeInMillis()': ({ time }) => asLong(time),
  'setTimeInMillis(int)': (calendar, millis: number) => void (calendar.time = millis),
  'setTimeZone(zone)': (calendar, { state }: Instance<string>) => void (calendar.zone = state),
  'get|getAt(int32)': (calendar, field: number) => calendar.read(field),
  'set(int32 int32)': (calendar, field: number, value: number) => calendar.write(field, value),
  'set(int32 int32 int32 int32? int32? int32?)': (calendar, ...values: number[]) =>
    void calendar.writeAll(values),
  'add(int32 int32)'(calendar, field: number, amount: number) {
    const unit = STEPS.get(field) ?? unknownField('add', field);
    const { zoned } = calendar;
    const moved = shifted(zoned, BigInt(amount), unit);
    // Where java.time moves a time that the clocks skip forward, a Calendar moves it back.
    const skipped = unit === 'Days' || unit === 'Weeks' ? timeOfDay(moved.local - zoned.local) : 0n;
    calendar.time = toMillis(moved.moment - skipped);
  },
  'clear()': (calendar) => void calendar.clear(),
  'getActualMaximum(int32)': (calendar, field: number) =>
    field === DATE
      ? daysInMonth(calendar.read(YEAR), calendar.read(MONTH) + 1)
      : unknownField('getActualMaximum', field),
  'before(calendar)': ({ time }, other: Calendar) => time < other.time,
  'after(calendar)': ({ time }, other: Calendar) => time > other.time,
  'format(text)': ({ time, zone }, pattern: string) => dateFormat(pattern, zone).format(time),
  'toInstant()': ({ time }) => fromMoment('Instant', toNanos(time)),
  'clone()': ({ time, zone }) => new Calendar(time, zone),
};

const TIME_UNITS: Record<string, bigint> = {
  NANOSECONDS: UNIT_NANOS.Nanos,
  MICROSECONDS: UNIT_NANOS.Micros,
  MILLISECONDS: UNIT_NANOS.Millis,
  SECONDS: UNIT_NANOS.Seconds,
  MINUTES: UNIT_NANOS.Minutes,
  HOURS: UNIT_NANOS.Hours,
  DAYS: UNIT_NANOS.Days,
};

type TimeUnit = Instance<string>;
const nanosOf = ({ state }: TimeUnit): bigint => TIME_UNITS[state] as bigint;

export const timeUnitMethods: Methods<TimeUnit> = {
  ...Object.fromEntries(
    DURATION_UNITS.map((to) => [
      `to${to}(whole)`,
      (from: TimeUnit, count: JavaNumber) =>
        asLong((toBigInt(count) * nanosOf(from)) / UNIT_NANOS[to]),
    ]),
  ),
  'convert(whole timeUnit)': (to, count: JavaNumber, from: TimeUnit) =>
    asLong((toBigInt(count) * nanosOf(from)) / nanosOf(to)),
};

const constants = {
  ...FIELDS,
  ...Object.fromEntries(MONTHS.map((name, at) => [name.toUpperCase(), at])),
  ...Object.fromEntries(WEEKDAYS.map((name, at) => [name.toUpperCase(), at + 1])),
};

const now = (_: null, zone?: Instance<string>): Calendar => new Calendar(Date.now(), zone?.state);

export const CALENDAR_CLASSES: [string, ScriptClass][] = [
  ['java.util.Calendar', { statics: { 'getInstance(zone?)': now }, constants }],
  [
    'java.util.GregorianCalendar',
    {
      statics: {
        'new|getInstance(zone?)': now,
        'new(int32 int32 int32 int32? int32? int32?)': (_, ...values: number[]) =>
          new Calendar(0).clear().writeAll(values),
      },
      constants,
    },
  ],
  [
    'java.util.concurrent.TimeUnit',
    enumClass('timeUnit', 'java.util.concurrent.TimeUnit', Object.keys(TIME_UNITS)),
  ],
];
