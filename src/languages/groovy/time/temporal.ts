import { DAY, MONTHS, utcDay } from '../../../core/java/date-fields.js';
import { printOffset, timeZoneOf } from '../../../core/java/time-zones.js';
import { failure, Ordered, ScriptRefusal } from '../runtime/values.js';

export const TEMPORAL_TYPES = [
  'LocalDate',
  'LocalTime',
  'LocalDateTime',
  'Instant',
  'OffsetDateTime',
  'ZonedDateTime',
] as const;
export type TemporalType = (typeof TEMPORAL_TYPES)[number];

export const MINUTE = 60_000;
export const NANOS_PER_MILLI = 1_000_000n;
const NANOS_PER_SECOND = 1_000_000_000n;
const [EARLIEST, LATEST] = [utcDay(0, 0, 1), utcDay(10_000, 0, 1)];

export const floorMod = (value: bigint, by: bigint): bigint => ((value % by) + by) % by;
export const offsetId = (minutes: number): string =>
  minutes === 0 ? 'Z' : printOffset(minutes, ':');
export const isOffsetId = (zone: string): boolean => /^(Z$|[+-])/.test(zone);
export const daysInMonth = (year: number, month: number): number =>
  new Date(utcDay(year, month, 0)).getUTCDate();
export const unsupportedPart = (what: string): Error =>
  failure('java.time.temporal.UnsupportedTemporalTypeException', `Unsupported ${what}`);

export function compareNanos(a: bigint, b: bigint): number {
  const [restOfA, restOfB] = [floorMod(a, NANOS_PER_SECOND), floorMod(b, NANOS_PER_SECOND)];
  return Math.sign(Number(a - restOfA - (b - restOfB))) || Number(restOfA - restOfB);
}

/** A value of one of java.time's classes for dates and times. */
export class Temporal extends Ordered {
  readonly kind: string;
  readonly javaClassName: string;

  constructor(
    readonly type: TemporalType,
    /** What its clock shows, as nanoseconds since 1970 in UTC. */
    readonly local: bigint,
    /** Minutes east of Greenwich. */
    readonly offset = 0,
    readonly zone = offsetId(offset),
  ) {
    super();
    this.kind = type;
    this.javaClassName = `java.time.${type}`;
    if (!(this.wall.getTime() >= EARLIEST && this.wall.getTime() < LATEST))
      throw new ScriptRefusal('Only the years 0 to 9999 are supported.');
  }

  get hasDate(): boolean {
    return this.type !== 'LocalTime' && this.type !== 'Instant';
  }

  get hasTime(): boolean {
    return this.type !== 'LocalDate' && this.type !== 'Instant';
  }

  get hasOffset(): boolean {
    return this.type === 'OffsetDateTime' || this.type === 'ZonedDateTime';
  }

  /** Holds its clock's reading in the UTC fields. */
  get wall(): Date {
    return new Date(toMillis(this.local));
  }

  get nano(): number {
    return Number(floorMod(this.local, NANOS_PER_SECOND));
  }

  /** Nanoseconds since 1970. */
  get moment(): bigint {
    return this.local - toNanos(this.offset * MINUTE);
  }

  /** The same kind of value, with its clock set to another reading. */
  showing(local: bigint): Temporal {
    return fromLocal(this.type, local, this.zone, this.offset);
  }

  /** Gives Java's numbers, not only their signs. */
  compareTo(other: this): number {
    const byMoment = this.type.startsWith('Local') ? 0 : compareNanos(this.moment, other.moment);
    if (byMoment !== 0) return byMoment;
    const [own, others] = [fieldsOf(this), fieldsOf(other)];
    const at = own.findIndex((field, index) => field !== others[index]);
    if (at < 0) return Number(this.zone > other.zone) - Number(this.zone < other.zone);
    const difference = (own[at] as number) - (others[at] as number);
    return at < 3 ? difference : Math.sign(difference);
  }

  override toString(): string {
    const iso = this.wall.toISOString();
    if (this.type === 'LocalDate') return iso.slice(0, 10);
    const fraction = `.${String(this.nano).padStart(9, '0')}`.replace(/\.?(000)+$/, '');
    const time = iso.slice(11, 19) + fraction;
    if (this.type === 'Instant') return `${iso.slice(0, 11)}${time}Z`;
    const short = time.replace(/:00$/, '');
    if (this.type === 'LocalTime') return short;
    const region = isOffsetId(this.zone) ? '' : `[${this.zone}]`;
    return iso.slice(0, 11) + short + (this.hasOffset ? offsetId(this.offset) + region : '');
  }
}

export const toNanos = (millis: number): bigint => BigInt(millis) * NANOS_PER_MILLI;
export const toMillis = (nanos: bigint): number =>
  Number((nanos - floorMod(nanos, NANOS_PER_MILLI)) / NANOS_PER_MILLI);
export const timeOfDay = (local: bigint): bigint => floorMod(local, toNanos(DAY));

function shaped(type: TemporalType, local: bigint, offset: number, zone: string): Temporal {
  if (type === 'LocalDate') return new Temporal(type, local - timeOfDay(local));
  if (type === 'LocalTime') return new Temporal(type, timeOfDay(local));
  if (type === 'OffsetDateTime') return new Temporal(type, local, offset);
  return type === 'ZonedDateTime'
    ? new Temporal(type, local, offset, zone)
    : new Temporal(type, local);
}

export function checkedOffset(minutes: number | undefined, text: string): number {
  if (minutes !== undefined && Math.abs(minutes) <= 18 * 60) return minutes;
  throw failure('java.time.DateTimeException', `Invalid zone offset: ${text}`);
}

export function fromMoment(type: TemporalType, moment: bigint, zone = 'Z'): Temporal {
  const offset = type === 'Instant' ? 0 : timeZoneOf(zone).offsetAt(toMillis(moment));
  return shaped(type, moment + toNanos(offset * MINUTE), offset, zone);
}

/** A reading that the clocks repeat takes the preferred offset or else the earlier; one that they skip moves on. */
export function fromLocal(
  type: TemporalType,
  local: bigint,
  zone = 'Z',
  preferred?: number,
): Temporal {
  if (zone === 'Z' || type.startsWith('Local')) return shaped(type, local, 0, zone);
  const [rules, wall] = [timeZoneOf(zone), toMillis(local)];
  const before = rules.offsetAt(wall - DAY);
  const offset = [preferred ?? before, before, rules.offsetAt(wall + DAY)].find(
    (each) => rules.offsetAt(wall - each * MINUTE) === each,
  );
  return fromMoment(type, local - toNanos((offset ?? before) * MINUTE), zone);
}

const FIELD_RANGES = [
  ['Year', -999_999_999, 999_999_999],
  ['MonthOfYear', 1, 12],
  ['DayOfMonth', 1, 31],
  ['HourOfDay', 0, 23],
  ['MinuteOfHour', 0, 59],
  ['SecondOfMinute', 0, 59],
  ['NanoOfSecond', 0, 999_999_999],
] as const;

/** From year, month, day, hour, minute, second and nanosecond. With `clamps`, 30 February is the month's last day. */
export function localOf(fields: readonly number[], clamps = false): bigint {
  for (const [index, [name, least, most]] of FIELD_RANGES.entries()) {
    const value = fields[index] ?? least;
    if (value < least || value > most)
      throw failure(
        'java.time.DateTimeException',
        `Invalid value for ${name} (valid values ${least} - ${name === 'DayOfMonth' ? '28/31' : most}): ${value}`,
      );
  }
  const [year = 1970, month = 1, day = 1, hour = 0, minute = 0, second = 0, nano = 0] = fields;
  if (year < 0 || year > 9999) throw new ScriptRefusal('Only the years 0 to 9999 are supported.');
  const last = daysInMonth(year, month);
  if (day > last && !clamps)
    throw failure(
      'java.time.DateTimeException',
      day === 29
        ? `Invalid date 'February 29' as '${year}' is not a leap year`
        : `Invalid date '${MONTHS[month - 1]?.toUpperCase()} ${day}'`,
    );
  const start = utcDay(year, month - 1, Math.min(day, last));
  return toNanos(start + (hour * 60 + minute) * MINUTE + second * 1000) + BigInt(nano);
}

/** In the order that `localOf` takes. */
export function fieldsOf({ wall, nano }: Temporal): number[] {
  const date = [wall.getUTCFullYear(), wall.getUTCMonth() + 1, wall.getUTCDate()];
  return [...date, wall.getUTCHours(), wall.getUTCMinutes(), wall.getUTCSeconds(), nano];
}
