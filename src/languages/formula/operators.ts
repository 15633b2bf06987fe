import { JavaException } from '../../core/java/exceptions.js';
import { type Decimal, isNumber } from '../../core/java/numbers.js';
import { exactOf, parameterText } from '../../support/params/values.js';
import { formulaFailure } from './fault.js';
import { booleanOf, calculated, dateOf } from './kinds.js';
import type { Operator } from './syntax.js';

/* Each takes `label`, the operand as the formula writes it, since an error never shows a value. */

const DIVISION_DIGITS = 34;

export function numberOf(value: unknown, label: string): Decimal {
  const number = exactOf(value);
  if (number) return number;
  throw formulaFailure(`${label} is ${value === null ? 'absent' : 'not a number'}.`);
}

export function truthOf(value: unknown, label: string): boolean {
  const truth = value !== null && booleanOf(value);
  if (truth === undefined) throw formulaFailure(`${label} is neither true nor false.`);
  return truth;
}

/** Beside a number, values compare as numbers; beside a date, as dates; else as text. */
export function areEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left === null || right === null) return false;
  if (isNumber(left) || isNumber(right)) {
    const other = exactOf(right);
    return other !== undefined && exactOf(left)?.compare(other) === 0;
  }
  const hasDate = left instanceof Date || right instanceof Date;
  if (hasDate && dateOf(left)?.getTime() === dateOf(right)?.getTime()) return true;
  if (left instanceof Date && right instanceof Date) return false;
  return parameterText(left) === parameterText(right);
}

function timeOf(value: unknown, label: string): number {
  const date = dateOf(value);
  if (date) return date.getTime();
  throw formulaFailure(`${label} is not a date in ISO 8601. Declare the parameter's format.`);
}

export type Operation = (left: unknown, right: unknown) => unknown;

export function operationOf(
  operator: Exclude<Operator, '&&' | '||'>,
  leftLabel: string,
  rightLabel: string,
): Operation {
  const arithmetic =
    (calculate: (a: Decimal, b: Decimal) => Decimal): Operation =>
    (left, right) =>
      calculated(calculate(numberOf(left, leftLabel), numberOf(right, rightLabel)));

  function divisor(value: Decimal): Decimal {
    if (value.sign !== 0) return value;
    throw new JavaException('java.lang.ArithmeticException', `Division by zero: ${rightLabel}.`);
  }

  // An absent value fails, so that a missing amount cannot slip under a limit.
  function order(left: unknown, right: unknown): number {
    if (left === null || right === null)
      throw formulaFailure(`${left === null ? leftLabel : rightLabel} is absent.`);
    if (isNumber(left) || isNumber(right))
      return numberOf(left, leftLabel).compare(numberOf(right, rightLabel));
    if (left instanceof Date || right instanceof Date)
      return timeOf(left, leftLabel) - timeOf(right, rightLabel);
    const [a, b] = [parameterText(left), parameterText(right)];
    return a < b ? -1 : Number(a > b);
  }

  const operations: Record<typeof operator, Operation> = {
    '+': arithmetic((a, b) => a.plus(b)),
    '-': arithmetic((a, b) => a.minus(b)),
    '*': arithmetic((a, b) => a.times(b)),
    '/': arithmetic((a, b) => a.dividedToPrecision(divisor(b), DIVISION_DIGITS, 'HALF_EVEN')),
    '%': arithmetic((a, b) => a.remainder(divisor(b))),
    '==': areEqual,
    '!=': (left, right) => !areEqual(left, right),
    '<': (left, right) => order(left, right) < 0,
    '<=': (left, right) => order(left, right) <= 0,
    '>': (left, right) => order(left, right) > 0,
    '>=': (left, right) => order(left, right) >= 0,
  };
  return operations[operator];
}
