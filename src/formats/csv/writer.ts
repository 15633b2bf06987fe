import { isNumber } from '../../core/java/numbers.js';
import { printValue } from '../../core/java/print.js';
import type { Dialect } from './dialect.js';
import type { CsvOptions } from './options.js';

const FORMULA_START = /^(\s*[-=+@\uff0d\uff1d\uff0b\uff20]|[\t\r])/;
const PLAIN_NUMBER = /^[-+]?[.,]?\d[\d.,]*(e[-+]?\d+)?$/i;
const LINE_END_LETTERS: Readonly<Record<string, string>> = { '\r': 'r', '\n': 'n' };

/** The inside of a regular expression's character class. */
function anyOf(...characters: (string | undefined)[]): string {
  return characters
    .map((one) =>
      one === undefined ? '' : `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
    .join('');
}

type Protection = (text: string, value: unknown, isFirst: boolean) => string;

/** Keeps a value from being read as anything else: by quotes, by escapes or, with neither, not at all. */
function protectionOf({ delimiter, quote, escape, quoteMode, commentMarker }: Dialect): Protection {
  if (quote === undefined || quoteMode === 'NONE') {
    if (escape === undefined) return (text) => text;
    const special = new RegExp(`[\\r\\n${anyOf(delimiter, escape)}]`, 'g');
    return (text) => text.replace(special, (one) => escape + (LINE_END_LETTERS[one] ?? one));
  }
  const inner = new RegExp(`[${anyOf(quote, escape)}]`, 'g');
  const escaped = (one: string): string => (escape ?? quote) + one;
  const quoted = (text: string): string => quote + text.replace(inner, escaped) + quote;
  if (quoteMode === 'NON_NUMERIC')
    return (text, value) => (isNumber(value) && !text.includes(delimiter) ? text : quoted(text));
  if (quoteMode !== 'MINIMAL') return quoted;
  const needsQuotes = new RegExp(
    `^[\\0-#${anyOf(commentMarker)}]|[\\r\\n${anyOf(delimiter, quote, escape)}]|[\\0- ]$`,
  );
  return (text, _value, isFirst) =>
    needsQuotes.test(text) || (isFirst && text === '') ? quoted(text) : text;
}

/** Gives the line for a record's values, with its line end. */
export function recordWriter(
  dialect: Dialect,
  { escapeFormulas, decimalComma }: CsvOptions,
): (values: readonly unknown[]) => string {
  const { delimiter, nullString, quote = '', quoteMode, trim } = dialect;
  const protect = protectionOf(dialect);
  const nullText =
    nullString === undefined ? '' : quoteMode === 'ALL' ? quote + nullString + quote : nullString;
  const end = (dialect.trailingDelimiter ? delimiter : '') + dialect.recordSeparator;

  function textOf(value: unknown): string {
    let text = typeof value === 'string' ? value : printValue(value);
    if (trim) text = text.trim();
    if (decimalComma && isNumber(value)) return text.replace('.', ',');
    return escapeFormulas && FORMULA_START.test(text) && !PLAIN_NUMBER.test(text)
      ? `'${text}`
      : text;
  }

  return (values) => {
    let line = '';
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (index > 0) line += delimiter;
      line +=
        value === null || value === undefined
          ? nullText
          : protect(textOf(value), value, index === 0);
    }
    return line + end;
  };
}
