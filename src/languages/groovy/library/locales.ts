import type { ScriptClass } from '../runtime/signatures.js';
import { Instance } from '../runtime/values.js';

/** How a locale writes numbers, as in Java 17. The last two are patterns of DecimalFormat. */
export interface NumberStyle {
  readonly decimal: string;
  readonly grouping: string;
  readonly percent: string;
  readonly currency: string;
}

const ENGLISH = { decimal: '.', grouping: ',', percent: '#,##0%', currency: "'¤'#,##0.00" };
const GERMAN = { decimal: ',', grouping: '.', percent: '#,##0\xa0%', currency: "#,##0.00\xa0'¤'" };
const FRENCH = { ...GERMAN, grouping: '\u202f' };
const IN_EUROS = { currency: '#,##0.00\xa0€' };

const LOCALES: Record<string, readonly [id: string, style: NumberStyle]> = {
  ROOT: ['', { ...ENGLISH, currency: "'¤'\xa0#,##0.00" }],
  ENGLISH: ['en', ENGLISH],
  US: ['en_US', { ...ENGLISH, currency: '$#,##0.00' }],
  UK: ['en_GB', { ...ENGLISH, currency: '£#,##0.00' }],
  GERMAN: ['de', GERMAN],
  GERMANY: ['de_DE', { ...GERMAN, ...IN_EUROS }],
  FRENCH: ['fr', FRENCH],
  FRANCE: ['fr_FR', { ...FRENCH, ...IN_EUROS }],
  ITALY: ['it_IT', { ...GERMAN, ...IN_EUROS, percent: ENGLISH.percent }],
};

/** Dates are written in American English alone, so other locales are of a kind that they do not take. */
export const isOnlyForNumbers = (name: string): boolean =>
  Object.hasOwn(LOCALES, name) && !/^(ROOT|ENGLISH|US)$/.test(name);

export type Locale = Instance<string>;

export const styleOf = (locale?: Locale): NumberStyle =>
  Object.values(LOCALES).find(([id]) => id === locale?.state)?.[1] ?? ENGLISH;

export const LOCALE_CLASS: ScriptClass = {
  constants: Object.fromEntries(
    Object.entries(LOCALES).map(([name, [id]]) => [
      name,
      new Instance(isOnlyForNumbers(name) ? 'numberLocale' : 'locale', 'java.util.Locale', id),
    ]),
  ),
};
