import { DAY, MONTHS, utcDay, WEEKDAYS } from '../../core/java/date-fields.js';
import { queryError } from './fontoxpath.js';
import { formatInteger } from './format-integer.js';

const LEXICAL =
  /^(?:(-?\d{4,})-(\d\d)-(\d\d))?T?(?:(\d\d):(\d\d):(\d\d)(?:\.(\d+))?)?(Z|[+-]\d\d:\d\d)?$/;
const MARKER = /^([YMDdFWwHhPmsfZzCE])([^]*?)([atco])?(?:,(\*|\d+)(?:-(\*|\d+))?)?$/;
const USUAL: Readonly<Record<string, string>> = {
  F: 'Nn',
  P: 'n',
  C: 'n',
  E: 'n',
  m: '01',
  s: '01',
  Z: '01:01',
  z: '01:01',
};

interface Marker {
  readonly letter: string;
  readonly form: string;
  readonly modifier: string | undefined;
  readonly least: number | undefined;
  readonly most: number | undefined;
}

function markerOf(written: string): Marker {
  const [, letter, form, modifier, least, most] = MARKER.exec(written.replace(/\s/g, '')) ?? [];
  if (letter === undefined)
    throw queryError('FOFD1340', `[${written}] is no part of a date or time`);
  const width = (given = '*'): number | undefined =>
    given === '*' ? undefined : Math.min(Number(given), 100);
  return {
    letter,
    form: form || (USUAL[letter] ?? '1'),
    modifier,
    least: width(least),
    most: width(most),
  };
}

function dateFields(year: number, month: number, day: number): Record<string, number> {
  const time = utcDay(year, month - 1, day);
  const weekday = new Date(time).getUTCDay() || 7;
  // A week belongs to the year and month of its Thursday.
  const thursday = new Date(time + (4 - weekday) * DAY);
  const dayOfYear = (moment: Date): number =>
    (moment.getTime() - utcDay(moment.getUTCFullYear(), 0, 1)) / DAY + 1;
  const [W, w] = [dayOfYear(thursday), thursday.getUTCDate()].map((days) =>
    Math.ceil(days / 7),
  ) as [number, number];
  return {
    Y: Math.abs(year),
    M: month,
    D: day,
    d: dayOfYear(new Date(time)),
    F: weekday,
    W,
    w,
    E: year,
  };
}

function nameOf(letter: string, value: number): string | undefined {
  if (letter === 'M') return MONTHS[value - 1];
  if (letter === 'F') return WEEKDAYS[value % 7];
  if (letter === 'P') return value < 12 ? 'Am' : 'Pm';
  return letter === 'E' ? (value > 0 ? 'AD' : 'BC') : undefined;
}

function printName(name: string, { form, least = 0, most }: Marker): string {
  const cased = form === 'N' ? name.toUpperCase() : form === 'n' ? name.toLowerCase() : name;
  return cased.slice(0, most).padEnd(least);
}

function printNumber(value: number, marker: Marker): string {
  const { letter, modifier, least = 0, most } = marker;
  const form = /^n|^N/.test(marker.form) ? '1' : marker.form;
  const ordinal = modifier === 'o' ? ';o' : '';
  if (!/^[#\d]*\d$/.test(form)) return formatInteger(value, form + ordinal).padEnd(least);
  const kept =
    letter === 'Y'
      ? (most ?? (form.length > 1 ? Math.max(form.length, least) : undefined))
      : undefined;
  const shown = kept === undefined ? value : value % 10 ** kept;
  const width = Math.max(least, form.replaceAll('#', '').length);
  return ordinal
    ? formatInteger(shown, '0'.repeat(width) + ordinal)
    : String(shown).padStart(width, '0');
}

function printFraction(digits: string, { form, least = 0, most }: Marker): string {
  const fewest = Math.max(least, form.replace(/\D/g, '').length);
  const kept =
    most === undefined
      ? form.length > 1 && least === 0
        ? form.length
        : undefined
      : Math.max(most, fewest);
  return digits.slice(0, kept).replace(/0+$/, '').padEnd(fewest, '0');
}

function printZone(zone: string | undefined, { letter, form, modifier }: Marker): string {
  if (zone === undefined) return '';
  const [sign = '', hours = '', minutes = ''] =
    zone === 'Z' ? ['+', '00', '00'] : [zone[0], ...zone.slice(1).split(':')];
  if (modifier === 't' && hours + minutes === '0000') return 'Z';
  const [, lead = '00', mark = '', rest = ''] = /^(\d+)(\D?)(\d*)$/.exec(form) ?? [
    form,
    '00',
    ':',
    '00',
  ];
  const isJoined = rest === '' && lead.length > 2;
  const hour = String(Number(hours)).padStart(isJoined ? lead.length - 2 : lead.length, '0');
  const tail = isJoined || rest ? mark + minutes : minutes === '00' ? '' : `:${minutes}`;
  return (letter === 'z' ? 'GMT' : '') + sign + hour + tail;
}

/** XPath's `format-date`, `format-time` and `format-dateTime`, in English, of a value as XML writes it. */
export function formatDate(lexical: string, picture: string): string {
  const [, year, month, day, hour, minute, second, fraction = '', zone] =
    LEXICAL.exec(lexical) ?? [];
  const H = Number(hour);
  const fields: Record<string, number> = {
    ...(year && dateFields(Number(year), Number(month), Number(day))),
    ...(hour && { H, h: H % 12 || 12, P: H, m: Number(minute), s: Number(second), f: 0 }),
  };
  return picture.replace(/\[\[|\]\]|\[([^\]]*)\]|[[\]]/g, (found, written?: string) => {
    if (found.length === 1)
      throw queryError('FOFD1340', `The picture has a lone ${found}. Write it twice`);
    if (written === undefined) return found.charAt(0);
    const marker = markerOf(written);
    const { letter } = marker;
    if (letter === 'Z' || letter === 'z') return printZone(zone, marker);
    if (letter === 'C') return 'Gregorian';
    const value = fields[letter];
    if (value === undefined) throw queryError('FOFD1350', `This value has no [${letter}]`);
    if (letter === 'f') return printFraction(fraction, marker);
    const name =
      /^(N|n|Nn)$/.test(marker.form) || 'PE'.includes(letter) ? nameOf(letter, value) : undefined;
    return name === undefined
      ? printNumber(value, marker)
      : letter === 'E'
        ? name
        : printName(name, marker);
  });
}
