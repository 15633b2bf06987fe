import { ROUNDING_MODES } from '../../../core/java/decimal.js';
import {
  arithmetic,
  compareNumbers,
  Decimal,
  type JavaNumber,
  toBigInt,
  toDouble,
} from '../../../core/java/numbers.js';
import { print } from '../runtime/basics.js';
import { NUMBER_TYPES } from '../runtime/casts.js';
import { parseDecimal, parseWhole } from '../runtime/number-parsing.js';
import { BigInteger } from '../runtime/number-types.js';
import { enumClass, type Methods, type ScriptClass } from '../runtime/signatures.js';
import { failure, Instance } from '../runtime/values.js';
import { exactDecimal } from './numbers.js';

function numberClass(
  name: string,
  parser: string,
  constants?: ScriptClass['constants'],
  more?: Methods<null>,
): ScriptClass {
  const [fromNumber, fromText] = NUMBER_TYPES.get(name) as [
    (value: JavaNumber) => unknown,
    (text: string) => unknown,
  ];
  const statics: Methods<null> = {
    ...more,
    [`new|valueOf|${parser}(text)`]: (_, text: string) => fromText(text),
    [`new|valueOf|${parser}(null)`]() {
      throw /^(Double|Float)$/.test(name)
        ? failure('NullPointerException', 'The text to parse is null')
        : failure('NumberFormatException', 'Cannot parse null string');
    },
    [`new|valueOf(${{ Integer: 'int32', Long: 'whole' }[name] ?? 'number'})`]: (
      _,
      value: JavaNumber,
    ) => fromNumber(value),
    'toString(number)': (_, value: JavaNumber) => print(fromNumber(value)),
    'max(number number)': (_, a: JavaNumber, b: JavaNumber) =>
      fromNumber(compareNumbers(a, b) >= 0 ? a : b),
    'min(number number)': (_, a: JavaNumber, b: JavaNumber) =>
      fromNumber(compareNumbers(a, b) <= 0 ? a : b),
    'sum(number number)': (_, a: JavaNumber, b: JavaNumber) => fromNumber(arithmetic.add(a, b)),
    'compare(number number)': (_, a: JavaNumber, b: JavaNumber) => compareNumbers(a, b),
  };
  return { statics, constants };
}

const radixStatics = (bits: 32 | 64): Methods<null> => ({
  [`valueOf|${bits === 32 ? 'parseInt' : 'parseLong'}(text int)`]: (
    _,
    text: string,
    radix: number,
  ) => parseWhole(text, bits, radix),
  'toString(number int)': (_, value: JavaNumber, radix: number) => toBigInt(value).toString(radix),
  'toHexString(number)': (_, value: JavaNumber) =>
    BigInt.asUintN(bits, toBigInt(value)).toString(16),
  'signum(whole)': (_, value: JavaNumber) => compareNumbers(value, 0),
  'toOctalString(number)': (_, value: JavaNumber) =>
    BigInt.asUintN(bits, toBigInt(value)).toString(8),
  'toBinaryString(number)': (_, value: JavaNumber) =>
    BigInt.asUintN(bits, toBigInt(value)).toString(2),
});

const precision = (digits: number, mode: unknown = 'HALF_UP'): unknown =>
  new Instance('precision', 'java.math.MathContext', [digits, mode]);

export const NUMBER_CLASSES: [string, ScriptClass][] = [
  [
    'java.lang.Integer',
    numberClass(
      'Integer',
      'parseInt',
      { MAX_VALUE: 2 ** 31 - 1, MIN_VALUE: -(2 ** 31) },
      radixStatics(32),
    ),
  ],
  [
    'java.lang.Long',
    numberClass(
      'Long',
      'parseLong',
      { MAX_VALUE: 2n ** 63n - 1n, MIN_VALUE: -(2n ** 63n) },
      radixStatics(64),
    ),
  ],
  ['java.lang.Short', numberClass('Short', 'parseShort')],
  ['java.lang.Float', numberClass('Float', 'parseFloat')],
  [
    'java.lang.Double',
    numberClass(
      'Double',
      'parseDouble',
      {
        MAX_VALUE: Number.MAX_VALUE,
        NaN,
        POSITIVE_INFINITY: Infinity,
        NEGATIVE_INFINITY: -Infinity,
      },
      { 'isNaN(number)': (_, value: JavaNumber) => Number.isNaN(Number(value)) },
    ),
  ],
  [
    'java.math.BigInteger',
    {
      statics: {
        'new(text int?)': (_, text: string, radix?: number) => parseWhole(text, undefined, radix),
        'new(int bytes)': (_, sign: number, magnitude: Buffer) =>
          new BigInteger(BigInt(sign) * BigInt(`0x0${magnitude.toString('hex')}`)),
        'valueOf(number)': (_, value: JavaNumber) => new BigInteger(toBigInt(value)),
      },
      constants: { ZERO: new BigInteger(0n), ONE: new BigInteger(1n), TEN: new BigInteger(10n) },
    },
  ],
  [
    'java.math.BigDecimal',
    {
      statics: {
        'new(text)': (_, text: string) => parseDecimal(text),
        'new(number)': (_, value: JavaNumber) => exactDecimal(value),
        'valueOf(number)': (_, value: JavaNumber) =>
          parseDecimal(print(value instanceof Decimal ? toDouble(value) : value)),
        'valueOf(number int)': (_, value: JavaNumber, scale: number) =>
          new Decimal(toBigInt(value), scale),
      },
      constants: {
        ZERO: new Decimal(0n),
        ONE: new Decimal(1n),
        TEN: new Decimal(10n),
        ...Object.fromEntries(ROUNDING_MODES.map((mode, index) => [`ROUND_${mode}`, index])),
      },
    },
  ],
  ['java.math.RoundingMode', enumClass('rounding', 'java.math.RoundingMode', ROUNDING_MODES)],
  [
    'java.math.MathContext',
    {
      statics: {
        'new(int rounding?)': (_, digits: number, mode?: unknown) => precision(digits, mode),
      },
      constants: {
        DECIMAL32: precision(7, 'HALF_EVEN'),
        DECIMAL64: precision(16, 'HALF_EVEN'),
        DECIMAL128: precision(34, 'HALF_EVEN'),
      },
    },
  ],
];
