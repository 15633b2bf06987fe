import { LoadError } from '../../core/problems.js';
import type { CsvOptions } from './options.js';

/** How records are spelt. */
export interface Dialect {
  readonly delimiter: string;
  readonly quote: string | undefined;
  readonly escape: string | undefined;
  readonly commentMarker: string | undefined;
  readonly nullString: string | undefined;
  readonly recordSeparator: string;
  readonly quoteMode: NonNullable<CsvOptions['quoteMode']>;
  readonly ignoreEmptyLines: boolean;
  readonly ignoreSurroundingSpaces: boolean;
  readonly trim: boolean;
  readonly trailingDelimiter: boolean;
  readonly allowMissingColumnNames: boolean;
  /** As Excel does, allows text after a closing quote, and a quote that never closes. */
  readonly lenient: boolean;
}

const DEFAULT: Dialect = {
  delimiter: ',',
  quote: '"',
  escape: undefined,
  commentMarker: undefined,
  nullString: undefined,
  recordSeparator: '\r\n',
  quoteMode: 'MINIMAL',
  ignoreEmptyLines: true,
  ignoreSurroundingSpaces: false,
  trim: false,
  trailingDelimiter: false,
  allowMissingColumnNames: false,
  lenient: false,
};

const DUMP = { ignoreEmptyLines: false, recordSeparator: '\n' };
const TEXT_DUMP = {
  ...DUMP,
  delimiter: '\t',
  quote: undefined,
  escape: '\\',
  nullString: '\\N',
  quoteMode: 'ALL_NON_NULL',
} as const;

const FORMATS: Record<CsvOptions['format'], Partial<Dialect>> = {
  DEFAULT: {},
  EXCEL: { ignoreEmptyLines: false, allowMissingColumnNames: true, lenient: true },
  INFORMIX_UNLOAD: { delimiter: '|', escape: '\\', recordSeparator: '\n' },
  INFORMIX_UNLOAD_CSV: { recordSeparator: '\n' },
  MONGODB_CSV: {},
  MONGODB_TSV: { delimiter: '\t' },
  MYSQL: TEXT_DUMP,
  ORACLE: { ...DUMP, escape: '\\', nullString: '\\N', trim: true },
  POSTGRESQL_CSV: { ...DUMP, nullString: '', quoteMode: 'ALL_NON_NULL' },
  POSTGRESQL_TEXT: TEXT_DUMP,
  RFC4180: { ignoreEmptyLines: false },
};

function character(
  given: CsvOptions,
  option: 'delimiter' | 'quote' | 'escape' | 'commentMarker',
): string | undefined {
  const text = given[option] === '\\t' ? '\t' : given[option];
  if (text === undefined || /^[^\r\n]$/.test(text)) return text;
  throw new LoadError('invalid-value', `${option} must be one character, and not a line end.`, {
    option,
  });
}

export function dialectOf(given: CsvOptions): Dialect {
  const base = { ...DEFAULT, ...FORMATS[given.format] };
  const quote = given.quoteDisabled ? undefined : (character(given, 'quote') ?? base.quote);
  const escape = given.escapeDisabled ? undefined : (character(given, 'escape') ?? base.escape);
  const dialect: Dialect = {
    delimiter: character(given, 'delimiter') ?? base.delimiter,
    quote,
    // A quote that escapes itself is what doubling does already.
    escape: escape === quote ? undefined : escape,
    commentMarker: given.commentMarkerDisabled ? undefined : character(given, 'commentMarker'),
    nullString: given.nullStringDisabled ? undefined : (given.nullString ?? base.nullString),
    recordSeparator: given.recordSeparatorDisabled
      ? ''
      : (given.recordSeparator ?? base.recordSeparator),
    quoteMode: given.quoteMode ?? base.quoteMode,
    ignoreEmptyLines: given.ignoreEmptyLines ?? base.ignoreEmptyLines,
    ignoreSurroundingSpaces: given.ignoreSurroundingSpaces,
    trim: given.trim ?? base.trim,
    trailingDelimiter: given.trailingDelimiter,
    allowMissingColumnNames: given.allowMissingColumnNames ?? base.allowMissingColumnNames,
    lenient: base.lenient,
  };
  const marks = [dialect.delimiter, quote, dialect.escape, dialect.commentMarker].filter(Boolean);
  if (new Set(marks).size < marks.length)
    throw new LoadError('invalid-value', 'delimiter, quote, escape and commentMarker must differ.');
  if (dialect.quoteMode === 'NONE' && escape === undefined)
    throw new LoadError('invalid-value', 'quoteMode NONE needs an escape character.', {
      option: 'quoteMode',
    });
  return dialect;
}
