import { isIntegral } from '../../../core/java/numbers.js';
import { timeZoneOf } from '../../../core/java/time-zones.js';
import { isInt } from '../runtime/number-types.js';
import { failure, typeNameOf } from '../runtime/values.js';
import { Calendar } from './calendar.js';
import { Formatter } from './formatter.js';
import { fromMoment, Temporal, toMillis, toNanos } from './temporal.js';

const PATTERNS: Record<string, string | undefined> = {
  H: 'HH',
  I: 'hh',
  k: 'H',
  l: 'h',
  M: 'mm',
  S: 'ss',
  L: 'SSS',
  N: 'SSSSSSSSS',
  p: 'a',
  z: 'Z',
  Z: 'z',
  B: 'MMMM',
  b: 'MMM',
  h: 'MMM',
  A: 'EEEE',
  a: 'EEE',
  Y: 'yyyy',
  y: 'yy',
  j: 'DDD',
  m: 'MM',
  d: 'dd',
  e: 'd',
  R: 'HH:mm',
  T: 'HH:mm:ss',
  r: 'hh:mm:ss a',
  D: 'MM/dd/yy',
  F: 'yyyy-MM-dd',
  c: 'EEE MMM dd HH:mm:ss z yyyy',
};

function asTemporal(value: unknown): unknown {
  if (value instanceof Calendar) return value.zoned;
  const isMillis = value instanceof Date || (isIntegral(value) && !isInt(value));
  return isMillis ? fromMoment('ZonedDateTime', toNanos(Number(value)), timeZoneOf().id) : value;
}

/** One `%t` conversion of `String.format`. */
export function formatTime(given: unknown, letter: string): string {
  const [value, pattern] = [asTemporal(given), PATTERNS[letter]];
  if (pattern === undefined && !'sQ'.includes(letter))
    throw failure('java.util.UnknownFormatConversionException', `Conversion = 't${letter}'`);
  if (value instanceof Temporal && pattern !== undefined) {
    const formatter = new Formatter(pattern);
    if (formatter.suits(value))
      return letter === 'p' ? formatter.format(value).toLowerCase() : formatter.format(value);
  } else if (value instanceof Temporal && !value.type.startsWith('Local'))
    return `${Math.trunc(toMillis(value.moment) / (letter === 's' ? 1000 : 1))}`;
  throw failure('java.util.IllegalFormatConversionException', `${letter} != ${typeNameOf(given)}`);
}
