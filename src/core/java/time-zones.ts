import { boundedCache } from './bounded-cache.js';
import { JavaException } from './exceptions.js';
import { listedAbbreviation } from './zone-abbreviations.js';

export interface TimeZone {
  readonly id: string;
  /** Minutes east of Greenwich at that moment. */
  offsetAt(time: number): number;
  nameAt(time: number, style: 'short' | 'long'): string;
}

export function printOffset(minutes: number, separator: string): string {
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  const size = Math.abs(minutes);
  return `${minutes < 0 ? '-' : '+'}${two(size / 60)}${separator}${two(size % 60)}`;
}

/** Minutes, from `Z`, `UTC`, `+02:00`, `-0530` or `GMT+8`. */
export function parseOffset(text: string): number | undefined {
  if (/^(Z|UTC?|GMT|Etc\/(UTC|GMT))$/.test(text)) return 0;
  const [, sign, hours, minutes = 0] = /^(?:GMT|UTC)?([+-])(\d\d?)(?::?(\d\d))?$/.exec(text) ?? [];
  if (hours === undefined || Number(hours) > 23 || Number(minutes) > 59) return undefined;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

const formatters = boundedCache<Intl.DateTimeFormat>();

function intlName(
  id: string | undefined,
  time: number,
  style: 'short' | 'long' | 'longOffset',
  locale = 'en-US',
): string {
  const formatter = formatters(
    `${id} ${style} ${locale}`,
    () => new Intl.DateTimeFormat(locale, { timeZone: id, timeZoneName: style }),
  );
  return formatter.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value ?? '';
}

function regionalName(id: string | undefined, time: number, style: 'short' | 'long'): string {
  const long = intlName(id, time, 'long');
  return style === 'long' ? long : abbreviations(`${id} ${long}`, () => abbreviate(id, time, long));
}

const abbreviations = boundedCache<string>();

function abbreviate(id: string | undefined, time: number, long: string): string {
  const { timeZone } = new Intl.DateTimeFormat('en-US', { timeZone: id }).resolvedOptions();
  const listed = listedAbbreviation(timeZone, /Summer|Daylight/.test(long));
  if (listed) return listed;
  // Each English locale abbreviates only the zones near it. Most others go by their initials.
  for (const locale of ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-SG', 'en-ZA']) {
    const name = intlName(id, time, 'short', locale);
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return long.startsWith('GMT') ? long : long.replace(/[^A-Z]/g, '');
}

function fixedZone(id: string, offset: number): TimeZone {
  const short =
    offset !== 0 ? `GMT${printOffset(offset, ':')}` : id.includes('GMT') ? 'GMT' : 'UTC';
  const long = { UTC: 'Coordinated Universal Time', GMT: 'Greenwich Mean Time' }[short] ?? short;
  return { id, offsetAt: () => offset, nameAt: (_, style) => (style === 'long' ? long : short) };
}

const systemZone: TimeZone = {
  get id() {
    return new Intl.DateTimeFormat().resolvedOptions().timeZone;
  },
  offsetAt: (time) => 0 - new Date(time).getTimezoneOffset(),
  nameAt(time, style) {
    const isUtc = new Date(time).toString().endsWith('(Coordinated Universal Time)');
    return isUtc ? fixedZone('UTC', 0).nameAt(time, style) : regionalName(undefined, time, style);
  },
};

/** A zone by its id or offset; the machine's if there is none. */
export function timeZoneOf(id?: string): TimeZone {
  if (id === undefined) return systemZone;
  const offset = parseOffset(id);
  if (offset !== undefined) return fixedZone(id, offset);
  try {
    intlName(id, 0, 'longOffset');
  } catch {
    throw new JavaException('java.time.zone.ZoneRulesException', `Unknown time-zone ID: ${id}`);
  }
  return {
    id,
    offsetAt: (time) => parseOffset(intlName(id, time, 'longOffset').slice(0, 9)) ?? 0,
    nameAt: (time, style) => regionalName(id, time, style),
  };
}

const DAY = 86_400_000;

/** The moment at which the zone's clocks show `wallTime`, which is given as if it were UTC. */
export function momentOf(wallTime: number, zone: TimeZone): number {
  // Of a reading that the clocks repeat, Java's Date takes the later.
  const offset = zone.offsetAt(wallTime + DAY);
  const later = wallTime - offset * 60_000;
  if (zone.offsetAt(later) === offset) return later;
  const guess = wallTime - zone.offsetAt(wallTime) * 60_000;
  const second = wallTime - zone.offsetAt(guess) * 60_000;
  // A time that the clocks skipped counts as the later of its two readings.
  return second + zone.offsetAt(second) * 60_000 === wallTime ? second : Math.max(guess, second);
}
