import { boundedCache } from '../../../core/java/bounded-cache.js';
import { type JavaNumber, toBigInt } from '../../../core/java/numbers.js';
import { parseOffset, timeZoneOf } from '../../../core/java/time-zones.js';
import type { Methods, ScriptClass } from '../runtime/signatures.js';
import { failure, Instance } from '../runtime/values.js';
import { Formatter, ISO_FORMATTERS } from './formatter.js';
import {
  DAYS_OF_WEEK,
  distance,
  DURATION_UNITS,
  MONTHS_OF_YEAR,
  type ZoneId,
  zoneId,
} from './methods.js';
import { parseTemporal } from './parser.js';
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
} from './temporal.js';
import { Duration, UNIT_NANOS, UNITS } from './units.js';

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

const formatters = boundedCache<Formatter>();

export const TIME_CLASSES: [string, ScriptClass][] = [
  temporalClass('LocalDate', ISO_FORMATTERS.ISO_LOCAL_DATE, {
    'of(int32 int32 int32)': ofFields('LocalDate'),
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
        'between(temporal any)': (_, start: Temporal, end: unknown) =>
          new Duration(distance(start, end, 'Nanos')),
      },
      constants: { ZERO: new Duration(0n) },
    },
  ],
  ['java.time.DayOfWeek', byName(DAYS_OF_WEEK)],
  ['java.time.Month', byName(MONTHS_OF_YEAR)],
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
