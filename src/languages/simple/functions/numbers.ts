import type { Exchange } from '../../../core/exchange.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import {
  arithmetic,
  compareNumbers,
  isNumber,
  type JavaNumber,
  narrow,
  parseNumber,
} from '../../../core/java/numbers.js';
import type { Expression } from '../../../core/processor.js';
import { listOf, readable, toDoubleValue, toLong } from '../coercion.js';
import type { Call, FunctionTable, SimpleFunction } from '../compiler.js';
import { simpleGeneratedSize } from '../limits.js';
import { body, combine, constant } from '../terms.js';
import { integerArgument, ofValue } from './declare.js';

/** `name(a,b,...)` over the items of all its arguments, or of the body. */
export function ofItems(name: string, use: (items: unknown[]) => unknown): SimpleFunction {
  return {
    usage: `${name}(val1,val2,...)`,
    arity: [0, Infinity],
    compile: ({ compiler, args }) =>
      combine(
        args.length > 0 ? args.map((argument) => compiler.argument(argument)) : [body],
        (values, exchange) => use(values.flatMap((value) => listOf(readable(value, exchange)))),
      ),
  };
}

// As in Camel, a fraction is cut to its whole part, and text that is no whole number is left out.
function wholeNumbers(items: unknown[]): JavaNumber[] {
  return items.flatMap((item) => {
    const isWholeText = typeof item === 'string' && /^[+-]?\d{1,19}$/.test(item);
    const number = isWholeText ? parseNumber(item) : item;
    return isNumber(number) ? [narrow(number, 64)] : [];
  });
}

function ofNumbers(name: string, use: (numbers: JavaNumber[]) => JavaNumber): SimpleFunction {
  return ofItems(name, (items) => {
    const numbers = wholeNumbers(items);
    return numbers.length === 0 ? null : use(numbers);
  });
}

const total = (numbers: JavaNumber[]): JavaNumber => numbers.reduce((a, b) => arithmetic.add(a, b));

const rounding =
  (round: (value: number) => number) =>
  (value: unknown, exchange: Exchange): unknown =>
    value === null ? null : narrow(round(Number(toDoubleValue(value, exchange))), 64);

function bounds(
  { compiler, args }: Call,
  usualMin: number,
): [Expression<number>, Expression<number>] {
  const [first, second] = args.map((argument) => integerArgument(compiler, argument));
  return second && first ? [first, second] : [constant(usualMin), first ?? constant(0)];
}

export const NUMBER_FUNCTIONS: FunctionTable = {
  abs: ofValue('abs', (value, exchange) =>
    value === null ? null : arithmetic.abs(toLong(value, exchange) as JavaNumber),
  ),
  ceil: ofValue('ceil', rounding(Math.ceil)),
  floor: ofValue('floor', rounding(Math.floor)),
  sum: ofNumbers('sum', total),
  average: ofNumbers('average', (numbers) => arithmetic.divide(total(numbers), numbers.length)),
  min: ofNumbers('min', (numbers) => numbers.reduce((a, b) => (compareNumbers(a, b) > 0 ? b : a))),
  max: ofNumbers('max', (numbers) => numbers.reduce((a, b) => (compareNumbers(a, b) < 0 ? b : a))),
  random: {
    usage: 'random(min,max)',
    arity: [1, 2],
    compile: (call) =>
      combine(bounds(call, 0), ([min, max]) => {
        if (max <= min)
          throw illegalArgument(`random needs a max above its min, not ${min},${max}`);
        return min + Math.floor(Math.random() * (max - min));
      }),
  },
  range: {
    usage: 'range(min,max)',
    arity: [1, 2],
    compile(call) {
      const longest = call.compiler.route.setting(simpleGeneratedSize);
      return combine(bounds(call, 1), ([min, max]) => {
        if (max - min > longest)
          throw illegalArgument(`A range of ${max - min} is past ${simpleGeneratedSize.key}`);
        return max > min ? Array.from({ length: max - min }, (_, index) => min + index) : null;
      });
    },
  },
};
