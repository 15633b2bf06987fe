import { toText } from '../../core/convert.js';
import { JavaException } from '../../core/java/exceptions.js';
import { compareNumbers, type JavaNumber } from '../../core/java/numbers.js';
import { wholeRegex } from '../../core/java/regex.js';
import { isInstance } from '../../core/java/types.js';
import type { Expression, Predicate } from '../../core/processor.js';
import {
  listOf,
  looselyContains,
  looselyEqual,
  looseOrder,
  numberIn,
  readable,
} from './coercion.js';
import type { Span } from './span.js';
import { combine, known, map } from './terms.js';

type Test = (left: unknown) => boolean;

/** Takes the right side first, so that a fixed one is prepared at load. */
type Operator = (right: unknown) => Test;

const negated =
  (operator: Operator): Operator =>
  (right) => {
    const test = operator(right);
    return (left) => !test(left);
  };

const ordered =
  (holds: (order: number) => boolean): Operator =>
  (right) =>
  (left) =>
    holds(looseOrder(left, right));

const onText =
  (prepare: (right: string) => (left: string) => boolean): Operator =>
  (right) => {
    if (right === null) return (left) => left === null;
    const test = prepare(toText(right) ?? '');
    return (left) => left !== null && test(toText(left) ?? '');
  };

const equals: Operator = (right) => {
  if (typeof right !== 'string' || numberIn(right) !== undefined)
    return (left) => looselyEqual(left, right);
  return (left) => (typeof left === 'string' ? left === right : looselyEqual(left, right));
};

const among: Operator = (right) => {
  const items = listOf(right);
  return (left) => items.some((item) => looselyEqual(left, item));
};

const within: Operator = (right) => {
  const [from, to, ...extra] = (toText(right) ?? '').split('..').map(numberIn);
  if (from === undefined || to === undefined || extra.length > 0) {
    const message = "A range is two numbers with two dots between them: '100..199'.";
    throw new JavaException('java.lang.IllegalArgumentException', message);
  }
  const holds = (value: JavaNumber | undefined): boolean =>
    value !== undefined && compareNumbers(value, from) >= 0 && compareNumbers(value, to) <= 0;
  return (left) => holds(numberIn(left));
};

const NEGATABLE: Readonly<Record<string, Operator>> = {
  '=~': (right) => (left) => looselyEqual(left, right, true),
  '~~': (right) => (left) => looselyContains(left, right, true),
  contains: (right) => (left) => looselyContains(left, right, false),
  startsWith: onText((right) => (left) => left.startsWith(right)),
  endsWith: onText((right) => (left) => left.endsWith(right)),
  regex: onText((right) => {
    const pattern = wholeRegex(right);
    return (left) => pattern.test(left);
  }),
  in: among,
  range: within,
  is: (right) => (left) => isInstance(left, toText(right) ?? ''),
};

const OPERATORS = new Map<string, Operator>([
  ['==', equals],
  ['!=', negated(equals)],
  ['>', ordered((order) => order > 0)],
  ['>=', ordered((order) => order >= 0)],
  ['<', ordered((order) => order < 0)],
  ['<=', ordered((order) => order <= 0)],
  ...Object.entries(NEGATABLE),
  ...Object.entries(NEGATABLE).map(([name, operator]) => [`!${name}`, negated(operator)] as const),
]);

export const COMPARISON_NAMES = [...OPERATORS.keys()];

export type Comparison = (left: Expression, right: Expression, rightSpan: Span) => Predicate;

/** Also by the older spellings, such as `not in` and `starts with`. */
export function comparisonNamed(written: string): Comparison | undefined {
  const name = written.replace(/^not /, '!').replace(/ with$/, 'With');
  const operator = OPERATORS.get(name);
  if (!operator) return undefined;
  const read = name.endsWith('is') ? (value: unknown): unknown => value : readable;
  return (left, right, rightSpan) => {
    const fixed = known(right);
    if (!fixed) {
      return combine([left, right], ([a, b], exchange) =>
        operator(readable(b, exchange))(read(a, exchange)),
      );
    }
    const test = rightSpan.checked(() => operator(fixed.value));
    return map(left, (value, exchange) =>
      test(typeof value === 'string' ? value : read(value, exchange)),
    );
  };
}
