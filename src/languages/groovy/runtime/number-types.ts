import {
  Decimal,
  fromBigInt,
  isDouble,
  JavaDouble,
  type JavaNumber,
  printDouble,
} from '../../../core/java/numbers.js';

/*
 * Groovy's arithmetic depends on types that the shared values do not tell apart. Within a script,
 * a Long small enough to pass for an Integer is a bigint, and Float and BigInteger have classes.
 */

export class BigInteger extends Decimal {}

/** An item of a byte array, which `%x` prints in two digits. */
export class JavaByte extends Decimal {}

export class JavaFloat extends JavaDouble {
  constructor(value: number) {
    super(Math.fround(value));
  }

  override toString(): string {
    for (let digits = 1; digits < 10; digits++) {
      const shortest = Number(this.value.toPrecision(digits));
      if (shortest !== 0 && Math.fround(shortest) === this.value) return printDouble(shortest);
    }
    return super.toString();
  }
}

export const isInt = (value: unknown): value is number =>
  typeof value === 'number' && (value | 0) === value;

/** Wraps around at 64 bits. */
export function asLong(value: number | bigint): number | bigint {
  const whole = BigInt.asIntN(64, BigInt(value));
  return BigInt.asIntN(32, whole) === whole ? whole : fromBigInt(whole);
}

/** Of two operands, the one with the higher rank decides the type of the result. */
export const Rank = { int: 0, long: 1, bigInteger: 2, decimal: 3, double: 4 } as const;

export function rankOf(value: JavaNumber): number {
  if (isInt(value) || value instanceof JavaByte) return Rank.int;
  if (isDouble(value)) return Rank.double;
  if (value instanceof Decimal) return value instanceof BigInteger ? Rank.bigInteger : Rank.decimal;
  return typeof value === 'bigint' && BigInt.asIntN(64, value) !== value
    ? Rank.bigInteger
    : Rank.long;
}

export function integerOfRank(value: bigint, rank: number): JavaNumber {
  if (rank === Rank.int) return Number(BigInt.asIntN(32, value));
  return rank === Rank.long ? asLong(value) : new BigInteger(value);
}
