import { JavaException } from './exceptions.js';

export const ROUNDING_MODES = [
  'UP',
  'DOWN',
  'CEILING',
  'FLOOR',
  'HALF_UP',
  'HALF_DOWN',
  'HALF_EVEN',
  'UNNECESSARY',
] as const;
export type RoundingMode = (typeof ROUNDING_MODES)[number];

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
// A few characters such as 1e999999999 must not cost gigabytes.
const LARGEST_SHIFT = 100_000;

const arithmeticFailure = (message: string): Error =>
  new JavaException('java.lang.ArithmeticException', message);
const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

function tenTo(exponent: number): bigint {
  if (exponent > LARGEST_SHIFT)
    throw arithmeticFailure(`A decimal would have more than ${LARGEST_SHIFT} digits`);
  return 10n ** BigInt(exponent);
}

function roundedQuotient(dividend: bigint, divisor: bigint, mode: RoundingMode): bigint {
  if (divisor === 0n) throw arithmeticFailure('Division by zero');
  const quotient = dividend / divisor;
  const twiceRest = magnitude(dividend % divisor) * 2n;
  if (twiceRest === 0n) return quotient;
  if (mode === 'UNNECESSARY') throw arithmeticFailure('Rounding necessary');
  const negative = dividend < 0n !== divisor < 0n;
  const pastHalf = twiceRest - magnitude(divisor);
  const awayFromZero = {
    UP: true,
    DOWN: false,
    CEILING: !negative,
    FLOOR: negative,
    HALF_UP: pastHalf >= 0n,
    HALF_DOWN: pastHalf > 0n,
    HALF_EVEN: pastHalf > 0n || (pastHalf === 0n && quotient % 2n !== 0n),
  }[mode];
  return awayFromZero ? quotient + (negative ? -1n : 1n) : quotient;
}

/** Java's BigDecimal: `unscaled` divided by ten to the `scale`. It keeps trailing zeros, as in 1.50. */
export class Decimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale: number = 0,
  ) {}

  /** Undefined if the text is not a decimal number. */
  static parse(text: string): Decimal | undefined {
    const [, sign, whole = '', fraction = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
    if (whole === '' && fraction === '') return undefined;
    const digits = BigInt(whole + fraction);
    return new Decimal(sign === '-' ? -digits : digits, fraction.length - Number(exponent));
  }

  get sign(): number {
    return this.unscaled > 0n ? 1 : this.unscaled < 0n ? -1 : 0;
  }

  get precision(): number {
    return magnitude(this.unscaled).toString().length;
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.digitsAt(scale) + other.digitsAt(scale), scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.unscaled * other.unscaled, this.scale + other.scale);
  }

  dividedBy(divisor: Decimal, scale: number, mode: RoundingMode): Decimal {
    const shift = scale - this.scale + divisor.scale;
    const top = shift > 0 ? this.unscaled * tenTo(shift) : this.unscaled;
    const bottom = shift < 0 ? divisor.unscaled * tenTo(-shift) : divisor.unscaled;
    return new Decimal(roundedQuotient(top, bottom, mode), scale);
  }

  /** The quotient, rounded to this many significant digits. */
  dividedToPrecision(divisor: Decimal, digits: number, mode: RoundingMode): Decimal {
    const preferred = this.scale - divisor.scale;
    const scale = preferred + digits - this.precision + divisor.precision;
    const tooLong = this.dividedBy(divisor, scale, 'DOWN').precision > digits;
    const quotient = this.dividedBy(divisor, tooLong ? scale - 1 : scale, mode);
    const isExact = quotient.times(divisor).compare(this) === 0;
    return (isExact ? quotient.stripped(preferred) : quotient).rounded(digits, mode);
  }

  /** Undefined if the quotient has no end, as one third has not. */
  dividedExactly(divisor: Decimal): Decimal | undefined {
    const preferred = this.scale - divisor.scale;
    const quotient = this.dividedBy(divisor, preferred + divisor.precision * 4, 'DOWN');
    return quotient.times(divisor).compare(this) === 0 ? quotient.stripped(preferred) : undefined;
  }

  remainder(divisor: Decimal): Decimal {
    const preferred = this.scale - divisor.scale;
    const whole = this.dividedBy(divisor, 0, 'DOWN');
    const scaled = preferred > 0 ? whole.withScale(preferred) : whole.stripped(preferred);
    return this.minus(scaled.times(divisor));
  }

  negated(): Decimal {
    return new Decimal(-this.unscaled, this.scale);
  }

  abs(): Decimal {
    return this.unscaled < 0n ? this.negated() : this;
  }

  withScale(scale: number, mode: RoundingMode = 'UNNECESSARY'): Decimal {
    if (scale >= this.scale) return new Decimal(this.digitsAt(scale), scale);
    return new Decimal(roundedQuotient(this.unscaled, tenTo(this.scale - scale), mode), scale);
  }

  /** Rounded to this many significant digits. */
  rounded(digits: number, mode: RoundingMode): Decimal {
    const excess = this.precision - digits;
    return excess > 0 ? this.withScale(this.scale - excess, mode).rounded(digits, mode) : this;
  }

  /** Without trailing zeros, as far down as `leastScale`. */
  stripped(leastScale: number = -Infinity): Decimal {
    if (this.unscaled === 0n) return new Decimal(0n, leastScale === -Infinity ? 0 : leastScale);
    const digits = this.unscaled.toString();
    let zeros = 0;
    while (this.scale - zeros > leastScale && digits[digits.length - 1 - zeros] === '0') zeros++;
    return new Decimal(this.unscaled / tenTo(zeros), this.scale - zeros);
  }

  compare(other: Decimal): number {
    return this.minus(other).sign;
  }

  /** The whole part. */
  toBigInt(): bigint {
    return this.withScale(0, 'DOWN').unscaled;
  }

  toPlainString(): string {
    if (this.scale <= 0) return this.digitsAt(0).toString();
    const digits = (magnitude(this.unscaled % tenTo(this.scale)) + tenTo(this.scale)).toString();
    return `${this.unscaled < 0n ? '-' : ''}${magnitude(this.toBigInt())}.${digits.slice(1)}`;
  }

  toString(): string {
    const digits = magnitude(this.unscaled).toString();
    const exponent = digits.length - 1 - this.scale;
    if (this.scale >= 0 && exponent >= -6) return this.toPlainString();
    const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
    return `${this.unscaled < 0n ? '-' : ''}${mantissa}E${exponent > 0 ? '+' : ''}${exponent}`;
  }

  valueOf(): number {
    return Number(`${this.unscaled}e${-this.scale}`);
  }

  toJSON(): number {
    return this.valueOf();
  }

  private digitsAt(scale: number): bigint {
    return scale === this.scale ? this.unscaled : this.unscaled * tenTo(scale - this.scale);
  }
}
