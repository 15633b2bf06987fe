import { asDecimal, asInt, asNumber, asText, type MethodTable } from './arguments.js';
import { ROUNDING_MODES } from './decimal.js';
import { JavaException } from './exceptions.js';
import {
  arithmetic,
  compareNumbers,
  Decimal,
  fromBigInt,
  type JavaNumber,
  narrow,
  type RoundingMode,
  toBigInt,
  toDouble,
} from './numbers.js';

/** By its name, or by the number of one of BigDecimal's `ROUND_` constants. */
export function asRoundingMode(value: unknown): RoundingMode {
  const mode = ROUNDING_MODES.find((name, index) => value === index || asText(value) === name);
  if (mode) return mode;
  throw new JavaException(
    'java.lang.IllegalArgumentException',
    `Invalid rounding mode: ${asText(value)}`,
  );
}

export const numberMethods: MethodTable<JavaNumber> = {
  intValue: (number) => narrow(number, 32),
  longValue: (number) => narrow(number, 64),
  doubleValue: toDouble,
  floatValue: toDouble,
  isNaN: (number) => Number.isNaN(Number(number)),
  isInfinite: (number) => Math.abs(Number(number)) === Infinity,
  compareTo: (number, [other]) => compareNumbers(number, asNumber(other)),
  abs: arithmetic.abs,
  negate: arithmetic.negate,
  signum: (number) => compareNumbers(number, 0),
  add: (number, [other]) => arithmetic.add(number, asNumber(other)),
  subtract: (number, [other]) => arithmetic.subtract(number, asNumber(other)),
  multiply: (number, [other]) => arithmetic.multiply(number, asNumber(other)),
  divide: (number, [other]) => arithmetic.divide(number, asNumber(other)),
  remainder: (number, [other]) => arithmetic.remainder(number, asNumber(other)),
};

function divide(decimal: Decimal, args: readonly unknown[]): Decimal {
  const divisor = asDecimal(args[0]);
  if (args.length > 1)
    return decimal.dividedBy(
      divisor,
      args.length > 2 ? asInt(args[1]) : decimal.scale,
      asRoundingMode(args.at(-1)),
    );
  const quotient = decimal.dividedExactly(divisor);
  if (quotient) return quotient;
  const message = 'Non-terminating decimal expansion; no exact representable decimal result.';
  throw new JavaException('java.lang.ArithmeticException', message);
}

function movePointLeft({ unscaled, scale }: Decimal, places: number): Decimal {
  return new Decimal(unscaled, scale + places).withScale(Math.max(scale + places, 0));
}

export const decimalMethods: MethodTable<Decimal> = {
  ...numberMethods,
  add: (decimal, [other]) => decimal.plus(asDecimal(other)),
  subtract: (decimal, [other]) => decimal.minus(asDecimal(other)),
  multiply: (decimal, [other]) => decimal.times(asDecimal(other)),
  divide,
  pow: ({ unscaled, scale }, [power]) =>
    new Decimal(unscaled ** BigInt(asInt(power)), scale * asInt(power)),
  max: (decimal, [other]) => (decimal.compare(asDecimal(other)) >= 0 ? decimal : asDecimal(other)),
  min: (decimal, [other]) => (decimal.compare(asDecimal(other)) <= 0 ? decimal : asDecimal(other)),
  scale: (decimal) => decimal.scale,
  precision: (decimal) => decimal.precision,
  unscaledValue: (decimal) => fromBigInt(decimal.unscaled),
  setScale: (decimal, [scale, mode = 'UNNECESSARY']) =>
    decimal.withScale(asInt(scale), asRoundingMode(mode)),
  stripTrailingZeros: (decimal) => decimal.stripped(),
  movePointLeft: (decimal, [places]) => movePointLeft(decimal, asInt(places)),
  movePointRight: (decimal, [places]) => movePointLeft(decimal, -asInt(places)),
  toPlainString: (decimal) => decimal.toPlainString(),
  toBigInteger: (decimal) => fromBigInt(toBigInt(decimal)),
  equals: (decimal, [other]) =>
    other instanceof Decimal &&
    other.scale === decimal.scale &&
    other.unscaled === decimal.unscaled,
};
