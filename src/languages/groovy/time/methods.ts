import { DAY, MONTHS, utcDay, WEEKDAYS } from '../../../core/java/date-fields.js';
import { type JavaNumber, toBigInt } from '../../../core/java/numbers.js';
import { timeZoneOf } from '../../../core/java/time-zones.js';
import { asLong } from '../runtime/number-types.js';
import type { Methods } from '../runtime/signatures.js';
import { Instance, missingMethod, Ordered, ScriptRefusal } from '../runtime/values.js';
import { Formatter } from './formatter.js';
import {
  daysInMonth,
  fieldsOf,
  floorMod,
  fromLocal,
  fromMoment,
  isOffsetId,
  localOf,
  offsetId,
  Temporal,
  type TemporalType,
  toMillis,
} from './temporal.js';
import {
  between,
  Duration,
  shifted,
  takesUnit,
  truncated,
  type Unit,
  UNIT_NANOS,
  UNITS,
} from './units.js';

export type ZoneId = Instance<string>;
export type ChronoUnit = Instance<Unit>;

export const zoneId = (id: string): ZoneId =>
  new Instance('zoneId', isOffsetId(id) ? 'java.time.ZoneOffset' : 'java.time.ZoneId', id);

/** A month, or a day of the week. */
export class Named extends Ordered {
  readonly kind = 'named';

  constructor(
    readonly javaClassName: string,
    readonly name: string,
    readonly value: number,
  ) {
    super();
  }

  compareTo(other: this): number {
    return this.value - other.value;
  }

  override toString(): string {
    return this.name;
  }
}

export const DAYS_OF_WEEK = WEEKDAYS.map(
  (name, index) => new Named('java.time.DayOfWeek', name.toUpperCase(), index || 7),
);
export const MONTHS_OF_YEAR = MONTHS.map(
  (name, index) => new Named('java.time.Month', name.toUpperCase(), index + 1),
);

const wholeSeconds = (nanos: bigint): unknown =>
  asLong((nanos - floorMod(nanos, UNIT_NANOS.Seconds)) / UNIT_NANOS.Seconds);

export function distance(start: Temporal, end: unknown, unit: Unit): bigint {
  const isComparable =
    end instanceof Temporal &&
    (end.type === start.type ||
      (start.type.startsWith('Local')
        ? (end.hasDate || !start.hasDate) && (end.hasTime || !start.hasTime)
        : end.hasOffset));
  if (isComparable) return between(start, end, unit);
  throw new ScriptRefusal(`The time from a ${start.type} can be measured only to another one.`);
}

/** `first` is the place of the first name among the fields that `localOf` takes. */
function fieldMethods(first: number, names: string[]): Methods<Temporal> {
  const methods: Record<string, Methods<Temporal>[string]> = {};
  names.forEach((name, index) => {
    const at = first + index;
    methods[`get${name === 'Month' ? 'MonthValue' : name}()`] = (value) => fieldsOf(value)[at];
    methods[`with${name}(int32)`] = (value, field: number) =>
      value.showing(localOf(fieldsOf(value).with(at, field), at < 2));
  });
  return methods;
}

const dateMethods: Methods<Temporal> = {
  ...fieldMethods(0, ['Year', 'Month', 'DayOfMonth']),
  'getMonth()': ({ wall }) => MONTHS_OF_YEAR[wall.getUTCMonth()],
  'getDayOfWeek()': ({ wall }) => DAYS_OF_WEEK[wall.getUTCDay()],
  'getDayOfYear()': ({ wall }) =>
    Math.floor((wall.getTime() - utcDay(wall.getUTCFullYear(), 0, 0)) / DAY),
};

const dateTimeMethods: Methods<Temporal> = {
  ...dateMethods,
  ...fieldMethods(3, ['Hour', 'Minute', 'Second', 'Nano']),
  'toLocalDate()': ({ local }) => fromLocal('LocalDate', local),
  'toLocalTime()': ({ local }) => fromLocal('LocalTime', local),
};

const placedMethods: Methods<Temporal> = {
  ...dateTimeMethods,
  'toLocalDateTime()': ({ local }) => fromLocal('LocalDateTime', local),
  'toInstant()': ({ moment }) => fromMoment('Instant', moment),
  'toEpochSecond()': ({ moment }) => wholeSeconds(moment),
  'getOffset()': ({ offset }) => zoneId(offsetId(offset)),
};

const seenAs =
  (type: TemporalType) =>
  ({ moment }: Temporal, zone: ZoneId): Temporal =>
    fromMoment(type, moment, zone.state);
const placedAs =
  (type: TemporalType) =>
  ({ local }: Temporal, zone: ZoneId): Temporal =>
    fromLocal(type, local, zone.state);

const OWN_METHODS: Record<TemporalType, Methods<Temporal>> = {
  LocalDate: {
    ...dateMethods,
    'lengthOfMonth()': ({ wall }) => daysInMonth(wall.getUTCFullYear(), wall.getUTCMonth() + 1),
    'isLeapYear()': ({ wall }) => daysInMonth(wall.getUTCFullYear(), 2) === 29,
    'toEpochDay()': ({ local }) => asLong(local / UNIT_NANOS.Days),
    'atStartOfDay()': ({ local }) => fromLocal('LocalDateTime', local),
    'atStartOfDay(zoneId)': placedAs('ZonedDateTime'),
    'atTime(LocalTime)': ({ local }, time: Temporal) =>
      fromLocal('LocalDateTime', local + time.local),
    'atTime(int32 int32 int32? int32?)': ({ local }, ...time: number[]) =>
      fromLocal('LocalDateTime', local + localOf([1970, 1, 1, ...time])),
  },
  LocalTime: fieldMethods(3, ['Hour', 'Minute', 'Second', 'Nano']),
  LocalDateTime: {
    ...dateTimeMethods,
    'atZone(zoneId)': placedAs('ZonedDateTime'),
    'atOffset(zoneOffset)': placedAs('OffsetDateTime'),
    'toInstant(zoneOffset)': placedAs('Instant'),
    'toEpochSecond(zoneOffset)': (value, zone: ZoneId) =>
      wholeSeconds(placedAs('Instant')(value, zone).moment),
  },
  Instant: {
    'toEpochMilli()': ({ moment }) => asLong(toMillis(moment)),
    'getEpochSecond()': ({ moment }) => wholeSeconds(moment),
    'getNano()': ({ nano }) => nano,
    'atZone(zoneId)': seenAs('ZonedDateTime'),
    'atOffset(zoneOffset)': seenAs('OffsetDateTime'),
  },
  OffsetDateTime: {
    ...placedMethods,
    'withOffsetSameInstant(zoneOffset)': seenAs('OffsetDateTime'),
    'atZoneSameInstant(zoneId)': seenAs('ZonedDateTime'),
    'toZonedDateTime()': ({ moment, zone }) => fromMoment('ZonedDateTime', moment, zone),
  },
  ZonedDateTime: {
    ...placedMethods,
    'getZone()': ({ zone }) => zoneId(zone),
    'withZoneSameInstant(zoneId)': seenAs('ZonedDateTime'),
    'withZoneSameLocal(zoneId)': placedAs('ZonedDateTime'),
    'toOffsetDateTime()': ({ local, offset }) => new Temporal('OffsetDateTime', local, offset),
  },
};

export function temporalMethods(type: TemporalType): Methods<Temporal> {
  const methods: Record<string, Methods<Temporal>[string]> = {
    ...OWN_METHODS[type],
    [`isBefore(${type})`]: (value: Temporal, other: Temporal) => value.moment < other.moment,
    [`isAfter(${type})`]: (value: Temporal, other: Temporal) => value.moment > other.moment,
    'until(any unit)': (value, end: unknown, unit: ChronoUnit) =>
      asLong(distance(value, end, unit.state)),
  };
  if (type !== 'Instant')
    methods['format(formatter)'] = (value, formatter: Formatter) => formatter.format(value);
  if (type !== 'Instant' && type !== 'LocalTime')
    methods[`isEqual(${type})`] = (value, other: Temporal) => value.moment === other.moment;
  if (type !== 'LocalDate')
    methods['truncatedTo(unit)'] = (value, unit: ChronoUnit) => truncated(value, unit.state);
  const named = UNITS.filter((unit) =>
    type === 'Instant'
      ? /Nanos|Millis|Seconds/.test(unit)
      : takesUnit(type, unit) && !/Micros|Millis/.test(unit),
  );
  for (const [verb, sign] of [['plus', 1n] as const, ['minus', -1n] as const]) {
    methods[`${verb}(whole unit)`] = (value, amount: JavaNumber, unit: ChronoUnit) =>
      shifted(value, sign * toBigInt(amount), unit.state);
    methods[`${verb}(duration)`] = (value, { nanos }: Duration) =>
      shifted(value, sign * nanos, 'Nanos');
    for (const unit of named)
      methods[`${verb}${unit}(whole)`] = (value, amount: JavaNumber) =>
        shifted(value, sign * toBigInt(amount), unit);
  }
  return methods;
}

export const DURATION_UNITS = ['Nanos', 'Millis', 'Seconds', 'Minutes', 'Hours', 'Days'] as const;

export const durationMethods: Methods<Duration> = {
  'getSeconds|toSeconds()': ({ nanos }) => wholeSeconds(nanos),
  ...Object.fromEntries(
    DURATION_UNITS.filter((unit) => unit !== 'Seconds').map((unit) => [
      `to${unit}()`,
      ({ nanos }: Duration) => asLong(nanos / UNIT_NANOS[unit]),
    ]),
  ),
  ...Object.fromEntries(
    DURATION_UNITS.flatMap((unit) =>
      [1n, -1n].map((sign) => [
        `${sign > 0 ? 'plus' : 'minus'}${unit}(whole)`,
        ({ nanos }: Duration, count: JavaNumber) =>
          new Duration(nanos + sign * toBigInt(count) * UNIT_NANOS[unit]),
      ]),
    ),
  ),
  'toDaysPart()': ({ nanos }) => asLong(nanos / UNIT_NANOS.Days),
  'toHoursPart()': ({ nanos }) => Number((nanos / UNIT_NANOS.Hours) % 24n),
  'toMinutesPart()': ({ nanos }) => Number((nanos / UNIT_NANOS.Minutes) % 60n),
  'toSecondsPart()': ({ nanos }) => Number(wholeSeconds(nanos)) % 60,
  'toMillisPart()': ({ nanos }) => Number(floorMod(nanos, UNIT_NANOS.Seconds) / UNIT_NANOS.Millis),
  'multipliedBy(whole)': ({ nanos }, by: JavaNumber) => new Duration(nanos * toBigInt(by)),
  'isNegative()': ({ nanos }) => nanos < 0n,
  'isZero()': ({ nanos }) => nanos === 0n,
  'abs()': ({ nanos }) => new Duration(nanos < 0n ? -nanos : nanos),
  'plus(duration)': ({ nanos }, other: Duration) => new Duration(nanos + other.nanos),
  'minus(duration)': ({ nanos }, other: Duration) => new Duration(nanos - other.nanos),
};

export const formatterMethods: Methods<Formatter> = {
  'format(temporal)': (formatter, value: Temporal) => formatter.format(value),
  'withZone(zoneId)': ({ pattern, style }, zone: ZoneId) =>
    new Formatter(pattern, style, zone.state),
  'withLocale(locale)': (formatter) => formatter,
};

export const unitMethods: Methods<ChronoUnit> = {
  'between(temporal any)': ({ state }, start: Temporal, end: unknown) =>
    asLong(distance(start, end, state)),
};

export const namedMethods: Methods<Named> = {
  'getValue()': ({ value }) => value,
  'name()': ({ name }) => name,
  'ordinal()': ({ value }) => value - 1,
  'getDisplayName(textStyle locale)': ({ name }, { state: style }: Instance<string>) =>
    name.charAt(0) + name.slice(1, style === 'SHORT' ? 3 : undefined).toLowerCase(),
};

export const zoneIdMethods: Methods<ZoneId> = {
  'getId()': ({ state }) => state,
  'getTotalSeconds()'(zone) {
    if (!isOffsetId(zone.state)) throw missingMethod('getTotalSeconds', zone, []);
    return timeZoneOf(zone.state).offsetAt(0) * 60;
  },
};
