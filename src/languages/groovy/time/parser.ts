import { MONTHS, WEEKDAYS } from '../../../core/java/date-fields.js';
import { JavaException } from '../../../core/java/exceptions.js';
import { parseOffset } from '../../../core/java/time-zones.js';
import { failure, ScriptRefusal } from '../runtime/values.js';
import type { Formatter, Part } from './formatter.js';
import {
  checkedOffset,
  fromLocal,
  fromMoment,
  localOf,
  MINUTE,
  offsetId,
  type Temporal,
  type TemporalType,
  toNanos,
} from './temporal.js';

/** The text that each letter matched. */
type Fields = Partial<Record<string, string>>;

const REGION = '[A-Za-z][\\w/+-]*';
const namesOf = (names: string[], count: number): string =>
  names.map((name) => (count > 3 ? name : name.slice(0, 3))).join('|');

function sourceOf({ letter, text }: Part, next: Part | undefined): string {
  const count = text.length;
  if (letter === '') return text.replace(/[^\w\s]/g, '\\$&');
  if ('YDzQwkK'.includes(letter))
    throw new ScriptRefusal(`${text} is not supported in a pattern that reads dates.`);
  if (letter === 'E') return namesOf(WEEKDAYS, count);
  if (letter === 'M' && count > 2) return namesOf(MONTHS, count);
  if ('XxZ'.includes(letter)) {
    const minutes = letter === 'Z' ? '\\d\\d' : ['(?:\\d\\d)?', '\\d\\d', ':\\d\\d'][count - 1];
    return `${letter === 'X' ? 'Z|' : ''}[+-]\\d\\d${minutes}`;
  }
  const fixed = {
    o: 'Z|[+-]\\d\\d(?::\\d\\d)?',
    g: 'GMT|[+-]\\d{4}',
    a: 'AM|PM',
    f: '(?:\\.\\d{0,9})?',
    r: `(?:\\[${REGION}\\])?`,
    V: REGION,
  }[letter];
  if (fixed) return fixed;
  if (letter === 'S' || (count > 1 && count !== 3)) return `\\d{${count}}`;
  // A number of any width leaves the next one its digits.
  return `\\d{${count},9}${next && /[yuMdHhmsS]/.test(next.letter) ? `(?=\\d{${next.text.length}})` : ''}`;
}

const unreadable = (text: string, reason: string): Error =>
  failure(
    'java.time.format.DateTimeParseException',
    `Text '${text.slice(0, 64)}${text.length > 64 ? '...' : ''}' could not be parsed${reason}`,
  );

/** Java gives a year all the digits that the numbers next to it leave, and fails there if they are too many. */
function isLongYear(rest: string, parts: Part[], style: Formatter['style']): boolean {
  const count = parts.findIndex(({ letter }) => !/[yuMdHhmsS]/.test(letter));
  const numbers = count < 0 ? parts : parts.slice(0, count);
  if (parts[0]?.text.length !== 4 || (style === 'iso' && numbers.length > 1)) return false;
  return `${rest} `.search(/\D/) > numbers.reduce((width, { text }) => width + text.length, 0);
}

const readers = new WeakMap<Part, RegExp>();

function read(text: string, { sections, style }: Formatter): Fields {
  let [fields, at]: [Fields, number] = [{}, 0];
  let longYearAt: number | undefined;
  const misfit = (reason: string, index: number): Error =>
    unreadable(text, longYearAt === undefined ? `${reason} ${index}` : ` at index ${longYearAt}`);
  for (const { isOptional, parts } of sections) {
    const found: Fields = {};
    let end = at;
    const fits = parts.every((part, index) => {
      const regex =
        readers.get(part) ??
        new RegExp(sourceOf(part, parts[index + 1]), style === 'pattern' ? 'y' : 'iy');
      readers.set(part, regex);
      regex.lastIndex = end;
      const match = regex.exec(text)?.[0];
      if (match === undefined) return false;
      const isYear = /[yu]/.test(part.letter);
      if (isYear && isLongYear(text.slice(end), parts.slice(index), style)) longYearAt ??= end;
      end += match.length;
      found[isYear ? 'y' : part.letter] = isYear && part.text.length === 2 ? `20${match}` : match;
      return true;
    });
    if (fits) [fields, at] = [{ ...fields, ...found }, end];
    else if (!isOptional) throw misfit(' at index', end);
  }
  if (at < text.length) throw misfit(', unparsed text found at index', at);
  return fields;
}

function resolve(type: TemporalType, fields: Fields, formatter: Formatter): Temporal {
  const invalid = (reason: string): Error => failure('java.time.DateTimeException', reason);
  const { y, M = '', d, E, H, h, a, m = 0, s = 0, S, f = '', r, V } = fields;
  if (Number(y) === 0 && formatter.pattern.includes('yyyy'))
    throw invalid('Invalid value for YearOfEra (valid values 1 - 999999999/1000000000): 0');
  if (Number(h) > 12) throw invalid(`Invalid value for ClockHourOfAmPm: ${h}`);
  const hour = H ?? (h && a ? (Number(h) % 12) + (a === 'PM' ? 12 : 0) : undefined);
  if (H && a && Number(H) >= 12 !== (a === 'PM')) throw invalid(`The hour ${H} is not ${a}`);
  const hasDate = y !== undefined && M !== '' && d !== undefined;
  const written = fields.X ?? fields.x ?? fields.Z ?? fields.o ?? fields.g?.replace(/GMT/i, 'Z');
  const offset =
    written === undefined ? undefined : checkedOffset(parseOffset(written.toUpperCase()), written);
  const region = r ? r.slice(1, -1) : (V ?? formatter.zone);
  const zone = offset === undefined ? region : offsetId(offset);
  const isLocal = type.startsWith('Local');
  if (
    (type !== 'LocalTime' && !hasDate) ||
    (type !== 'LocalDate' && hour === undefined) ||
    (!isLocal && zone === undefined) ||
    (type === 'OffsetDateTime' && offset === undefined) ||
    (formatter.style === 'instant' && type !== 'Instant')
  )
    throw invalid(`Unable to obtain ${type}: the pattern lacks some of its fields`);

  const month = /\d/.test(M) ? M : MONTHS.findIndex((name) => name.startsWith(M)) + 1;
  const nano = (S ?? f.slice(1)).padEnd(9, '0');
  const isDayEnd = formatter.style !== 'iso' && hour === '24' && !Number(`${m}${s}${nano}`);
  const numbers = [...(hasDate ? [y, month, d] : [1970, 1, 1]), isDayEnd ? 0 : (hour ?? 0)];
  const start = localOf([...numbers, m, s, nano].map(Number), formatter.style === 'pattern');
  const weekday = WEEKDAYS[fromLocal('LocalDate', start).wall.getUTCDay()];
  if (hasDate && E && !weekday?.startsWith(E)) throw invalid(`That day is a ${weekday}, not ${E}`);
  const local = start + toNanos(isDayEnd ? 24 * 60 * MINUTE : 0);
  if (isLocal || offset === undefined) return fromLocal(type, local, zone);
  const shown = type === 'ZonedDateTime' ? (region ?? zone) : zone;
  return fromMoment(type, local - toNanos(offset * MINUTE), shown);
}

/** `assumed` gives fields that the text need not have. */
export function parseTemporal(
  type: TemporalType,
  text: string,
  formatter: Formatter,
  assumed?: Fields,
): Temporal {
  const fields = { ...assumed, ...read(text, formatter) };
  try {
    return resolve(type, fields, formatter);
  } catch (error) {
    if (error instanceof JavaException && !(error instanceof ScriptRefusal))
      throw unreadable(text, formatter.style === 'instant' ? ' at index 0' : `: ${error.message}`);
    throw error;
  }
}
