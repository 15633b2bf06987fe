import { isKnownCharset } from '../../core/charsets.js';
import { dateFormat } from '../../core/java/dates.js';
import { type Decimal, fromBigInt } from '../../core/java/numbers.js';
import { didYouMean } from '../../core/suggest.js';
import { parseDuration } from '../../core/units.js';
import { type Path, parsePath } from '../../support/params/paths.js';
import {
  ExactNumber,
  exactOf,
  parameterText,
  PatternDate,
  readIsoDate,
} from '../../support/params/values.js';
import type { Kind } from './declare.js';
import { Fault, orFault } from './fault.js';

export function must(what: string): never {
  throw new Fault(`must be ${what}.`);
}

export const optional = <T>(kind: Kind<T>): Kind<T | undefined> => ({ ...kind, optional: true });

/** A kind that is read from text. */
export function textual<T>(read: (text: string) => T): Kind<T> {
  return { bare: 'name', read: (value) => read(parameterText(value)) };
}

/** A calculated number: with no trailing zeros and no exponent. */
export function calculated(value: Decimal): number | bigint | ExactNumber {
  const short = value.scale > 0 && value.unscaled % 10n === 0n ? value.stripped(0) : value;
  if (short.scale > 0) return ExactNumber.of(short);
  return fromBigInt(short.scale === 0 ? short.unscaled : short.toBigInt());
}

export const anything: Kind = {
  bare: 'value',
  brackets: true,
  nullable: true,
  read: (value) => value,
};

export const text: Kind<string> = { bare: 'text', read: parameterText };

/** The name of a field, or a key. */
export const name: Kind<string> = { bare: 'name', read: parameterText };

export const filled: Kind<string> = textual(
  (s) => s || must('at least one character; quote a space'),
);

export const decimal: Kind<Decimal> = {
  bare: 'value',
  read: (value) => exactOf(value) ?? must('a number'),
};

export const integer: Kind<number> = {
  bare: 'value',
  read(value) {
    const whole = Number.isSafeInteger(value) ? value : calculated(decimal.read(value));
    return typeof whole === 'number' ? whole : must('a whole number of at most 15 digits');
  },
};

export const count: Kind<number> = {
  bare: 'value',
  read(value) {
    const whole = integer.read(value);
    return whole >= 0 ? whole : must('0 or more');
  },
};

export function booleanOf(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  const word = typeof value === 'string' ? value.toLowerCase() : '';
  return word === 'true' || word === 'false' ? word === 'true' : undefined;
}

export const boolean: Kind<boolean> = {
  bare: 'name',
  read: (value) => booleanOf(value) ?? must('true or false'),
};

const LOCAL_DATE = /^\d{4}-\d\d-\d\d(?:([T ])\d\d:\d\d(:\d\d)?(\.\d{3})?)?$/;

/** ISO 8601 text with no offset goes on printing as it was written. */
function patternOf(iso: string): string | undefined {
  if (/^\d{8}$/.test(iso)) return 'yyyyMMdd';
  const [whole, mark, seconds, fraction] = LOCAL_DATE.exec(iso) ?? [];
  if (mark === undefined) return whole && 'yyyy-MM-dd';
  return `yyyy-MM-dd'${mark}'HH:mm${seconds ? ':ss' : ''}${fraction ? '.SSS' : ''}`;
}

export function dateOf(value: unknown): PatternDate | undefined {
  if (value instanceof PatternDate) return value;
  if (value instanceof Date) return new PatternDate(value.getTime());
  if (typeof value !== 'string') return undefined;
  const read = readIsoDate(value);
  return read && new PatternDate(read.getTime(), patternOf(value));
}

export const date: Kind<PatternDate> = {
  bare: 'value',
  read: (value) =>
    dateOf(value) ??
    must("a date, or text in ISO 8601. For other text, declare the parameter's format"),
};

export const datePattern: Kind<string> = {
  ...textual((pattern) => {
    orFault("must be a date pattern, with other letters in quotes: yyyy-MM-dd'T'HH:mm.", () =>
      dateFormat(pattern),
    );
    return pattern;
  }),
  doubt(pattern) {
    const letters = pattern.replace(/'[^']*'/g, ' ');
    const doubts = [
      letters.includes('YY') && 'YYYY is the year that the week belongs to; the year is yyyy.',
      letters.includes('DD') && 'DD is the day of the year; the day of the month is dd.',
    ];
    return doubts.filter(Boolean).join(' ') || undefined;
  },
};

export const list: Kind<readonly unknown[]> = {
  bare: 'list',
  brackets: true,
  read: (value) => (Array.isArray(value) ? (value as unknown[]) : must('a list')),
};

/** `[a b c]`. One value needs no brackets. */
export const values: Kind<readonly unknown[]> = {
  bare: 'name',
  brackets: true,
  read: (value) => (Array.isArray(value) ? (value as unknown[]) : value === '' ? [] : [value]),
};

export const words: Kind<readonly string[]> = {
  ...values,
  read: (value) => values.read(value).map(parameterText),
};

export const path: Kind<Path> = textual((written) =>
  orFault('must be a path such as items[1].code.', () =>
    parsePath(written.replace(/^\$(\.|(?=\[))/, '')),
  ),
);

export const duration: Kind<number> = textual((written) => {
  const milliseconds = parseDuration(written) ?? 0;
  return milliseconds > 0 ? milliseconds : must('a time such as 30s, 10m or 1h');
});

export const charset: Kind<string> = textual((written) =>
  isKnownCharset(written) ? written : must('a character set such as UTF-8'),
);

/** One of these words, in any letter case. */
export function oneOf<Word extends string>(
  choices: readonly Word[],
  normal: (word: string) => string = (word) => word,
): Kind<Word> {
  const byKey = new Map(choices.map((choice) => [normal(choice.toLowerCase()), choice]));
  return textual((written) => {
    const choice = byKey.get(normal(written.toLowerCase()));
    if (choice !== undefined) return choice;
    throw new Fault(`must be one of ${choices.join(', ')}.${didYouMean(written, choices)}`);
  });
}
