import { boundedCache } from '../../../core/java/bounded-cache.js';
import {
  MONTHS,
  type PatternPart,
  splitPattern,
  utcDay,
  WEEKDAYS,
} from '../../../core/java/date-fields.js';
import { dateFormat } from '../../../core/java/dates.js';
import { momentOf, parseOffset, type TimeZone, timeZoneOf } from '../../../core/java/time-zones.js';
import { differs } from '../runtime/run.js';
import { checkZoneName } from './zone-names.js';

/* SimpleDateFormat. Scripts try patterns until one fits, so what Java rejects matters as much as what it reads. */

export interface SimpleFormat {
  pattern: string;
  zone?: string;
  isStrict?: boolean;
  /** Java's format goes over to a zone whose name it has read. */
  hasReadZone?: boolean;
}

type Field = Exclude<PatternPart, string>;
type Fields = Partial<Record<string, number>>;
type Reading = readonly [value: number, length: number] | undefined;

const FIRST_ZONED_DAY = Date.UTC(1900, 0);

interface Layout {
  readonly parts: PatternPart[];
  /** Whether it places the day by its week, or in two ways. */
  readonly isIntricate: boolean;
  readonly namesZone: boolean;
}

const layouts = boundedCache<Layout>();

const layoutOf = (pattern: string): Layout =>
  layouts(pattern, () => {
    const parts = splitPattern(pattern, 'GyYMLwWDdFEuaHkKhmsSzZX');
    const letters = parts.map((part) => (typeof part === 'string' ? '' : part.letter)).join('');
    const isIntricate = /[GYwWFu]|D.*[dML]|d.*D|^[^d]*E[^d]*$/.test(letters);
    return { parts, isIntricate, namesZone: letters.includes('z') };
  });

const isNumeric = (part: PatternPart | undefined): boolean =>
  typeof part === 'object' &&
  ('ML'.includes(part.letter) ? part.count < 3 : !'EaGzZX'.includes(part.letter));

function readName(text: string, names: readonly string[]): Reading {
  const all = [...names, ...names.map((name) => name.slice(0, 3))];
  const at = all.findIndex(
    (name) => text.slice(0, name.length).toLowerCase() === name.toLowerCase(),
  );
  return at < 0 ? undefined : [at % names.length, (all[at] as string).length];
}

const ISO_OFFSETS = [/^(Z|[+-]\d\d)/, /^(Z|[+-]\d{4})/, /^(Z|[+-]\d\d:\d\d)/];
const GENERAL_OFFSET = /^([+-]\d{4}|GMT[+-]\d\d?:\d\d|GMT(?![+-])|UTC)/i;

function readZone(text: string, { letter, count }: Field): Reading {
  const written = (letter === 'X' ? ISO_OFFSETS[count - 1] : GENERAL_OFFSET)?.exec(text)?.[0];
  if (written) {
    const offset = parseOffset(written.toUpperCase());
    return offset === undefined ? undefined : [offset, written.length];
  }
  const name = letter === 'X' ? undefined : /^(?!GMT)[A-Z]{3,4}/.exec(text)?.[0];
  if (name === undefined) return undefined;
  if (!/^([ECMP][SD]T|[WCE]ES?T|JST|SGT|AE[SD]T)$/.test(name))
    differs('Java may read this name of a time zone otherwise.', name);
  return [dateFormat('z').parse(name).getTime() / -60_000, name.length];
}

function readNumber(text: string, { letter, count }: Field): Reading {
  const digits = /^-?\d+/.exec(text)?.[0];
  if (digits === undefined) return undefined;
  const isShortYear = letter === 'y' && count <= 2 && /^\d\d$/.test(digits);
  const value = isShortYear
    ? dateFormat('yy', 'UTC').parse(digits).getUTCFullYear()
    : Number(digits) | 0;
  return ['ML'.includes(letter) ? value - 1 : value, digits.length];
}

function readField(text: string, field: Field): Reading {
  if (isNumeric(field)) return readNumber(text, field);
  if ('zZX'.includes(field.letter)) return readZone(text, field);
  return readName(text, { E: WEEKDAYS, a: ['AM', 'PM'] }[field.letter] ?? MONTHS);
}

function read(text: string, parts: PatternPart[]): Fields | undefined {
  const fields: Fields = {};
  let at = 0;
  for (const [index, part] of parts.entries()) {
    if (typeof part === 'string') {
      if (!text.startsWith(part, at)) return undefined;
      at += part.length;
      continue;
    }
    // Only a number that another follows at once keeps to its width.
    const end = isNumeric(part) && isNumeric(parts[index + 1]) ? at + part.count : text.length;
    const skipsBlanks = isNumeric(part) || 'zZX'.includes(part.letter);
    while (skipsBlanks && (text[at] === ' ' || text[at] === '\t')) at++;
    const reading = end > text.length ? undefined : readField(text.slice(at, end), part);
    if (!reading) return undefined;
    fields[part.letter.replace(/[zX]/, 'Z').replace('L', 'M')] = reading[0];
    at += reading[1];
  }
  return fields;
}

export function dateMomentOf(wall: number, zone: TimeZone): number {
  const time = momentOf(wall, zone);
  if (time < FIRST_ZONED_DAY && zone.offsetAt(time) % 30 !== 0)
    differs(
      "In Groovy, a Date before 1900 has its zone's offset of today. Here it has local mean time.",
    );
  return time;
}

function resolve(fields: Fields, { zone, isStrict }: SimpleFormat): Date | undefined {
  const { y = 1970, M = 0, d, D, H, k, h, K, a, m = 0, s = 0, S = 0, Z } = fields;
  const hour = H ?? (k === 24 ? 0 : k) ?? (h === 12 ? 0 : (h ?? K ?? 0)) + 12 * (a ?? 0);
  const day = D === undefined ? utcDay(y, M, d ?? 1) : utcDay(y, 0, D);
  const wall = day + ((hour * 60 + m) * 60 + s) * 1000 + S;
  if (Number.isNaN(new Date(wall).getTime())) return undefined;
  const rules = timeZoneOf(zone);
  const time = Z === undefined ? dateMomentOf(wall, rules) : wall - Z * 60_000;
  if (!isStrict) return new Date(time);
  // Strictly, the date must show each field as it was read.
  const shown = new Date(time + (Z ?? rules.offsetAt(time)) * 60_000);
  const hours = shown.getUTCHours();
  const actual: Fields = {
    y: Math.max(1, shown.getUTCFullYear()),
    M: shown.getUTCMonth(),
    d: shown.getUTCDate(),
    H: hours,
    k: hours || 24,
    h: hours % 12 || 12,
    K: hours % 12,
    a: Number(hours >= 12),
    m: shown.getUTCMinutes(),
    s: shown.getUTCSeconds(),
    S: shown.getUTCMilliseconds(),
    E: shown.getUTCDay(),
  };
  const agrees = Object.entries(fields).every(([name, value]) => (actual[name] ?? value) === value);
  return agrees && shown.getTime() === wall ? new Date(time) : undefined;
}

const FIRST_GREGORIAN_DAY = Date.UTC(1582, 9, 15);

function checkCalendar(date: Date): Date {
  if (date.getTime() < FIRST_GREGORIAN_DAY)
    differs(
      'In Groovy, a Date before 1582, such as 00000000, follows the Julian calendar. Here it does not.',
    );
  return date;
}

const parseLoosely = ({ pattern, zone, isStrict }: SimpleFormat, text: string): Date =>
  dateFormat(pattern, zone)[isStrict ? 'parse' : 'parseLeniently'](text);

export function parseDate(format: SimpleFormat, text: string): Date {
  const { parts, isIntricate } = layoutOf(format.pattern);
  if (isIntricate) {
    differs(
      'Java reads a date by its week or era otherwise. For the year write yyyy, not YYYY.',
      format.pattern,
    );
    return parseLoosely(format, text);
  }
  const fields = read(text, parts);
  const date = fields && resolve(fields, format);
  format.hasReadZone ||= fields?.Z !== undefined && /\b(?!GMT)[A-Z]{2,3}[TC]\b/.test(text);
  if (date) return checkCalendar(date);
  const tolerated = parseLoosely(format, text);
  differs(
    'In Groovy, this date does not fit its pattern, and fails. It works only here.',
    format.pattern,
  );
  return tolerated;
}

export function formatDate(
  { pattern, zone, hasReadZone }: SimpleFormat,
  date: Date | number,
): string {
  if (hasReadZone)
    differs('In Groovy, a format writes in the zone whose name it last read. Set its timeZone.');
  if (layoutOf(pattern).namesZone) checkZoneName(zone);
  return dateFormat(pattern, zone).format(date);
}
