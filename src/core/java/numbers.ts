import { Decimal } from './decimal.js';
import { JavaException } from './exceptions.js';

export { Decimal, type RoundingMode } from './decimal.js';

/** A double that a bare number would pass off as an integer, such as 10.0 or -0.0. */
export class JavaDouble {
  constructor(readonly value: number) {}

  valueOf(): number {
    return this.value;
  }

  toJSON(): number {
    return this.value;
  }

  toString(): string {
    return printDouble(this.value);
  }
}

/** A bare number is an Integer or Long if it is a safe integer, and otherwise a Double. */
export type JavaNumber = number | bigint | JavaDouble | Decimal;

export function isNumber(value: unknown): value is JavaNumber {
  if (typeof value === 'object') return value instanceof JavaDouble || value instanceof Decimal;
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Whether it is an Integer, Long or BigInteger. */
export function isIntegral(value: unknown): boolean {
  return Number.isSafeInteger(value) || typeof value === 'bigint';
}

export function isDouble(value: unknown): boolean {
  return typeof value === 'number' ? !Number.isSafeInteger(value) : value instanceof JavaDouble;
}

/** The value as a Java double, which stays one even if it is whole. */
export function toDouble(value: JavaNumber): number | JavaDouble {
  const plain = Number(value);
  return Number.isSafeInteger(plain) ? new JavaDouble(plain) : plain;
}

/** An integer in its usual form: a bare number wherever that is exact. */
export function fromBigInt(value: bigint): number | bigint {
  const plain = Number(value);
  return Number.isSafeInteger(plain) ? plain : value;
}

/** The whole part. */
export function toBigInt(value: JavaNumber): bigint {
  if (typeof value === 'bigint') return value;
  return Number.isSafeInteger(value) ? BigInt(value as number) : toDecimal(value).toBigInt();
}

/** A double gives the decimal that it prints as, like `BigDecimal.valueOf`. */
export function toDecimal(value: JavaNumber): Decimal {
  if (value instanceof Decimal) return value;
  if (isIntegral(value)) return new Decimal(BigInt(value as number | bigint));
  const decimal = Decimal.parse(printNumber(value));
  if (decimal) return decimal;
  throw new JavaException('java.lang.NumberFormatException', 'Infinite or NaN');
}

/** Java's cast to `int` (32) or `long` (64): a double stops at the bounds, the others wrap around. */
export function narrow(value: JavaNumber, bits: 32 | 64): number | bigint {
  if (typeof value === 'number' && (value | 0) === value) return value | 0;
  if (!isDouble(value)) return fromBigInt(BigInt.asIntN(bits, toBigInt(value)));
  const plain = Math.trunc(Number(value));
  const bound = 1n << BigInt(bits - 1);
  if (Number.isNaN(plain)) return 0;
  return fromBigInt(plain >= bound ? bound - 1n : plain < -bound ? -bound : BigInt(plain));
}

export function printDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (!Number.isFinite(value)) return `${value}`;
  const [mantissa = '', exponent] = value.toExponential().split('e');
  return `${mantissa.includes('.') ? mantissa : `${mantissa}.0`}E${Number(exponent)}`;
}

export function printNumber(value: JavaNumber): string {
  if (typeof value !== 'number') return value.toString();
  return Number.isSafeInteger(value) ? `${value}` : printDouble(value);
}

const WHOLE = /^[+-]?\d+$/;
const FRACTIONAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Digits give an integer, a point or exponent a double, and any other text undefined. */
export function parseNumber(text: string): number | bigint | JavaDouble | undefined {
  if (WHOLE.test(text)) return text.length < 16 ? Number(text) + 0 : fromBigInt(BigInt(text));
  return FRACTIONAL.test(text) ? toDouble(Number(text)) : undefined;
}

/** -1, 0 or 1, by value, whatever the two types. NaN is the largest, as in `Double.compare`. */
export function compareNumbers(left: JavaNumber, right: JavaNumber): number {
  const a = Number(left);
  const b = Number(right);
  if (a < b) return -1;
  if (a > b) return 1;
  if (a !== b) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  if ((typeof left === 'number' && typeof right === 'number') || isDouble(left) || isDouble(right))
    return 0;
  return toDecimal(left).compare(toDecimal(right));
}

export type Operator = (left: JavaNumber, right: JavaNumber) => JavaNumber;

function operator(
  onDoubles: (a: number, b: number) => number,
  onIntegers: (a: bigint, b: bigint) => bigint,
  onDecimals: (a: Decimal, b: Decimal) => Decimal,
): Operator {
  return (left, right) => {
    if (isDouble(left) || isDouble(right)) return toDouble(onDoubles(Number(left), Number(right)));
    if (typeof left === 'object' || typeof right === 'object')
      return onDecimals(toDecimal(left), toDecimal(right));
    if (typeof left === 'number' && typeof right === 'number') {
      const result = onDoubles(left, right);
      if (Number.isSafeInteger(result)) return result + 0;
    }
    return fromBigInt(onIntegers(BigInt(left), BigInt(right)));
  };
}

function nonZero(divisor: bigint): bigint {
  if (divisor === 0n) throw new JavaException('java.lang.ArithmeticException', '/ by zero');
  return divisor;
}

/** A double makes the result a double, else a decimal makes it a decimal. Integers never overflow. */
export const arithmetic = {
  add: operator(
    (a, b) => a + b,
    (a, b) => a + b,
    (a, b) => a.plus(b),
  ),
  subtract: operator(
    (a, b) => a - b,
    (a, b) => a - b,
    (a, b) => a.minus(b),
  ),
  multiply: operator(
    (a, b) => a * b,
    (a, b) => a * b,
    (a, b) => a.times(b),
  ),
  /** Integers give the whole part, as in Java; decimals at most 34 digits. */
  divide: operator(
    (a, b) => a / b,
    (a, b) => a / nonZero(b),
    (a, b) => a.dividedExactly(b) ?? a.dividedToPrecision(b, 34, 'HALF_EVEN'),
  ),
  remainder: operator(
    (a, b) => a % b,
    (a, b) => a % nonZero(b),
    (a, b) => a.remainder(b),
  ),
  negate: (value: JavaNumber): JavaNumber => {
    if (value instanceof Decimal) return value.negated();
    if (typeof value === 'bigint') return -value;
    return isDouble(value) ? toDouble(-Number(value)) : 0 - Number(value);
  },
  abs: (value: JavaNumber): JavaNumber => {
    if (isDouble(value)) return toDouble(Math.abs(Number(value)));
    return compareNumbers(value, 0) < 0 ? arithmetic.negate(value) : value;
  },
};
