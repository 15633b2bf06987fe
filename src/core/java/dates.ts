import { boundedCache } from './bounded-cache.js';
import { fieldPrinter, splitPattern } from './date-fields.js';
import { dateParser } from './date-parser.js';
import { JavaException } from './exceptions.js';
import { timeZoneOf } from './time-zones.js';

export interface DateFormat {
  readonly format: (date: Date | number) => string;
  /** The whole text must be a date that exists, or it throws a ParseException. */
  readonly parse: (text: string) => Date;
  /** As Java parses by default: fields roll over, and text after the date is ignored. */
  readonly parseLeniently: (text: string) => Date;
}

const formats = boundedCache<DateFormat>();

/** Java's SimpleDateFormat, in English. Throws at once if the pattern or zone is faulty. */
export function dateFormat(pattern: string, timeZone?: string): DateFormat {
  return formats(`${timeZone} ${pattern}`, () => {
    const parts = splitPattern(pattern, 'GyYMLwWDdFEuaHkKhmsSzZX');
    const printers = parts.map(fieldPrinter);
    const zone = timeZoneOf(timeZone);
    const parser = (lenient: boolean): DateFormat['parse'] => {
      let parse: ReturnType<typeof dateParser> | undefined;
      return (text) => {
        const parsed = (parse ??= dateParser(parts, zone, lenient))(text);
        if (parsed) return new Date(parsed.time);
        throw new JavaException('java.text.ParseException', `Unparseable date: "${text}"`);
      };
    };
    return {
      format(date) {
        const offset = zone.offsetAt(Number(date));
        const wall = new Date(Number(date) + offset * 60_000);
        let text = '';
        for (const print of printers) text += print(wall, offset, zone);
        return text;
      },
      parse: parser(false),
      parseLeniently: parser(true),
    };
  });
}
