import { toText } from '../../core/convert.js';
import { writeJson } from '../../core/java/json.js';
import { ignoringCase, isMap, mapPut, type PlainMap } from '../../core/java/maps.js';
import { Decimal, fromBigInt, type JavaNumber, toDouble } from '../../core/java/numbers.js';

const pad = (value: number, width = 2): string => String(value).padStart(width, '0');

const dayOf = (date: Date): string =>
  `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;

const timeOf = (date: Date): string =>
  `${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}`;

class SqlDate extends Date {
  readonly javaClassName = 'java.sql.Date';

  override toString(): string {
    return dayOf(this);
  }
}

/** Keeps the digits past the millisecond, so that a row can be found again by its time. */
class SqlTimestamp extends Date {
  readonly javaClassName = 'java.sql.Timestamp';

  constructor(
    time: number,
    private readonly fraction: string,
  ) {
    super(time);
  }

  override toString(): string {
    return `${dayOf(this)} ${timeOf(this)}.${this.fraction.replace(/0+$/, '') || '0'}`;
  }
}

/** A value such as a UUID: text to a route, but of its own type when it is bound again. */
export class SqlObject {
  constructor(
    private readonly text: string,
    readonly javaClassName: string,
  ) {}

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}

const MOMENT = /^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d:\d\d)(?:\.(\d+))?(?:([+-]\d\d)(:\d\d)?)?)?$/;

/** Without an offset it is local time, as in JDBC. What no Date can hold, such as `infinity`, stays text. */
export function readMoment(text: string): Date | string {
  const [, day, time, fraction = '', hours, minutes = ':00'] = MOMENT.exec(text) ?? [];
  const second = Date.parse(`${day}T${time ?? '00:00:00'}${hours ? hours + minutes : ''}`);
  if (day === undefined || Number.isNaN(second)) return text;
  if (time === undefined) return new SqlDate(second);
  return new SqlTimestamp(second + Number(fraction.padEnd(3, '0').slice(0, 3)), fraction);
}

/** In local time. */
export function writeMoment(date: Date): string {
  if (date instanceof SqlDate || date instanceof SqlTimestamp) return date.toString();
  return `${dayOf(date)} ${timeOf(date)}.${pad(date.getMilliseconds(), 3)}`;
}

export function offsetOf(date: Date): string {
  const minutes = Math.round(date.getTimezoneOffset());
  const size = Math.abs(minutes);
  return `${minutes > 0 ? '-' : '+'}${pad(Math.floor(size / 60))}:${pad(size % 60)}`;
}

export const readInteger = (text: string): JavaNumber =>
  text.length < 16 ? Number(text) : fromBigInt(BigInt(text));

export const readDecimal = (text: string): JavaNumber =>
  Decimal.parse(text) ?? toDouble(Number(text));

/** The text that is bound for a value with no SQL type of its own. Maps and lists go as JSON. */
export function writeOther(value: unknown): string {
  if (value instanceof Decimal) return value.toPlainString();
  return isMap(value) || Array.isArray(value) ? writeJson(value) : (toText(value) as string);
}

/** A map whose keys ignore letter case. */
export type Row = PlainMap;

/** Of columns with one name, the first counts. */
export function rowMaker(columns: readonly string[]): (values: readonly unknown[]) => Row {
  const keys = columns.map((name) => name.toLowerCase());
  const kept = [...keys.keys()].filter((at) => keys.indexOf(keys[at] as string) === at);
  return (values) => {
    const row: Row = {};
    for (const at of kept) mapPut(row, columns[at], values[at]);
    return ignoringCase(row);
  };
}
