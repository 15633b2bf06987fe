import { fieldPrinter } from '../../../core/java/date-fields.js';
import { printOffset, timeZoneOf } from '../../../core/java/time-zones.js';
import { failure, GroovyObject, ScriptRefusal } from '../runtime/values.js';
import { fromMoment, isOffsetId, offsetId, type Temporal, unsupportedPart } from './temporal.js';
import { checkZoneName } from './zone-names.js';

/** A run of one pattern letter, or with no letter literal text. */
export interface Part {
  readonly letter: string;
  readonly text: string;
}

export interface Section {
  readonly isOptional: boolean;
  readonly parts: Part[];
}

const RUNS =
  /^(y+|u+|Y+|M{1,4}|QQ?|ww?|dd?|D{1,3}|E{1,4}|a|HH?|hh?|kk?|KK?|mm?|ss?|S{1,9}|[XxZ]{1,3}|z{1,4}|VV)$/;

/** The ISO formats have letters of their own: f for any fraction, o for an offset, g for GMT or one, r for any region. */
function sectionsOf(pattern: string, isIso: boolean): Section[] {
  const sections: Section[] = [{ isOptional: false, parts: [] }];
  for (const [text, letter, quoted] of pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|[^]/g)) {
    const { isOptional, parts } = sections.at(-1) as Section;
    if (text === (isOptional ? ']' : '[')) sections.push({ isOptional: !isOptional, parts: [] });
    else if (quoted !== undefined)
      parts.push({ letter: '', text: quoted.replaceAll("''", "'") || "'" });
    else if (/^(['\]{}#]|[bCfIijJloPrRtTU]+)$/.test(text) && !isIso)
      throw failure('IllegalArgumentException', `Unexpected ${text} in the pattern ${pattern}`);
    else if (text === '[' || (letter && !isIso && !RUNS.test(text)))
      throw new ScriptRefusal(`${text} is not supported in the date pattern ${pattern}`);
    else parts.push({ letter: letter ?? '', text });
  }
  return sections;
}

function has(value: Temporal, { letter }: Part): boolean {
  if (letter === '' || (letter === 'S' && value.type === 'Instant')) return true;
  if ('zV'.includes(letter)) return value.type === 'ZonedDateTime';
  if ('XxZogr'.includes(letter)) return value.hasOffset;
  return 'aHhkKmsSf'.includes(letter) ? value.hasTime : value.hasDate;
}

const FIELD_NAMES: Record<string, string | undefined> = {
  y: 'YearOfEra',
  u: 'Year',
  M: 'MonthOfYear',
  d: 'DayOfMonth',
  H: 'HourOfDay',
  h: 'ClockHourOfAmPm',
  X: 'OffsetSeconds',
  Z: 'OffsetSeconds',
  o: 'OffsetSeconds',
};

function printPart(value: Temporal, part: Part): string {
  const { letter, text } = part;
  if (!has(value, part))
    throw unsupportedPart(
      `field: ${FIELD_NAMES[letter] ?? `a ${value.type} has nothing for ${text}`}`,
    );
  const { offset, zone } = value;
  const digits = String(value.nano).padStart(9, '0');
  switch (letter) {
    case '':
      return text;
    case 'S':
      return digits.slice(0, text.length);
    case 'f':
      return `.${digits}`.replace(/\.?0+$/, '');
    case 'o':
      return offsetId(offset);
    case 'g':
      return offset === 0 ? 'GMT' : printOffset(offset, '');
    case 'Q':
      return `${Math.floor(value.wall.getUTCMonth() / 3) + 1}`.padStart(text.length, '0');
    case 'V':
      return zone;
    case 'r':
      return isOffsetId(zone) ? '' : `[${zone}]`;
    case 'X':
    case 'x': {
      const written = printOffset(offset, text.length > 2 ? ':' : '');
      if (letter === 'X' && offset === 0) return 'Z';
      return text.length === 1 ? written.replace(/00$/, '') : written;
    }
    default: {
      if (letter === 'z' && isOffsetId(zone)) return zone;
      if (letter === 'z') checkZoneName(zone);
      const print = fieldPrinter({ letter: letter === 'u' ? 'y' : letter, count: text.length });
      return print(value.wall, offset, timeZoneOf(zone));
    }
  }
}

/** java.time's DateTimeFormatter, in English. */
export class Formatter extends GroovyObject {
  readonly kind = 'formatter';
  readonly javaClassName = 'java.time.format.DateTimeFormatter';
  readonly sections: readonly Section[];

  constructor(
    readonly pattern: string,
    readonly style: 'pattern' | 'iso' | 'instant' = 'pattern',
    readonly zone?: string,
  ) {
    super();
    this.sections = sectionsOf(pattern, style !== 'pattern');
  }

  /** Whether the value has every field that the pattern needs. */
  suits(value: Temporal): boolean {
    return this.sections.every(
      ({ isOptional, parts }) => isOptional || parts.every((part) => has(value, part)),
    );
  }

  format(given: Temporal): string {
    const isMoment = given.hasOffset || given.type === 'Instant';
    if (this.style === 'instant') {
      if (!isMoment) throw unsupportedPart('field: InstantSeconds');
      return fromMoment('Instant', given.moment).toString();
    }
    const value =
      this.zone && isMoment ? fromMoment('ZonedDateTime', given.moment, this.zone) : given;
    return this.sections
      .filter(({ isOptional, parts }) => !isOptional || parts.every((part) => has(value, part)))
      .flatMap(({ parts }) => parts.map((part) => printPart(value, part)))
      .join('');
  }
}

const [DATE, TIME] = ['uuuu-MM-dd', 'HH:mm[:ssf]'];
const iso = (pattern: string): Formatter => new Formatter(pattern, 'iso');

export const ISO_FORMATTERS = {
  BASIC_ISO_DATE: iso('uuuuMMdd[XX]'),
  ISO_LOCAL_DATE: iso(DATE),
  ISO_DATE: iso(`${DATE}[XXX]`),
  ISO_LOCAL_TIME: iso(TIME),
  ISO_TIME: iso(`${TIME}[XXX]`),
  ISO_LOCAL_DATE_TIME: iso(`${DATE}'T'${TIME}`),
  ISO_DATE_TIME: iso(`${DATE}'T'${TIME}[XXXr]`),
  ISO_OFFSET_DATE_TIME: iso(`${DATE}'T'${TIME}o`),
  ISO_ZONED_DATE_TIME: iso(`${DATE}'T'${TIME}or`),
  RFC_1123_DATE_TIME: iso('[EEE, ]d MMM uuuu HH:mm[:ss] g'),
  ISO_INSTANT: new Formatter(`${DATE}'T'HH:mm:ssfXXX`, 'instant'),
};
