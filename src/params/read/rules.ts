import type { Context } from '../../core/context.js';
import { compareNumbers, type JavaNumber } from '../../core/java/numbers.js';
import { LoadError } from '../../core/problems.js';
import { exactOf, readIsoDate } from '../../support/params/values.js';
import { invalid } from '../faults.js';
import { regexInput } from '../limits.js';
import { compileLinearRegex, type LinearRegex } from './linear-regex.js';
import type { ParameterOptions } from './options.js';
import type { ValueType } from './types.js';
import { type Violation, violation } from './violations.js';

export interface Check {
  /** `text` is the value as it was received. */
  readonly passes: (value: unknown, text: string) => boolean;
  readonly broken: Violation;
}

// A larger pattern, as with {1,1000}, may cost that much more for each character.
const USUAL_PATTERN_SIZE = 50;
const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;

const characters = (text: string): number => text.replace(SURROGATE_PAIRS, '_').length;
const digits = (text: string): number => text.replace(/[eE].*|\D/g, '').length;

/** The rules on a value that has its type. */
export async function compileRules(
  options: ParameterOptions,
  type: ValueType,
  context: Context,
): Promise<Check[]> {
  const { regex } = options;
  const checks = [...lengthChecks(options), ...boundChecks(options, type)];
  return regex === undefined
    ? checks
    : [...checks, ...(await regexChecks(options, regex, context))];
}

function lengthChecks(options: ParameterOptions): Check[] {
  const { name, type, minLength, maxLength } = options;
  const [lengthOf, unit] =
    type === 'integer' || type === 'float' ? [digits, 'digit'] : [characters, 'character'];
  const count = (amount: number): string => `${amount} ${unit}${amount === 1 ? '' : 's'}`;
  if ((minLength ?? 0) > (maxLength ?? Infinity))
    throw invalid(options, 'minLength', '"minLength" is more than "maxLength".');
  const checks: Check[] = [];
  if (minLength !== undefined) {
    const broken = violation(name, 'minLength', `must have at least ${count(minLength)}`);
    checks.push({ passes: (_, text) => lengthOf(text) >= minLength, broken });
  }
  if (maxLength !== undefined) {
    const broken = violation(name, 'maxLength', `must have at most ${count(maxLength)}`);
    const passes: Check['passes'] = (_, text) =>
      text.length <= maxLength || lengthOf(text) <= maxLength;
    checks.push({ passes, broken });
  }
  return checks;
}

function boundChecks(options: ParameterOptions, type: ValueType): Check[] {
  const isDate = options.type === 'date';
  const magnitude = (value: unknown): JavaNumber | undefined =>
    value instanceof Date ? value.getTime() : typeof value === 'number' ? value : exactOf(value);
  const [least, most] = (['min', 'max'] as const).map((rule) => {
    const text = options[rule];
    if (text === undefined) return undefined;
    const bound = magnitude(isDate ? (type.convert(text) ?? readIsoDate(text)) : text);
    if (bound !== undefined) return bound;
    throw invalid(
      options,
      rule,
      `"${rule}" must be a ${isDate ? 'date' : 'number'}, not "${text}".`,
    );
  });
  if (least !== undefined && most !== undefined && compareNumbers(least, most) > 0)
    throw invalid(options, 'min', '"min" is more than "max".');

  const check = (rule: 'min' | 'max', bound: JavaNumber, beyond: number): Check => ({
    passes(value) {
      const size = magnitude(value);
      return size !== undefined && compareNumbers(size, bound) !== beyond;
    },
    broken: violation(
      options.name,
      rule,
      `must be at ${beyond < 0 ? 'least' : 'most'} ${options[rule]}`,
    ),
  });
  return [
    ...(least === undefined ? [] : [check('min', least, -1)]),
    ...(most === undefined ? [] : [check('max', most, 1)]),
  ];
}

/** RE2 takes linear time, so no value can stall the process, whatever the pattern. */
async function regexChecks(
  options: ParameterOptions,
  regex: string,
  context: Context,
): Promise<Check[]> {
  const { RE2JS } = await import('re2js');
  let pattern: LinearRegex;
  try {
    pattern = compileLinearRegex(RE2JS, regex);
  } catch (error) {
    const reason = `${(error as Error).message}.`;
    const where = { in: options, option: 'regex' };
    throw new LoadError('invalid-expression', `"regex" does not compile: ${reason}`, where);
  }
  const limit = context.setting(regexInput) * Math.min(1, USUAL_PATTERN_SIZE / pattern.size);
  return [
    {
      passes: (_, text) => text.length > limit || pattern.matches(text),
      broken: violation(options.name, 'regex', `must match ${regex}`),
    },
    {
      passes: (_, text) => text.length <= limit,
      broken: violation(options.name, 'regex', `is longer than ${regexInput.key} allows`),
    },
  ];
}
