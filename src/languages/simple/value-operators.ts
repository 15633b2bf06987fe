import { isTruthy } from '../../core/convert.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapSize } from '../../core/java/maps.js';
import {
  arithmetic,
  isDouble,
  isNumber,
  type JavaNumber,
  toDouble,
} from '../../core/java/numbers.js';
import type { Expression } from '../../core/processor.js';
import { toLong } from './coercion.js';
import type { Compiler, Found } from './compiler.js';
import type { Span } from './span.js';
import { body, known, type Link, pipe, withBody } from './terms.js';

const STEP = /(?:\+\+|--)(?=\s|$)/y;
const BINARY = /\s+(\?:|\??~>)\s+/y;

/** Reads the `++`, `--`, `?:`, `~>` and `?~>` after a value, which apply from left to right. */
export function withValueOperators(
  span: Span,
  first: Found,
  compiler: Compiler,
  operandAt: (index: number) => Found,
): Found {
  const links: Link[] = [];
  for (let { end } = first; ;) {
    const step = known(first.term) ? undefined : span.match(STEP, end)?.[0];
    const [spaced, operator] = span.match(BINARY, end) ?? [];
    if (step) {
      links.push(stepBy(step === '++' ? 1 : -1));
      end += step.length;
    } else if (spaced) {
      const index = end + spaced.length;
      const right =
        operator === '?:' ? operandAt(index) : inChain(compiler, () => operandAt(index));
      links.push(operator === '?:' ? orElse(right.term) : chainTo(right.term, operator === '?~>'));
      end = right.end;
    } else return { term: pipe(first.term, links), end };
  }
}

function inChain(compiler: Compiler, compile: () => Found): Found {
  if (compiler.locals.has('param')) return compile();
  compiler.locals.set('param', body);
  const found = compile();
  compiler.locals.delete('param');
  return found;
}

function chainTo(next: Expression, stopsAtNull: boolean): Link {
  return (value, exchange) =>
    value === null && stopsAtNull ? null : withBody(exchange, value, next);
}

function isZeroOrEmpty(value: unknown): boolean {
  if (isMap(value)) return mapSize(value) === 0;
  return isNumber(value) && Number(value) === 0;
}

function orElse(fallback: Expression): Link {
  return (value, exchange) => {
    const isSet =
      typeof value === 'string' ? value.trim() !== '' : isTruthy(value) && !isZeroOrEmpty(value);
    return isSet ? value : fallback(exchange);
  };
}

/** Counts in whole numbers, and gives the result the type that it found. */
function stepBy(amount: number): Link {
  return (value, exchange) => {
    const whole = toLong(value, exchange) as JavaNumber | null;
    if (whole === null)
      throw new JavaException('org.apache.camel.CamelExchangeException', 'Cannot count from null');
    const result = arithmetic.add(whole, amount);
    if (!isNumber(value)) return String(result);
    return isDouble(value) ? toDouble(result) : result;
  };
}
