import { groupDigits } from '../../../core/java/format.js';
import { asRoundingMode } from '../../../core/java/number-methods.js';
import { Decimal, isDouble, type JavaNumber } from '../../../core/java/numbers.js';
import { toBigDecimal } from '../runtime/numbers.js';
import type { Methods } from '../runtime/signatures.js';
import { type Character, Instance, ScriptRefusal } from '../runtime/values.js';
import { exactDecimal } from './numbers.js';

const AFFIX = "((?:'[^']*'|[^#0-9,.;'E¤‰])*)";
const SIDE = `${AFFIX}(?=\\.?[#0])([#,]*[0,]*)(?:\\.(?=[0#])(0*)(#*))?${AFFIX}`;
const PATTERN = new RegExp(`^${SIDE}(?:;${SIDE})?$`);

type Symbols = Instance<{ decimal: string; grouping: string }>;
type DecimalFormat = Instance<
  { readonly parts: (string | undefined)[]; mode: unknown } & Symbols['state']
>;

const ENGLISH = { decimal: '.', grouping: ',' };

const unquoted = (affix = ''): string =>
  affix.replace(/'([^']*)'/g, (_, text: string) => text || "'");

function formatNumber(
  { state: { parts, mode, decimal, grouping } }: DecimalFormat,
  value: JavaNumber,
): string {
  const [prefix = '', whole = '', zeros = '', hashes = '', suffix = '', minus, , , , minusSuffix] =
    parts;
  if (isDouble(value) && !Number.isFinite(Number(value)))
    throw new ScriptRefusal(`DecimalFormat cannot write ${Number(value)}.`);
  const factor = /%/.test((prefix + suffix).replace(/'[^']*'/g, '')) ? 100 : 1;
  const places = zeros.length + hashes.length;
  let exact = toBigDecimal(isDouble(value) ? Number(value) * factor : value);
  if (!isDouble(value)) exact = new Decimal(exact.unscaled * BigInt(factor), exact.scale);
  // A double's shortest digits may look like a tie that its binary value is not.
  else if (exact.scale > places) exact = exactDecimal(Number(value) * factor);
  const rounded = exact.withScale(places, asRoundingMode(mode)).abs().toPlainString();
  const [integer = '', fraction = ''] = rounded.split('.');
  const least =
    whole.replace(/[#,]/g, '').length || Number(zeros === '' && hashes !== '' && whole !== '');
  let digits = integer.replace(/^0$/, '').padStart(least, '0');
  if (whole.includes(','))
    digits = groupDigits(digits, grouping, whole.length - whole.lastIndexOf(',') - 1 || Infinity);
  const decimals = fraction.replace(/0+$/, '').padEnd(zeros.length, '0');
  const text = decimals === '' ? digits || '0' : digits + decimal + decimals;
  if (exact.unscaled >= 0n && !Object.is(Number(value), -0))
    return unquoted(prefix) + text + unquoted(suffix);
  return minus === undefined
    ? `-${unquoted(prefix)}${text}${unquoted(suffix)}`
    : unquoted(minus) + text + unquoted(minusSuffix);
}

export const decimalFormatStatics: Methods<null> = {
  'new(text symbols?)'(_, pattern: string, symbols?: Symbols) {
    const parts = PATTERN.exec(pattern)?.slice(1);
    if (!parts) throw new ScriptRefusal(`The DecimalFormat pattern ${pattern} is not supported.`);
    return new Instance('decimalFormat', 'java.text.DecimalFormat', {
      parts,
      mode: 'HALF_EVEN',
      ...(symbols?.state ?? ENGLISH),
    });
  },
};

export const decimalFormatMethods: Methods<DecimalFormat> = {
  'format(number)': formatNumber,
  'setDecimalFormatSymbols(symbols)': ({ state }, symbols: Symbols) =>
    void Object.assign(state, symbols.state),
  'setRoundingMode(rounding)': ({ state }, mode: unknown) => void (state.mode = mode),
};

export const symbolsStatics: Methods<null> = {
  'new|getInstance(locale?)': () =>
    new Instance('symbols', 'java.text.DecimalFormatSymbols', { ...ENGLISH }),
};

export const symbolsMethods: Methods<Symbols> = {
  'setDecimalSeparator(character)': ({ state }, { text }: Character) => void (state.decimal = text),
  'setGroupingSeparator(character)': ({ state }, { text }: Character) =>
    void (state.grouping = text),
};

export const normalizerStatics: Methods<null> = {
  'normalize(text form)': (_, text: string, form: Instance<string>) => text.normalize(form.state),
};
