import { JavaException } from './exceptions.js';
import { printOffset, type TimeZone } from './time-zones.js';

export const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
export const DAY = 86_400_000;

/** A run of one pattern letter, such as `yyyy`, or literal text. */
export type PatternPart = string | { readonly letter: string; readonly count: number };

export function splitPattern(pattern: string, letters: string): PatternPart[] {
  const fail = (message: string): never => {
    throw new JavaException(
      'java.lang.IllegalArgumentException',
      `${message} in the date pattern ${pattern}`,
    );
  };
  const parts = pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|[^a-zA-Z']+|'/g);
  return Array.from(parts, ([text, letter, quoted]) => {
    if (quoted !== undefined) return quoted === '' ? "'" : quoted.replaceAll("''", "'");
    if (letter === undefined) return text === "'" ? fail('Unterminated quote') : text;
    return letters.includes(letter)
      ? { letter, count: text.length }
      : fail(`Illegal pattern character '${letter}'`);
  });
}

export function utcDay(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day);
}

const dayOfYear = (wall: Date): number =>
  Math.floor((wall.getTime() - utcDay(wall.getUTCFullYear(), 0, 1)) / DAY) + 1;

// Weeks run from Sunday, and the first is the one with 1 January, as in Java's English locale.
const endOfWeek = (wall: Date): Date => new Date(wall.getTime() + (6 - wall.getUTCDay()) * DAY);

const NUMBERS: Record<string, (wall: Date) => number> = {
  y: (wall) => wall.getUTCFullYear(),
  Y: (wall) => endOfWeek(wall).getUTCFullYear(),
  M: (wall) => wall.getUTCMonth() + 1,
  L: (wall) => wall.getUTCMonth() + 1,
  w: (wall) => Math.ceil(dayOfYear(endOfWeek(wall)) / 7),
  W: (wall) => Math.ceil((wall.getUTCDate() + 6 - wall.getUTCDay()) / 7),
  D: dayOfYear,
  d: (wall) => wall.getUTCDate(),
  F: (wall) => Math.ceil(wall.getUTCDate() / 7),
  u: (wall) => wall.getUTCDay() || 7,
  H: (wall) => wall.getUTCHours(),
  k: (wall) => wall.getUTCHours() || 24,
  K: (wall) => wall.getUTCHours() % 12,
  h: (wall) => wall.getUTCHours() % 12 || 12,
  m: (wall) => wall.getUTCMinutes(),
  s: (wall) => wall.getUTCSeconds(),
  S: (wall) => wall.getUTCMilliseconds(),
};

/** `wall` holds the zone's clock time in its UTC fields; `offset` is in minutes. */
export type FieldPrinter = (wall: Date, offset: number, zone: TimeZone) => string;

export function fieldPrinter(part: PatternPart): FieldPrinter {
  if (typeof part === 'string') return () => part;
  const { letter, count } = part;
  const named = (name = ''): string => (count > 3 ? name : name.slice(0, 3));
  if ('ML'.includes(letter) && count > 2) return (wall) => named(MONTHS[wall.getUTCMonth()]);
  const read = NUMBERS[letter];
  if (read && 'yY'.includes(letter) && count === 2)
    return (wall) => String(read(wall) % 100).padStart(2, '0');
  if (read) return (wall) => String(read(wall)).padStart(count, '0');
  switch (letter) {
    case 'E':
      return (wall) => named(WEEKDAYS[wall.getUTCDay()]);
    case 'a':
      return (wall) => (wall.getUTCHours() < 12 ? 'AM' : 'PM');
    case 'G':
      return (wall) => (wall.getUTCFullYear() > 0 ? 'AD' : 'BC');
    case 'z':
      return (wall, offset, zone) =>
        zone.nameAt(wall.getTime() - offset * 60_000, count > 3 ? 'long' : 'short');
    case 'Z':
      return (_, offset) => printOffset(offset, '');
    default:
      return (_, offset) =>
        offset === 0
          ? 'Z'
          : printOffset(offset, count > 2 ? ':' : '').slice(0, count === 1 ? 3 : 6);
  }
}
