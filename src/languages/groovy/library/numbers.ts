import {
  asRoundingMode,
  decimalMethods as sharedDecimal,
  numberMethods as shared,
} from '../../../core/java/number-methods.js';
import {
  compareNumbers,
  Decimal,
  isDouble,
  type JavaNumber,
  toBigInt,
  toDouble,
} from '../../../core/java/numbers.js';
import { print } from '../runtime/basics.js';
import { doublePower } from '../runtime/double-power.js';
import { asLong, BigInteger, isInt, JavaFloat, Rank, rankOf } from '../runtime/number-types.js';
import * as numbers from '../runtime/numbers.js';
import type { Run } from '../runtime/run.js';
import { borrow, type Methods } from '../runtime/signatures.js';
import { type Closure, failure, type Instance, missingMethod } from '../runtime/values.js';

function counting(
  run: Run,
  from: JavaNumber,
  stride: JavaNumber,
  goesOn: (at: JavaNumber) => boolean,
  closure: Closure,
): void {
  for (let at = from; goesOn(at); at = numbers.add(at, stride)) {
    run.tick();
    closure.call(at);
  }
}

function stepper(direction: 1 | -1) {
  return function (this: Run, from: JavaNumber, to: JavaNumber, closure: Closure): void {
    if (compareNumbers(from, to) === direction)
      throw failure(
        'groovy.lang.GroovyRuntimeException',
        `Cannot count from ${print(from)} to ${print(to)} that way`,
      );
    counting(this, from, direction, (at) => compareNumbers(at, to) !== direction, closure);
  };
}

function rounder(name: string, mode: 'HALF_UP' | 'DOWN') {
  return (value: JavaNumber, places?: number): JavaNumber => {
    if (rankOf(value) === Rank.decimal) return (value as Decimal).withScale(places ?? 0, mode);
    if (mode === 'HALF_UP' && places === undefined && isDouble(value))
      return value instanceof JavaFloat
        ? numbers.toInt(numbers.roundToLong(value))
        : numbers.roundToLong(value);
    if (!isDouble(value)) throw missingMethod(name, value, []);
    const factor = 10 ** (places ?? 0);
    const result =
      (mode === 'DOWN'
        ? Math.trunc(Number(value) * factor)
        : Math.floor(Number(value) * factor + 0.5)) / factor;
    return value instanceof JavaFloat ? new JavaFloat(result) : toDouble(result);
  };
}

function modulo(value: JavaNumber, divisor: JavaNumber): JavaNumber {
  // Groovy drops the fractions of doubles here.
  if (isDouble(value) || isDouble(divisor))
    return toDouble(modulo(toBigInt(value), toBigInt(divisor)));
  const rest = numbers.remainder(value, divisor);
  return compareNumbers(rest, 0) < 0 ? numbers.add(rest, numbers.absolute(divisor)) : rest;
}

export const numberMethods: Methods<JavaNumber> = {
  ...borrow(shared, 'doubleValue|isNaN|isInfinite() compareTo(number)'),
  'toDouble()': toDouble,
  'intValue|toInteger()': numbers.toInt,
  'longValue|toLong()': numbers.toLong,
  'floatValue|toFloat()': (value) => new JavaFloat(Number(value)),
  'toBigDecimal()': numbers.toBigDecimal,
  'toBigInteger()': (value) => new BigInteger(toBigInt(value)),
  'abs()': numbers.absolute,
  'intdiv(number)': numbers.intdiv,
  'mod(number)': modulo,
  'round(narrow?)': rounder('round', 'HALF_UP'),
  'trunc(narrow?)': rounder('trunc', 'DOWN'),
  'times(closure)'(count, closure: Closure) {
    counting(this, 0, 1, (at) => Number(at) < numbers.toInt(count), closure);
  },
  'upto(number closure)': stepper(1),
  'downto(number closure)': stepper(-1),
  'step(number number closure)'(from, to: JavaNumber, stride: JavaNumber, closure: Closure) {
    const direction = compareNumbers(stride, 0);
    if (compareNumbers(from, to) !== 0 && compareNumbers(to, from) !== direction)
      throw failure('groovy.lang.GroovyRuntimeException', 'Infinite loop in step()');
    counting(this, from, stride, (at) => compareNumbers(to, at) * direction > 0, closure);
  },
};

function exactly(value: JavaNumber, bits?: number): bigint {
  const whole = toBigInt(value);
  if (compareNumbers(value, new BigInteger(whole)) !== 0)
    throw failure('ArithmeticException', 'Rounding necessary');
  if (bits && BigInt.asIntN(bits, whole) !== whole)
    throw failure(
      'ArithmeticException',
      value instanceof BigInteger
        ? `BigInteger out of ${bits === 32 ? 'int' : 'long'} range`
        : 'Overflow',
    );
  return whole;
}

const exactMethods: Methods<JavaNumber> = {
  'intValueExact()': (value) => Number(exactly(value, 32)),
  'longValueExact()': (value) => asLong(exactly(value, 64)),
};

export const bigIntegerMethods: Methods<JavaNumber> = {
  ...exactMethods,
  'add(number)': numbers.add,
  'subtract(number)': numbers.subtract,
  'divide(number)': numbers.intdiv,
  'pow(narrow)': numbers.power,
  'negate()': numbers.negate,
  'signum()': (value) => compareNumbers(value, 0),
  'toString(int)': (value, radix: number) => toBigInt(value).toString(radix),
};

export type MathContext = Instance<readonly [digits: number, mode: unknown]>;

function divideRounding(value: Decimal, divisor: JavaNumber, ...rounding: unknown[]): unknown {
  if (compareNumbers(divisor, 0) === 0) throw failure('ArithmeticException', '/ by zero');
  return sharedDecimal.divide?.(value, [divisor, ...rounding]);
}

export const decimalMethods: Methods<Decimal> = {
  ...borrow(
    sharedDecimal,
    `scale|precision|signum|negate|stripTrailingZeros|toPlainString() 
    pow|movePointLeft|movePointRight(narrow) setScale(narrow narrow?) setScale(narrow rounding)`,
  ),
  'divide(number)': (value, divisor: JavaNumber) =>
    compareNumbers(divisor, 0) === 0
      ? numbers.divide(value, 0)
      : sharedDecimal.divide?.(value, [isDouble(divisor) ? exactDecimal(divisor) : divisor]),
  'divide(number narrow narrow?)': divideRounding,
  'divide(number narrow rounding)': divideRounding,
  'divide(number rounding)': divideRounding,
  ...Object.fromEntries(
    ['add', 'subtract', 'remainder', 'max', 'min'].map((name) => [
      `${name}(number)`,
      (value: Decimal, other: JavaNumber) =>
        sharedDecimal[name]?.(value, [isDouble(other) ? exactDecimal(other) : other]),
    ]),
  ),
  ...exactMethods,
  'toBigIntegerExact()': (value) => new BigInteger(exactly(value)),
  'scaleByPowerOfTen(int32)': ({ unscaled, scale }, by: number) =>
    new Decimal(unscaled, scale - by),
  'multiply(number precision)': (
    value,
    other: JavaNumber,
    { state: [digits, mode] }: MathContext,
  ) => value.times(numbers.toBigDecimal(other)).rounded(digits, asRoundingMode(mode)),
  'unscaledValue()': ({ unscaled }) => new BigInteger(unscaled),
  'round(precision)': (value, { state: [digits, mode] }: MathContext) =>
    value.rounded(digits, asRoundingMode(mode)),
  'divide(number precision)': (
    value,
    divisor: JavaNumber,
    { state: [digits, mode] }: MathContext,
  ) => value.dividedToPrecision(numbers.toBigDecimal(divisor), digits, asRoundingMode(mode)),
};

const onDouble =
  (apply: (...values: number[]) => number) =>
  (_: null, ...values: JavaNumber[]): JavaNumber =>
    toDouble(apply(...values.map(Number)));

/** Math knows no decimals. Groovy makes them doubles, or floats if the other operand is whole. */
function primitive(result: JavaNumber, ...operands: JavaNumber[]): JavaNumber {
  if (operands.every(isInt)) return result;
  if (operands.every((operand) => isInt(operand) || operand instanceof BigInteger))
    return numbers.toInt(result);
  if (
    operands.some((operand) => operand instanceof BigInteger) &&
    operands.some((operand) => rankOf(operand) === Rank.long)
  )
    return new JavaFloat(Number(result));
  const whole = operands.filter((operand) => rankOf(operand) < Rank.decimal);
  if (whole.length === operands.length) return asLong(toBigInt(result));
  const isFloat = (operand: JavaNumber): boolean =>
    operand instanceof JavaFloat || (whole.length > 0 && !isDouble(operand));
  return operands.every(isFloat) ? new JavaFloat(Number(result)) : toDouble(result);
}

const floorMod = (a: JavaNumber, b: JavaNumber): JavaNumber =>
  numbers.remainder(numbers.add(numbers.remainder(a, b), b), b);

export const mathStatics: Methods<null> = {
  ...Object.fromEntries(
    (
      [
        'floor',
        'ceil',
        'sqrt',
        'cbrt',
        'exp',
        'log',
        'log10',
        'sin',
        'cos',
        'tan',
        'asin',
        'acos',
        'atan',
      ] as const
    ).map((name) => [`${name}(number)`, onDouble((value) => Math[name](value))]),
  ),
  'pow(number number)': onDouble(doublePower),
  'atan2(number number)': onDouble(Math.atan2),
  'hypot(number number)': onDouble(Math.hypot),
  'signum(number)': (_, value: JavaNumber) =>
    rankOf(value) < Rank.decimal || value instanceof JavaFloat
      ? new JavaFloat(Math.sign(Number(value)))
      : toDouble(Math.sign(Number(value))),
  'toRadians(number)': onDouble((degrees) => degrees * (Math.PI / 180)),
  'toDegrees(number)': onDouble((radians) => radians * (180 / Math.PI)),
  'rint(number)': onDouble((value) =>
    Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value),
  ),
  'toIntExact(whole)'(_, value: JavaNumber) {
    if (isInt(Number(value))) return Number(value);
    throw failure('ArithmeticException', 'integer overflow');
  },
  'random()': onDouble(Math.random),
  'round(number)': (_, value: JavaNumber) =>
    rankOf(value) <= Rank.long || value instanceof JavaFloat
      ? numbers.toInt(toDouble(Math.round(Math.fround(Number(value)))))
      : numbers.roundToLong(value),
  'abs(number)': (_, value: JavaNumber) => primitive(numbers.absolute(value), value),
  'max(number number)': (_, a: JavaNumber, b: JavaNumber) =>
    primitive(compareNumbers(a, b) >= 0 ? a : b, a, b),
  'min(number number)': (_, a: JavaNumber, b: JavaNumber) =>
    primitive(compareNumbers(a, b) <= 0 ? a : b, a, b),
  'floorMod(number number)': (_, a: JavaNumber, b: JavaNumber) => floorMod(a, b),
  'floorDiv(number number)': (_, a: JavaNumber, b: JavaNumber) =>
    numbers.intdiv(numbers.subtract(a, floorMod(a, b)), b),
};

/** `new BigDecimal(0.1)` goes by way of a double, and shows every binary digit. */
export function exactDecimal(value: JavaNumber): Decimal {
  if (rankOf(value) < Rank.decimal || !Number.isFinite(Number(value)))
    return numbers.toBigDecimal(value);
  let [scaled, scale] = [Number(value), 0];
  for (; !Number.isInteger(scaled); scale++) scaled *= 2;
  return new Decimal(BigInt(scaled) * 5n ** BigInt(scale), scale);
}
