import { DAY, utcDay } from '../../../core/java/date-fields.js';
import type { Methods } from '../runtime/signatures.js';
import { Stream } from '../runtime/streams.js';
import { failure, Instance } from '../runtime/values.js';
import type { Named } from './methods.js';
import { periodBetween } from './periods.js';
import { type Temporal, type TemporalType, timeOfDay, unsupportedPart } from './temporal.js';
import { between, shifted } from './units.js';

/** Gives the days by which to move a date. */
type Adjuster = Instance<(wall: Date) => number>;
type Field = Instance<(value: Temporal) => number | false>;

const adjuster = (days: Adjuster['state']): Adjuster =>
  new Instance('adjuster', 'java.time.temporal.TemporalAdjuster', days);

/** From the year and the month, counted from 0, to a month and a day that may both overflow. */
const toDay = (pick: (month: number) => [month: number, day: number]) => (): Adjuster =>
  adjuster((wall) =>
    Math.ceil((utcDay(wall.getUTCFullYear(), ...pick(wall.getUTCMonth())) - wall.getTime()) / DAY),
  );

const weekdayOf = (wall: Date): number => wall.getUTCDay() || 7;

const toWeekday =
  (direction: 1 | -1, least: 0 | 1) =>
  (_: null, { value }: Named): Adjuster =>
    adjuster(
      (wall) => direction * ((((value - weekdayOf(wall)) * direction - least + 14) % 7) + least),
    );

const inMonth = (pick: Parameters<typeof toDay>[0], { state: onwards }: Adjuster): Adjuster =>
  adjuster((wall) => {
    const days = toDay(pick)().state(wall);
    return days + onwards(new Date(wall.getTime() + days * DAY));
  });

export const adjusterStatics: Methods<null> = {
  'firstDayOfMonth()': toDay((month) => [month, 1]),
  'lastDayOfMonth()': toDay((month) => [month + 1, 0]),
  'firstDayOfNextMonth()': toDay((month) => [month + 1, 1]),
  'firstDayOfYear()': toDay(() => [0, 1]),
  'lastDayOfYear()': toDay(() => [12, 0]),
  'firstDayOfNextYear()': toDay(() => [12, 1]),
  'firstInMonth(named)': (_, weekday: Named) =>
    inMonth((month) => [month, 1], toWeekday(1, 0)(_, weekday)),
  'lastInMonth(named)': (_, weekday: Named) =>
    inMonth((month) => [month + 1, 0], toWeekday(-1, 0)(_, weekday)),
  'next(named)': toWeekday(1, 1),
  'nextOrSame(named)': toWeekday(1, 0),
  'previous(named)': toWeekday(-1, 1),
  'previousOrSame(named)': toWeekday(-1, 0),
};

const dayOfYear = (wall: Date): number =>
  Math.floor((wall.getTime() - utcDay(wall.getUTCFullYear(), 0, 0)) / DAY);
/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (wall: Date): Date => new Date(wall.getTime() + (4 - weekdayOf(wall)) * DAY);

function fields(
  part: 'hasDate' | 'hasTime',
  readers: Record<string, (wall: Date) => number>,
): Record<string, Field> {
  const entries = Object.entries(readers).map(([name, read]): [string, Field] => [
    name,
    new Instance(
      'field',
      'java.time.temporal.TemporalField',
      (value: Temporal) => value[part] && read(value.wall),
    ),
  ]);
  return Object.fromEntries(entries);
}

export const ISO_FIELDS = fields('hasDate', {
  QUARTER_OF_YEAR: (wall) => Math.floor(wall.getUTCMonth() / 3) + 1,
  WEEK_OF_WEEK_BASED_YEAR: (wall) => Math.ceil(dayOfYear(thursdayOf(wall)) / 7),
  WEEK_BASED_YEAR: (wall) => thursdayOf(wall).getUTCFullYear(),
});

export const CHRONO_FIELDS = {
  ...fields('hasDate', {
    YEAR: (wall) => wall.getUTCFullYear(),
    MONTH_OF_YEAR: (wall) => wall.getUTCMonth() + 1,
    DAY_OF_MONTH: (wall) => wall.getUTCDate(),
    DAY_OF_WEEK: weekdayOf,
    DAY_OF_YEAR: dayOfYear,
  }),
  ...fields('hasTime', {
    HOUR_OF_DAY: (wall) => wall.getUTCHours(),
    MINUTE_OF_HOUR: (wall) => wall.getUTCMinutes(),
    SECOND_OF_MINUTE: (wall) => wall.getUTCSeconds(),
    MILLI_OF_SECOND: (wall) => wall.getUTCMilliseconds(),
  }),
};

const plusDays = (value: Temporal, days: number): Temporal => shifted(value, BigInt(days), 'Days');

export function adjustingMethods(type: TemporalType): Methods<Temporal> {
  const common: Methods<Temporal> = {
    'get(field)'(value, { state: read }: Field) {
      const field = read(value);
      if (field === false) throw unsupportedPart(`field of a ${type}`);
      return field;
    },
  };
  if (type === 'LocalTime' || type === 'Instant') return common;
  return {
    ...common,
    'with(adjuster)': (value, { state: days }: Adjuster) => plusDays(value, days(value.wall)),
    ...(type !== 'LocalDate' && {
      'with(LocalTime)': (value: Temporal, { local }: Temporal) =>
        value.showing(value.local - timeOfDay(value.local) + local),
    }),
    'withDayOfYear(int32)'(value, day: number) {
      const moved = plusDays(value, day - dayOfYear(value.wall));
      if (moved.wall.getUTCFullYear() === value.wall.getUTCFullYear()) return moved;
      throw failure('java.time.DateTimeException', `Invalid value for DayOfYear: ${day}`);
    },
    'with(named)': (value, { javaClassName, value: wanted }: Named) =>
      javaClassName === 'java.time.Month'
        ? shifted(value, BigInt(wanted - 1 - value.wall.getUTCMonth()), 'Months')
        : plusDays(value, wanted - weekdayOf(value.wall)),
    ...(type === 'LocalDate' && {
      'until(LocalDate)': periodBetween,
      'datesUntil(LocalDate)'(start: Temporal, end: Temporal) {
        const length = Number(between(start, end, 'Days'));
        if (length < 0)
          throw failure('IllegalArgumentException', `${end.toString()} < ${start.toString()}`);
        return new Stream(Array.from({ length }, (_, days) => plusDays(start, days)));
      },
    }),
  };
}
