import { boundedCache } from '../../../core/java/bounded-cache.js';
import { type JavaNumber, toBigInt } from '../../../core/java/numbers.js';
import { parseOffset, timeZoneOf } from '../../../core/java/time-zones.js';
import { enumClass, type Methods, type ScriptClass } from '../runtime/signatures.js';
import { failure, Instance } from '../runtime/values.js';
import { adjusterStatics, CHRONO_FIELDS, ISO_FIELDS } from './adjusters.js';
import { Formatter, ISO_FORMATTERS } from './formatter.js';
import {
  type ChronoUnit,
  DAYS_OF_WEEK,
  distance,
  DURATION_UNITS,
  MONTHS_OF_YEAR,
  type Named,
  type ZoneId,
  zoneId,
} from './methods.js';
import { parseTemporal } from './parser.js';
import { parseDuration, Period, periodStatics } from './periods.js';
import {
  checkedOffset,
  fromLocal,
  fromMoment,
  isOffsetId,
  localOf,
  offsetId,
  type Temporal,
  type TemporalType,
  toNanos,
  unsupportedPart,
} from './temporal.js';
import { Duration, UNIT_NANOS, UNITS } from './units.js';
import { yearMonthStatics } from './year-months.js';

const offsetNamed = (id: string): ZoneId =>
  zoneId(offsetId(checkedOffset(isOffsetId(id) ? parseOffset(id) : undefined, id)));

function zoneNamed(id: string): ZoneId {
  if (isOffsetId(id)) return offsetNamed(id);
  if (/^(UTC|GMT)[+-]/.test(id))
    return zoneId(id.slice(0, 3) + offsetNamed(id.slice(3)).state.replace('Z', ''));
  // Intl also takes names in any letter case, and abbreviations such as PST. Java takes neither.
  if (!/^(UTC?|GMT|[CEMW]ET|[A-Z][a-z]*S?\/[A-Z].*|[A-Z][a-z]+)$/.test(id))
    throw failure('java.time.zone.ZoneRulesException', `Unknown time-zone ID: ${id}`);
  return zoneId(timeZoneOf(id).id);
}

function temporalClass(
  type: TemporalType,
  standard: Formatter,
  statics: Methods<null>,
  constants?: ScriptClass['constants'],
): [string, ScriptClass] {
  const common: Methods<null> = {
    [type === 'Instant' ? 'now()' : 'now(zoneId?)']: (_: null, zone?: ZoneId) =>
      fromMoment(
        type,
        toNanos(Date.now()),
        type === 'Instant' ? 'Z' : (zone?.state ?? timeZoneOf().id),
      ),
    [type === 'Instant' ? 'parse(text)' : 'parse(text formatter?)']: (
      _: null,
      text: string,
      formatter: Formatter = standard,
    ) => parseTemporal(type, text, formatter),
    'parse(null formatter?)'() {
      throw failure('NullPointerException', 'The text to parse is null');
    },
    'from(temporal)'(_, value: Temporal) {
      if (value.type === type) return value;
      if (!type.startsWith('Local') && value.hasOffset)
        return fromMoment(type, value.moment, value.zone);
      const hasFields =
        (value.hasDate || type === 'LocalTime') && (value.hasTime || type === 'LocalDate');
      if (type.startsWith('Local') && hasFields) return fromLocal(type, value.local);
      throw failure('java.time.DateTimeException', `Unable to obtain ${type} from ${value.type}`);
    },
    'ofInstant(Instant zoneId)': (_, { moment }: Temporal, zone: ZoneId) =>
      fromMoment(type, moment, zone.state),
  };
  return [`java.time.${type}`, { statics: { ...common, ...statics }, constants }];
}

const ofFields =
  (type: TemporalType, ...leading: number[]) =>
  (_: null, ...fields: number[]): Temporal =>
    fromLocal(type, localOf([...leading, ...fields]));

const placed = (type: TemporalType, zoneType: string): Methods<null> => ({
  [`of(LocalDateTime ${zoneType})`]: (_: null, { local }: Temporal, zone: ZoneId) =>
    fromLocal(type, local, zone.state),
  [`of(int32 int32 int32 int32 int32 int32 int32 ${zoneType})`]: (_: null, ...args: unknown[]) =>
    fromLocal(type, localOf(args.slice(0, 7) as number[]), (args[7] as ZoneId).state),
});

const byName = (values: readonly { toString(): string }[]): ScriptClass => ({
  constants: Object.fromEntries(values.map((value) => [value.toString().toUpperCase(), value])),
});

const numbered = (values: readonly Named[]): ScriptClass => ({
  ...byName(values),
  statics: {
    'of(int32)'(_, number: number) {
      const found = values.find(({ value }) => value === number);
      if (found) return found;
      throw failure('java.time.DateTimeException', `Invalid value: ${number}`);
    },
    'valueOf(text)'(_, wanted: string) {
      const found = values.find(({ name }) => name === wanted);
      if (found) return found;
      throw failure(
        'IllegalArgumentException',
        `No enum constant ${values[0]?.javaClassName}.${wanted}`,
      );
    },
  },
});

const formatters = boundedCache<Formatter>();

export const TIME_CLASSES: [string, ScriptClass][] = [
  temporalClass('LocalDate', ISO_FORMATTERS.ISO_LOCAL_DATE, {
    'of(int32 int32 int32)': ofFields('LocalDate'),
    'of(int32 named int32)': (_, year: number, { value }: Named, day: number) =>
      fromLocal('LocalDate', localOf([year, value, day])),
    'ofEpochDay(whole)': (_, day: JavaNumber) =>
      fromLocal('LocalDate', toBigInt(day) * UNIT_NANOS.Days),
  }),
  temporalClass(
    'LocalTime',
    ISO_FORMATTERS.ISO_LOCAL_TIME,
    { 'of(int32 int32 int32? int32?)': ofFields('LocalTime', 1970, 1, 1) },
    {
      MIDNIGHT: fromLocal('LocalTime', 0n),
      MIN: fromLocal('LocalTime', 0n),
      NOON: fromLocal('LocalTime', 12n * UNIT_NANOS.Hours),
      MAX: fromLocal('LocalTime', -1n),
    },
  ),
  temporalClass('LocalDateTime', ISO_FORMATTERS.ISO_LOCAL_DATE_TIME, {
    'of(int32 int32 int32 int32 int32 int32? int32?)': ofFields('LocalDateTime'),
    'ofEpochSecond(whole int32 zoneOffset)': (_, time: JavaNumber, nanos: number, zone: ZoneId) =>
      fromMoment('LocalDateTime', toBigInt(time) * UNIT_NANOS.Seconds + BigInt(nanos), zone.state),
    'of(LocalDate LocalTime)': (_, date: Temporal, time: Temporal) =>
      fromLocal('LocalDateTime', date.local + time.local),
  }),
  temporalClass(
    'Instant',
    ISO_FORMATTERS.ISO_INSTANT,
    {
      'ofEpochMilli(whole)': (_, time: JavaNumber) =>
        fromMoment('Instant', toBigInt(time) * UNIT_NANOS.Millis),
      'ofEpochSecond(whole)': (_, time: JavaNumber) =>
        fromMoment('Instant', toBigInt(time) * UNIT_NANOS.Seconds),
    },
    { EPOCH: fromMoment('Instant', 0n) },
  ),
  temporalClass(
    'OffsetDateTime',
    ISO_FORMATTERS.ISO_OFFSET_DATE_TIME,
    placed('OffsetDateTime', 'zoneOffset'),
  ),
  temporalClass(
    'ZonedDateTime',
    ISO_FORMATTERS.ISO_ZONED_DATE_TIME,
    placed('ZonedDateTime', 'zoneId'),
  ),
  [
    'java.time.ZoneId',
    {
      statics: {
        'of(text)': (_, id: string) => zoneNamed(id),
        'systemDefault()': () => zoneId(timeZoneOf().id),
      },
    },
  ],
  [
    'java.time.ZoneOffset',
    {
      statics: {
        'of(text)': (_, id: string) => offsetNamed(id),
        'ofHours(int32)': (_, hours: number) =>
          zoneId(offsetId(checkedOffset(hours * 60, `${hours} hours`))),
      },
      constants: { UTC: zoneId('Z') },
    },
  ],
  [
    'java.time.Duration',
    {
      statics: {
        ...Object.fromEntries(
          DURATION_UNITS.map((unit) => [
            `of${unit}(whole)`,
            (_: null, count: JavaNumber) => new Duration(toBigInt(count) * UNIT_NANOS[unit]),
          ]),
        ),
        'parse(text)': (_, text: string) => parseDuration(text),
        'of(whole unit)'(_, count: JavaNumber, { state: unit }: ChronoUnit) {
          if (unit === 'Weeks' || unit === 'Months' || unit === 'Years')
            throw unsupportedPart(`unit: ${unit}`);
          return new Duration(toBigInt(count) * UNIT_NANOS[unit]);
        },
        'between(temporal any)': (_, start: Temporal, end: unknown) =>
          new Duration(distance(start, end, 'Nanos')),
      },
      constants: { ZERO: new Duration(0n) },
    },
  ],
  ['java.time.DayOfWeek', numbered(DAYS_OF_WEEK)],
  ['java.time.Month', numbered(MONTHS_OF_YEAR)],
  ['java.time.Period', { statics: periodStatics, constants: { ZERO: new Period(0, 0, 0) } }],
  ['java.time.YearMonth', { statics: yearMonthStatics }],
  [
    'java.time.format.TextStyle',
    enumClass('textStyle', 'java.time.format.TextStyle', ['FULL', 'SHORT']),
  ],
  ['java.time.temporal.TemporalAdjusters', { statics: adjusterStatics }],
  ['java.time.temporal.ChronoField', { constants: CHRONO_FIELDS }],
  ['java.time.temporal.IsoFields', { constants: ISO_FIELDS }],
  [
    'java.time.temporal.ChronoUnit',
    byName(UNITS.map((unit) => new Instance('unit', 'java.time.temporal.ChronoUnit', unit))),
  ],
  [
    'java.time.format.DateTimeFormatter',
    {
      statics: {
        'ofPattern(text locale?)': (_, pattern: string) =>
          formatters(pattern, () => new Formatter(pattern)),
      },
      constants: ISO_FORMATTERS,
    },
  ],
];
