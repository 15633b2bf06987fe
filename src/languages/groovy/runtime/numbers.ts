import {
  arithmetic,
  Decimal,
  isNumber,
  type JavaNumber,
  narrow,
  toBigInt,
  toDecimal,
  toDouble,
} from '../../../core/java/numbers.js';
import { doublePower } from './double-power.js';
import {
  asLong,
  BigInteger,
  integerOfRank,
  isInt,
  JavaByte,
  JavaFloat,
  Rank,
  rankOf,
} from './number-types.js';
import { Character, failure, ScriptRefusal } from './values.js';

export type NumberOperator = (left: JavaNumber, right: JavaNumber) => JavaNumber;

/** The value as a number, where Groovy counts it as one. */
export function numeric(value: unknown): JavaNumber | undefined {
  if (value instanceof JavaByte) return Number(value);
  return isNumber(value) ? value : value instanceof Character ? value.code : undefined;
}

const widest = (left: JavaNumber, right: JavaNumber): number =>
  Math.max(rankOf(left), rankOf(right));

const isBigDecimal = (value: unknown): value is Decimal =>
  typeof value === 'object' && value !== null && value.constructor === Decimal;

/** Undefined unless one is a BigDecimal, and the other a BigDecimal or an Integer. That is most money. */
export function onDecimals(
  left: unknown,
  right: unknown,
  apply: (a: Decimal, b: Decimal) => Decimal,
): Decimal | undefined {
  if (isBigDecimal(right)) {
    if (isBigDecimal(left)) return apply(left, right);
    return isInt(left) ? apply(new Decimal(BigInt(left)), right) : undefined;
  }
  return isBigDecimal(left) && isInt(right) ? apply(left, new Decimal(BigInt(right))) : undefined;
}

function promoting(shared: NumberOperator): NumberOperator {
  return (left, right) => {
    const rank = widest(left, right);
    const result = shared(left, right);
    if (rank >= Rank.decimal || (rank === Rank.int && isInt(result))) return result;
    // An Integer and a small Long from a message look alike, and only the Integer wraps around.
    if (rank === Rank.int)
      throw new ScriptRefusal(
        `Integer overflow: ${String(result)} does not fit 32 bits. Make one operand a long, as in 1000L or "as long".`,
      );
    return integerOfRank(toBigInt(result), rank);
  };
}

export const add = promoting(arithmetic.add);
export const subtract = promoting(arithmetic.subtract);
export const multiply = promoting(arithmetic.multiply);

function checkDivisor(left: JavaNumber, right: JavaNumber): void {
  const isBig = left instanceof BigInteger || right instanceof BigInteger;
  if (isBig && widest(left, right) < Rank.decimal && toBigInt(right) === 0n)
    throw failure('ArithmeticException', 'BigInteger divide by zero');
}

export const remainder = promoting(
  (left, right) => (checkDivisor(left, right), arithmetic.remainder(left, right)),
);

const EXTRA_DIGITS = 10;

export const divide: NumberOperator = (left, right) => {
  if (widest(left, right) === Rank.double) return toDouble(Number(left) / Number(right));
  const [a, b] = [toDecimal(left), toDecimal(right)];
  if (b.sign === 0)
    throw failure('ArithmeticException', a.sign === 0 ? 'Division undefined' : 'Division by zero');
  const exact = a.dividedExactly(b);
  if (exact) return exact;
  const rounded = a.dividedToPrecision(
    b,
    Math.max(a.precision, b.precision) + EXTRA_DIGITS,
    'HALF_UP',
  );
  const scale = Math.max(a.scale, b.scale, EXTRA_DIGITS);
  return rounded.scale > scale ? rounded.withScale(scale, 'HALF_UP') : rounded;
};

function onIntegers(
  name: string,
  apply: (a: bigint, b: bigint, bits: number) => bigint,
  byLeft = false,
): NumberOperator {
  return (left, right) => {
    if (widest(left, right) >= Rank.decimal)
      throw failure(
        'UnsupportedOperationException',
        `Cannot use ${name}() on numbers with a fraction`,
      );
    const rank = byLeft ? rankOf(left) : widest(left, right);
    return integerOfRank(apply(toBigInt(left), toBigInt(right), [32, 64][rank] ?? 2 ** 20), rank);
  };
}

const quotient = onIntegers('intdiv', (a, b) => toBigInt(arithmetic.divide(a, b)));
export const intdiv: NumberOperator = (left, right) => (
  checkDivisor(left, right),
  quotient(left, right)
);
export const bitwise = {
  and: onIntegers('and', (a, b) => a & b),
  or: onIntegers('or', (a, b) => a | b),
  xor: onIntegers('xor', (a, b) => a ^ b),
  leftShift: onIntegers('leftShift', (a, b, bits) => a << (b & BigInt(bits - 1)), true),
  rightShift: onIntegers('rightShift', (a, b, bits) => a >> (b & BigInt(bits - 1)), true),
  rightShiftUnsigned: onIntegers(
    'rightShiftUnsigned',
    (a, b, bits) => BigInt.asUintN(bits, a) >> (b & BigInt(bits - 1)),
    true,
  ),
};

export const power: NumberOperator = (base, exponent) => {
  const rank = rankOf(base);
  if (rank < Rank.double && isInt(exponent) && exponent >= 0) {
    const { unscaled, scale } = toDecimal(base);
    const result = unscaled ** BigInt(exponent);
    if (rank === Rank.decimal) return new Decimal(result, scale * exponent);
    const narrowed = integerOfRank(result, rank);
    return toBigInt(narrowed) === result ? narrowed : new BigInteger(result);
  }
  const result = doublePower(Number(base), Number(exponent));
  return Number.isInteger(result) && Math.abs(result) < 2 ** 63 ? narrow(result, 64) : result;
};

function keepingType(shared: (value: JavaNumber) => JavaNumber): (value: JavaNumber) => JavaNumber {
  return (value) => {
    const result = shared(value);
    if (value instanceof JavaFloat) return new JavaFloat(Number(result));
    return rankOf(value) < Rank.decimal ? integerOfRank(toBigInt(result), rankOf(value)) : result;
  };
}

export const negate = keepingType(arithmetic.negate);
export const absolute = keepingType(arithmetic.abs);
export const toInt = (value: JavaNumber): number => Number(narrow(value, 32));
export const toLong = (value: JavaNumber): number | bigint => asLong(narrow(value, 64));
export const roundToLong = (value: JavaNumber): number | bigint =>
  toLong(toDouble(Math.round(Number(value))));

export function toBigDecimal(value: JavaNumber): Decimal {
  const { unscaled, scale } = toDecimal(value);
  return new Decimal(unscaled, scale);
}
