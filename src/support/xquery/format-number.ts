import { boundedCache } from '../../core/java/bounded-cache.js';
import { Decimal, toDecimal } from '../../core/java/numbers.js';
import { queryError } from './fontoxpath.js';

const USUAL = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  'exponent-separator': 'e',
  'minus-sign': '-',
  percent: '%',
  'per-mille': '‰',
  'zero-digit': '0',
  digit: '#',
  'pattern-separator': ';',
  infinity: 'Infinity',
  NaN: 'NaN',
};

/** A decimal format, by the names of XSLT's attributes. */
export type Symbols = typeof USUAL;

const ACTIVE = [
  'decimal-separator',
  'grouping-separator',
  'exponent-separator',
  'percent',
  'per-mille',
  'digit',
] as const;
const SHAPE = /^([^0#.,]*)([#,]*[0,]*)(?:(\.)([0,]*[#,]*))?(?:e(0+))?([^0#.,]*)$/;

interface Picture {
  readonly prefix: string;
  readonly suffix: string;
  /** These two are in the usual symbols. */
  readonly whole: string;
  readonly fraction: string;
  readonly keepsPoint: boolean;
  /** The fewest digits of the exponent; 0 if there is none. */
  readonly exponent: number;
  /** 2 for a percentage. */
  readonly shift: number;
}

const pictures = boundedCache<readonly Picture[]>();
const mandatory = (part: string): number => part.replace(/\D/g, '').length;
const places = (part: string): number => part.replaceAll(',', '').length;
const zeroOf = (symbols: Symbols): number => symbols['zero-digit'].codePointAt(0) as number;

function shapeOf(character: string, symbols: Symbols): string {
  const digit = (character.codePointAt(0) as number) - zeroOf(symbols);
  const role = ACTIVE.find((name) => symbols[name] === character);
  return digit >= 0 && digit <= 9 ? '0' : role ? USUAL[role] : '_';
}

function parse(text: string, symbols: Symbols, isLikeJava: boolean): Picture[] {
  return text.split(symbols['pattern-separator']).map((part, index) => {
    const characters = Array.from(part);
    const shape = characters.map((one) => shapeOf(one, symbols)).join('');
    const [, before = '', units = '', point, rest = '', exponent = '', after = ''] =
      SHAPE.exec(shape) ?? [];
    const signs = (before + after).match(/[%‰]/g) ?? [];
    const isFaulty =
      index > 1 ||
      places(units + rest) === 0 ||
      /,,|,\.|\.,/.test(`${units}.${rest}`) ||
      signs.length > (exponent ? 0 : 1);
    if (isFaulty)
      throw queryError('FODF1310', `"${text}" is not a picture of a number, such as #,##0.00`);
    // Java reads #.## as 0.##, and .## as .0#.
    const needsZero = isLikeJava && point !== undefined && mandatory(units + rest) === 0;
    return {
      prefix: characters.slice(0, before.length).join(''),
      suffix: characters.slice(characters.length - after.length).join(''),
      whole: needsZero ? units.replace(/#$/, '0') : units,
      fraction: needsZero && units === '' ? rest.replace('#', '0') : rest,
      keepsPoint: isLikeJava && point !== undefined && rest === '',
      exponent: exponent.length,
      shift: signs[0] === '%' ? 2 : signs[0] ? 3 : 0,
    };
  });
}

/** How many digits stand before each separator. */
const separatorsIn = (part: string): number[] =>
  Array.from(part.matchAll(/,/g), ({ index }) => places(part.slice(0, index)));

const withSeparators = (digits: string, standsAt: (place: number) => boolean): string =>
  digits.replace(/\d/g, (digit, at: number) => (at > 0 && standsAt(at) ? `,${digit}` : digit));

function groupedWhole(digits: string, part: string, isLikeJava: boolean): string {
  const fromRight = separatorsIn(part).map((before) => places(part) - before);
  const size = fromRight.at(-1);
  if (size === undefined) return digits;
  // Separators at even intervals repeat to the left. Java knows only the last interval.
  const repeats =
    isLikeJava ||
    (fromRight.every((place, index) => place === size * (fromRight.length - index)) &&
      places(part) <= size * (fromRight.length + 1));
  return withSeparators(digits, (at) =>
    repeats ? (digits.length - at) % size === 0 : fromRight.includes(digits.length - at),
  );
}

function digitsOf(magnitude: number, picture: Picture, isLikeJava: boolean): string {
  const { whole, fraction, exponent, shift } = picture;
  let [leastWhole, leastFraction, mostFraction] = [
    mandatory(whole),
    mandatory(fraction),
    places(fraction),
  ];
  if (leastWhole === 0 && mostFraction === 0) {
    if (exponent > 0) leastFraction = mostFraction = 1;
    else leastWhole = 1;
  }
  if (exponent > 0 && leastWhole === 0 && whole.includes('#')) leastWhole = 1;
  if (leastWhole === 0 && leastFraction === 0) leastFraction = 1;

  const exact = isLikeJava
    ? javaDigitsOf(magnitude * 10 ** shift)
    : shifted(toDecimal(magnitude), shift);
  const mantissa =
    exponent > 0 &&
    exact.sign !== 0 &&
    exact.rounded(Math.max(mandatory(whole) + mostFraction, 1), 'HALF_EVEN');
  const power = mantissa ? mantissa.precision - mantissa.scale - mandatory(whole) : 0;
  const rounded = shifted(exact, -power).withScale(mostFraction, 'HALF_EVEN');
  const [units = '', rest = ''] = rounded.toPlainString().split('.');
  const decimals = rest.replace(/0+$/, '').padEnd(leastFraction, '0');
  const marks = separatorsIn(fraction);
  return (
    groupedWhole(units.replace(/^0+/, '').padStart(leastWhole, '0'), whole, isLikeJava) +
    (decimals || picture.keepsPoint
      ? `.${withSeparators(decimals, (at) => marks.includes(at))}`
      : '') +
    (exponent > 0
      ? `e${power < 0 ? '-' : ''}${String(Math.abs(power)).padStart(exponent, '0')}`
      : '')
  );
}

const shifted = ({ unscaled, scale }: Decimal, by: number): Decimal =>
  new Decimal(unscaled, scale - by);

/** Java breaks a tie by the binary value, so 2.675 goes down. A far digit to that side does the same. */
function javaDigitsOf(value: number): Decimal {
  const shortest = toDecimal(value);
  const side = (Decimal.parse(value.toPrecision(100)) as Decimal).compare(shortest);
  return shortest.plus(new Decimal(BigInt(side), shortest.scale + 100));
}

/** XPath's `format-number`. `isLikeJava` follows DecimalFormat where that differs, as XSLT 1.0 does. */
export function formatNumber(
  value: number,
  text: string,
  given: Partial<Symbols> = {},
  isLikeJava = false,
): string {
  const symbols = { ...USUAL, ...(isLikeJava && { 'exponent-separator': 'E' }), ...given };
  const key = JSON.stringify([text, given, isLikeJava]);
  const [positive, negative] = pictures(key, () => parse(text, symbols, isLikeJava)) as [
    Picture,
    Picture?,
  ];
  if (Number.isNaN(value)) return symbols.NaN;
  const isNegative = value < 0 || Object.is(value, -0);
  const signed = negative ?? { ...positive, prefix: symbols['minus-sign'] + positive.prefix };
  const picture = isNegative ? signed : positive;
  if (!Number.isFinite(value)) return picture.prefix + symbols.infinity + picture.suffix;
  const local = (usual: string): string => {
    const role = ACTIVE.find((name) => USUAL[name] === usual);
    if (role || usual === '-') return symbols[role ?? 'minus-sign'];
    return String.fromCodePoint(zeroOf(symbols) + Number(usual));
  };
  const digits = digitsOf(Math.abs(value), isLikeJava ? positive : picture, isLikeJava);
  return picture.prefix + digits.replace(/./g, local) + picture.suffix;
}
