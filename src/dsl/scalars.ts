import type * as z from 'zod';
import { didYouMean, looseName } from '../core/suggest.js';
import { parseByteSize, parseDuration } from '../core/units.js';
import type { Field } from './fields.js';

export type Converted = { readonly value: unknown } | { readonly expected: string };

/** Text as the type that its option declares, or else what it should have been. */
export function convertScalar(field: Field, text: string): Converted {
  const converted = convert(field, text);
  if ('expected' in converted || !field.schema.def.checks?.length) return converted;
  const [issue] = field.schema.safeParse(converted.value).error?.issues ?? [];
  return issue ? { expected: describeIssue(issue, text) } : converted;
}

function convert({ kind, schema }: Field, text: string): Converted {
  const either = (value: unknown, expected: string): Converted =>
    value === undefined ? { expected: `must be ${expected}, not "${text}".` } : { value };
  const word = text.trim().toLowerCase();
  switch (kind) {
    case 'boolean':
      return either(
        word === 'true' || word === 'false' ? word === 'true' : undefined,
        'true or false',
      );
    case 'number': {
      const whole = (schema as z.ZodNumber).format?.includes('int') ?? false;
      const pattern = whole ? /^[-+]?\d+$/ : /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/;
      return either(
        pattern.test(word) ? Number(word) : undefined,
        whole ? 'a whole number' : 'a number',
      );
    }
    case 'duration':
      return either(parseDuration(text), 'a duration such as 500, 5s or 1h30m');
    case 'bytes':
      return either(parseByteSize(text), 'a size such as 1024, 64kb or 10mb');
    case 'enum': {
      const choices = (schema as z.ZodEnum).options.map(String);
      const value =
        choices.find((choice) => choice === word) ??
        choices.find((choice) => looseName(choice) === looseName(word));
      const expected = `must be one of ${choices.join(', ')}, not "${text}".${didYouMean(text, choices)}`;
      return value === undefined ? { expected } : { value };
    }
    default:
      return { value: text };
  }
}

function describeIssue(issue: z.core.$ZodIssue, text: string): string {
  if (issue.code === 'too_small' && issue.origin === 'string' && text === '')
    return 'must not be empty.';
  if (issue.code === 'too_small' && issue.origin === 'number') {
    return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}, not ${text}.`;
  }
  if (issue.code === 'too_big' && issue.origin === 'number') {
    return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}, not ${text}.`;
  }
  return `is not valid: ${issue.message}`;
}

/** An unquoted scalar of free-form data, typed only where that loses nothing. */
export function typeOfPlain(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^-?\d/.test(text) && String(Number(text)) === text ? Number(text) : text;
}
