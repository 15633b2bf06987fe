import { MONTHS, type PatternPart, utcDay, WEEKDAYS } from './date-fields.js';
import { momentOf, parseOffset, type TimeZone } from './time-zones.js';

const ZONE_HOURS = new Map(
  Object.entries({
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    CEST: 2,
    EET: 2,
    EEST: 3,
    IST: 5.5,
    SGT: 8,
    JST: 9,
    AEST: 10,
    AEDT: 11,
    EST: -5,
    EDT: -4,
    CST: -6,
    CDT: -5,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
  }),
);
const RANGES: Record<string, readonly [number, number]> = {
  M: [1, 12],
  H: [0, 23],
  k: [1, 24],
  K: [0, 11],
  h: [1, 12],
  m: [0, 59],
  s: [0, 59],
  S: [0, 999],
  y: [1, 9999],
};

const namesPattern = (names: string[]): string =>
  [...names, ...names.map((name) => name.slice(0, 3))].join('|');
const indexOfName = (names: string[], text: string): number =>
  names.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase()));

function isNumeric(part: PatternPart | undefined): boolean {
  if (typeof part !== 'object') return false;
  return 'ML'.includes(part.letter) ? part.count < 3 : !'EaGzZX'.includes(part.letter);
}

function sourceOf(part: PatternPart, next: PatternPart | undefined): string {
  if (typeof part === 'string') return `(${part.replace(/[^\w\s]/g, '\\$&')})`;
  if (isNumeric(part)) return isNumeric(next) ? `(\\d{${part.count}})` : ' *(\\d{1,9})';
  if ('ML'.includes(part.letter)) return `(${namesPattern(MONTHS)})`;
  if (part.letter === 'E') return `(${namesPattern(WEEKDAYS)})`;
  if (part.letter === 'a') return '(AM|PM)';
  return part.letter === 'G' ? '(AD)' : '((?:GMT|UTC)?[+-]\\d\\d?(?::?\\d\\d)?|[A-Z]{1,4})';
}

// Two digits name a year from 80 years ago to 20 years ahead.
function fullYear(twoDigits: number): number {
  const earliest = new Date(Date.now()).getUTCFullYear() - 80;
  return earliest + ((((twoDigits - earliest) % 100) + 100) % 100);
}

function readField(
  part: Exclude<PatternPart, string>,
  text: string,
): [field: string, value: number] {
  const { letter, count } = part;
  if ('yY'.includes(letter))
    return ['y', count <= 2 && text.length === 2 ? fullYear(Number(text)) : Number(text)];
  if ('ML'.includes(letter)) return ['M', count > 2 ? indexOfName(MONTHS, text) + 1 : Number(text)];
  if ('zZX'.includes(letter)) return ['Z', parseOffset(text) ?? (ZONE_HOURS.get(text) ?? NaN) * 60];
  if (letter === 'E') return ['E', indexOfName(WEEKDAYS, text)];
  if (letter === 'a') return ['a', text.toUpperCase() === 'PM' ? 12 : 0];
  return [letter, letter === 'G' ? 0 : Number(text)];
}

export interface ParsedDate {
  readonly time: number;
  /** The offset that the text gave, in minutes. */
  readonly offset: number | undefined;
}

/** Lenient, as Java is by default, lets 30 February roll over and ignores text after the date. */
export function dateParser(
  parts: readonly PatternPart[],
  zone: TimeZone,
  lenient: boolean,
): (text: string) => ParsedDate | undefined {
  const source = parts.map((part, index) => sourceOf(part, parts[index + 1])).join('');
  const regex = new RegExp(`^${source}${lenient ? '' : '$'}`, 'i');
  return (text) => {
    const match = regex.exec(text);
    if (!match) return undefined;
    const fields: Record<string, number> = {};
    for (const [index, part] of parts.entries()) {
      if (typeof part === 'string') continue;
      const [field, value] = readField(part, match[index + 1] as string);
      const [least, most] = (lenient ? undefined : RANGES[field]) ?? [-Infinity, Infinity];
      if (!(value >= least && value <= most)) return undefined;
      fields[field] = value;
    }
    const { y = 1970, M = 1, d, D, H, k, h, K, a = 0, m = 0, s = 0, S = 0, E, Z } = fields;
    const day = new Date(
      d === undefined && D !== undefined ? utcDay(y, 0, D) : utcDay(y, M - 1, d ?? 1),
    );
    const exists = day.getUTCFullYear() === y && (d === undefined || day.getUTCDate() === d);
    const weekdayAgrees = E === undefined || d === undefined || day.getUTCDay() === E;
    if (!lenient && !(exists && weekdayAgrees)) return undefined;
    const hour = H ?? (k === undefined ? (h === 12 ? 0 : (h ?? K ?? 0)) + a : k % 24);
    const wall = day.getTime() + ((hour * 60 + m) * 60 + s) * 1000 + S;
    if (Number.isNaN(wall)) return undefined;
    return { time: Z === undefined ? momentOf(wall, zone) : wall - Z * 60_000, offset: Z };
  };
}
