import { formatNumber } from './format-number.js';

const UNITS = (
  'Zero One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve Thirteen Fourteen Fifteen ' +
  'Sixteen Seventeen Eighteen Nineteen'
).split(' ');
const TENS = 'Twenty Thirty Forty Fifty Sixty Seventy Eighty Ninety'.split(' ');
const SCALES = Object.entries({ Billion: 1e9, Million: 1e6, Thousand: 1000, Hundred: 100 });
const ORDINALS = new Map(
  Object.entries({
    One: 'First',
    Two: 'Second',
    Three: 'Third',
    Five: 'Fifth',
    Eight: 'Eighth',
    Nine: 'Ninth',
    Twelve: 'Twelfth',
  }),
);
const ROMAN = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});

function words(value: number): string {
  const [name, size = 10] = SCALES.find(([, least]) => value >= least) ?? [];
  if (value < 20) return UNITS[value] as string;
  const [count, rest] = [Math.floor(value / size), value % size];
  const lead = name ? `${words(count)} ${name}` : (TENS[count - 2] as string);
  return rest === 0 ? lead : `${lead}${!name ? '-' : rest < 100 ? ' and ' : ' '}${words(rest)}`;
}

function roman(value: number): string {
  const [numeral = '', size = 0] = ROMAN.find(([, least]) => value >= least) ?? [];
  return numeral && numeral + roman(value - size);
}

const letters = (value: number): string =>
  value === 0
    ? ''
    : letters(Math.floor((value - 1) / 26)) + String.fromCharCode(65 + ((value - 1) % 26));

const suffixOf = (value: number): string =>
  (Math.floor(value / 10) % 10 !== 1 && ['', 'st', 'nd', 'rd'][value % 10]) || 'th';

/** XPath's `format-integer`, in English: digits such as `001`, or `a`, `i`, `w`, and `;o` for an ordinal. */
export function formatInteger(value: number, picture: string): string {
  if (value < 0) return `-${formatInteger(-value, picture)}`;
  const [, form = '', modifier = ''] = /^([^]*?)(?:;([^;]*))?$/.exec(picture) ?? [];
  const isOrdinal = modifier.startsWith('o');
  const cased = (text: string): string =>
    form === 'Ww' ? text : form === form.toUpperCase() ? text.toUpperCase() : text.toLowerCase();
  if (/^(w|W|Ww)$/.test(form)) {
    const ordinal = (last: string): string => ORDINALS.get(last) ?? `${last.replace(/y$/, 'ie')}th`;
    return cased(isOrdinal ? words(value).replace(/\w+$/, ordinal) : words(value));
  }
  if (/^i$/i.test(form) && value > 0 && value < 4000) return cased(roman(value));
  if (/^a$/i.test(form) && value > 0) return cased(letters(value));
  const separator = /[^\d#]/.exec(form)?.[0] ?? ',';
  const digits = /\d$/.test(form) ? form.replace(/[^\d#]/g, ',') : '0';
  return (
    formatNumber(value, digits).replaceAll(',', () => separator) +
    (isOrdinal ? suffixOf(value) : '')
  );
}
