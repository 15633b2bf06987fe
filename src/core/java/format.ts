import { JavaException } from './exceptions.js';
import { Decimal, isIntegral, isNumber, type JavaNumber, toBigInt, toDecimal } from './numbers.js';
import { printValue } from './print.js';
import { classNameOf } from './types.js';

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([tT][a-zA-Z]|[^]?)/g;

function wrongType(conversion: string, value: unknown): Error {
  return new JavaException(
    'java.util.IllegalFormatConversionException',
    `${conversion} != ${classNameOf(value)}`,
  );
}

function scientific(size: Decimal, precision: number): string {
  const { unscaled, scale } = size.rounded(precision + 1, 'HALF_UP');
  const digits = unscaled.toString();
  const exponent = unscaled === 0n ? 0 : digits.length - 1 - scale;
  const fraction = precision > 0 ? `.${digits.slice(1).padEnd(precision, '0')}` : '';
  return `${digits[0]}${fraction}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

export function groupDigits(digits: string, separator = ',', size = 3): string {
  const groups: string[] = [];
  for (let end = digits.length; end > 0; end -= size)
    groups.push(digits.slice(Math.max(0, end - size), end));
  return groups.reverse().join(separator);
}

function formatNumber(
  value: JavaNumber,
  conversion: string,
  flags: string,
  width: number,
  precision = 6,
): string {
  if (isIntegral(value) === 'fe'.includes(conversion)) throw wrongType(conversion, value);
  if (conversion === 'x' || conversion === 'o') {
    const whole = toBigInt(value);
    const unsigned =
      whole < 0n
        ? BigInt.asUintN(classNameOf(value) === 'java.lang.Integer' ? 32 : 64, whole)
        : whole;
    const prefix = flags.includes('#') ? (conversion === 'x' ? '0x' : '0') : '';
    return (
      prefix +
      unsigned
        .toString(conversion === 'x' ? 16 : 8)
        .padStart(flags.includes('0') ? width - prefix.length : 0, '0')
    );
  }
  if (!isIntegral(value) && !(value instanceof Decimal) && !Number.isFinite(Number(value)))
    return printValue(value);
  const size = toDecimal(value).abs();
  let digits =
    conversion === 'e'
      ? scientific(size, precision)
      : size.withScale(conversion === 'd' ? 0 : precision, 'HALF_UP').toPlainString();
  if (flags.includes(',')) digits = digits.replace(/^\d+/, (whole) => groupDigits(whole));
  const negative = Number(value) < 0 || Object.is(Number(value), -0);
  const [before, after] = negative
    ? flags.includes('(')
      ? ['(', ')']
      : ['-', '']
    : [/[+ ]/.exec(flags)?.[0] ?? '', ''];
  return before + (digits + after).padStart(flags.includes('0') ? width - before.length : 0, '0');
}

/** Java's `String.format`, in English. It has the `%t` conversions for dates only with `printTime`. */
export function formatText(
  template: string,
  values: readonly unknown[],
  print: (value: unknown) => string = printValue,
  printTime?: (value: unknown, letter: string) => string,
  localize = (number: string): string => number,
): string {
  let next = 0;
  let index = -1;
  const convert = (all: string, ...parts: (string | undefined)[]): string => {
    const [position, flags = '', widthText, precisionText, letters = ''] = parts;
    const letter = letters.charAt(0);
    const isTime = printTime !== undefined && letters.length > 1;
    if (letter === 'n' || letter === '%') return letter === 'n' ? '\n' : '%';
    if (!isTime && !/[sSbBcCdxXofeE]/.test(letter))
      throw new JavaException(
        'java.util.UnknownFormatConversionException',
        `Conversion = '${letter}'`,
      );
    if (!flags.includes('<')) index = position === undefined ? next++ : Number(position) - 1;
    if (index >= values.length)
      throw new JavaException(
        'java.util.MissingFormatArgumentException',
        `Format specifier '${all}'`,
      );
    const value = values[index] ?? null;
    const conversion = letter.toLowerCase();
    const width = Number(widthText ?? 0);
    const precision = precisionText === undefined ? undefined : Number(precisionText);
    let text: string;
    if (conversion === 'b') text = String(value !== null && value !== false);
    else if (conversion === 's' || value === null) text = print(value).slice(0, precision);
    else if (isTime) text = printTime(value, letters.charAt(1));
    else if (conversion === 'c' && typeof value !== 'string')
      text = isNumber(value) ? String.fromCodePoint(Number(value)) : print(value);
    else if (isNumber(value))
      text = localize(formatNumber(value, conversion, flags, width, precision));
    else throw wrongType(conversion, value);
    if (letter !== conversion) text = text.toUpperCase();
    return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
  };
  return template.replace(SPECIFIER, convert);
}
