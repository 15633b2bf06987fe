import { groupDigits } from '../../../core/java/format.js';
import { asRoundingMode } from '../../../core/java/number-methods.js';
import { Decimal, isDouble, type JavaNumber, toDouble } from '../../../core/java/numbers.js';
import { parseDecimal } from '../runtime/number-parsing.js';
import { divide, toBigDecimal, toLong } from '../runtime/numbers.js';
import type { Methods } from '../runtime/signatures.js';
import { type Character, failure, Instance, ScriptRefusal } from '../runtime/values.js';
import { type Locale, styleOf } from './locales.js';
import { exactDecimal } from './numbers.js';

const AFFIX = "((?:'[^']*'|[^#0-9,.;'E¤‰])*)";
const SIDE = `${AFFIX}(?=\\.?[#0])([#,]*[0,]*)(?:\\.(?=[0#])(0*)(#*))?${AFFIX}`;
const PATTERN = new RegExp(`^${SIDE}(?:;${SIDE})?$`);

type Symbols = Instance<{ decimal: string; grouping: string }>;
type Affixes = readonly [prefix: string, suffix: string];

interface Layout {
  positive: Affixes;
  negative: Affixes;
  factor: number;
  leastDigits: number;
  leastPlaces: number;
  mostPlaces: number;
  groupSize: number;
  isGrouped: boolean;
}

type DecimalFormat = Instance<
  Layout & Symbols['state'] & { mode: unknown; parsesDecimals?: boolean }
>;

const unquoted = (affix = ''): string =>
  affix.replace(/'([^']*)'/g, (_, text: string) => text || "'");

function layoutOf(pattern: string): Layout {
  const parts = PATTERN.exec(pattern)?.slice(1);
  if (!parts) throw new ScriptRefusal(`The DecimalFormat pattern ${pattern} is not supported.`);
  const [prefix = '', whole = '', zeros = '', hashes = '', suffix = '', minus, , , , minusSuffix] =
    parts as (string | undefined)[];
  return {
    positive: [unquoted(prefix), unquoted(suffix)],
    negative:
      minus === undefined
        ? [`-${unquoted(prefix)}`, unquoted(suffix)]
        : [unquoted(minus), unquoted(minusSuffix)],
    factor: /%/.test((prefix + suffix).replace(/'[^']*'/g, '')) ? 100 : 1,
    leastDigits:
      whole.replace(/[#,]/g, '').length || Number(zeros === '' && hashes !== '' && whole !== ''),
    leastPlaces: zeros.length,
    mostPlaces: zeros.length + hashes.length,
    groupSize: whole.includes(',') ? whole.length - whole.lastIndexOf(',') - 1 : 0,
    isGrouped: whole.includes(','),
  };
}

function formatNumber({ state }: DecimalFormat, value: JavaNumber): string {
  const { factor, mostPlaces } = state;
  if (isDouble(value) && !Number.isFinite(Number(value)))
    throw new ScriptRefusal(`DecimalFormat cannot write ${Number(value)}.`);
  let exact = toBigDecimal(isDouble(value) ? Number(value) * factor : value);
  if (!isDouble(value)) exact = new Decimal(exact.unscaled * BigInt(factor), exact.scale);
  // A double's shortest digits may look like a tie that its binary value is not.
  else if (exact.scale > mostPlaces) exact = exactDecimal(Number(value) * factor);
  const rounded = exact.withScale(mostPlaces, asRoundingMode(state.mode)).abs().toPlainString();
  const [integer = '', fraction = ''] = rounded.split('.');
  let digits = integer.replace(/^0$/, '').padStart(state.leastDigits, '0');
  if (state.isGrouped && state.groupSize > 0)
    digits = groupDigits(digits, state.grouping, state.groupSize);
  const decimals = fraction.replace(/0+$/, '').padEnd(state.leastPlaces, '0');
  const isPositive = exact.unscaled >= 0n && !Object.is(Number(value), -0);
  const [prefix, suffix] = isPositive ? state.positive : state.negative;
  return prefix + (decimals === '' ? digits || '0' : digits + state.decimal + decimals) + suffix;
}

const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** As in Java, it reads as far as the text looks like a number. */
function parseNumber({ state }: DecimalFormat, text: string): JavaNumber {
  const [point, grouping] = [escaped(state.decimal), escaped(state.grouping)];
  const whole = state.isGrouped ? `(?:(?:${grouping})*\\d)*` : '\\d*';
  const read = ([prefix, suffix]: Affixes): RegExpExecArray | null =>
    new RegExp(
      `^${escaped(prefix)}(${whole})(?:${point}(\\d*))?(E-?\\d{1,4})?${escaped(suffix)}`,
    ).exec(text);
  const [positive, negative] = [read(state.positive), read(state.negative)];
  const isNegative = (negative?.[0].length ?? 0) > (positive?.[0].length ?? 0);
  const [, integer = '', fraction = '', exponent = ''] = (isNegative ? negative : positive) ?? [];
  if (integer + fraction === '')
    throw failure('java.text.ParseException', `Unparseable number: "${text}"`);
  const written = parseDecimal(
    `${isNegative ? '-' : ''}${integer.replace(/\D/g, '')}.${fraction}${exponent}`,
  );
  if (state.parsesDecimals) return state.factor === 1 ? written : divide(written, state.factor);
  const value = Number(written) / state.factor;
  if (isNegative && value === 0) return toDouble(-0);
  const isLong = Number.isInteger(value) && Math.abs(value) < 2 ** 63;
  return isLong ? toLong(state.factor === 1 ? written : value) : toDouble(value);
}

const newFormat = (pattern: string, { decimal, grouping }: Symbols['state']): DecimalFormat =>
  new Instance('decimalFormat', 'java.text.DecimalFormat', {
    ...layoutOf(pattern),
    mode: 'HALF_EVEN',
    decimal,
    grouping,
  });

export const decimalFormatStatics: Methods<null> = {
  'new(text symbols?)': (_, pattern: string, symbols?: Symbols) =>
    newFormat(pattern, symbols?.state ?? styleOf()),
};

export const numberFormatStatics: Methods<null> = {
  'getInstance|getNumberInstance(anyLocale?)': (_, locale?: Locale) =>
    newFormat('#,##0.###', styleOf(locale)),
  'getPercentInstance(anyLocale?)': (_, locale?: Locale) =>
    newFormat(styleOf(locale).percent, styleOf(locale)),
  'getCurrencyInstance(anyLocale)': (_, locale: Locale) =>
    newFormat(styleOf(locale).currency, styleOf(locale)),
};

export const decimalFormatMethods: Methods<DecimalFormat> = {
  'format(number)': formatNumber,
  'format(any)'() {
    throw failure('IllegalArgumentException', 'Cannot format given Object as a Number');
  },
  'parse(text)': parseNumber,
  'applyPattern(text)': ({ state }, pattern: string) =>
    void Object.assign(state, layoutOf(pattern)),
  'setDecimalFormatSymbols(symbols)': ({ state }, symbols: Symbols) =>
    void Object.assign(state, symbols.state),
  'setRoundingMode(rounding)': ({ state }, mode: unknown) => void (state.mode = mode),
  'setGroupingUsed(boolean)': ({ state }, isUsed: boolean) => void (state.isGrouped = isUsed),
  'setParseBigDecimal(boolean)': ({ state }, does: boolean) => void (state.parsesDecimals = does),
  'setMinimumFractionDigits(int32)'({ state }, count: number) {
    state.leastPlaces = Math.max(0, count);
    state.mostPlaces = Math.max(state.mostPlaces, state.leastPlaces);
  },
  'setMaximumFractionDigits(int32)'({ state }, count: number) {
    state.mostPlaces = Math.max(0, count);
    state.leastPlaces = Math.min(state.mostPlaces, state.leastPlaces);
  },
};

export const symbolsStatics: Methods<null> = {
  'new|getInstance(anyLocale?)'(_, locale?: Locale) {
    const { decimal, grouping } = styleOf(locale);
    return new Instance('symbols', 'java.text.DecimalFormatSymbols', { decimal, grouping });
  },
};

export const symbolsMethods: Methods<Symbols> = {
  'setDecimalSeparator(character)': ({ state }, { text }: Character) => void (state.decimal = text),
  'setGroupingSeparator(character)': ({ state }, { text }: Character) =>
    void (state.grouping = text),
};

export const normalizerStatics: Methods<null> = {
  'normalize(text form)': (_, text: string, form: Instance<string>) => text.normalize(form.state),
};
