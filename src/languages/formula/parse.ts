import { LoadError } from '../../core/problems.js';
import { ExactNumber } from '../../support/params/values.js';
import { calculated } from './kinds.js';
import { readCall, readOperand, readQuoted, readText } from './parse-calls.js';
import { Scanner } from './scanner.js';
import type { Functions, Operator, Term } from './syntax.js';

/** From the loosest binding to the tightest. `.%` is another spelling of `%`. */
const LEVELS = [/\|\|/y, /&&/y, /[=!]=/y, /[<>]=?/y, /[+-]/y, /[*/%]|\.\s*%/y];
const NUMBER = /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const WORD = /[A-Za-z_]\w*/y;
const END = /\s*$/y;
const KEYWORDS = new Map([
  ['null', null],
  ['true', true],
  ['false', false],
]);
// Each operator is one more frame on the stack when the formula runs.
const MOST_OPERATORS = 1000;

/** A fault is a LoadError, with its place in the text. */
export function parseFormula(text: string, functions: Functions, mostDepth: number): Term {
  const scanner = new Scanner(text, functions, mostDepth);
  scanner.skipSpace();
  if (scanner.skip('=')) return new Calculation(scanner).whole();
  const call = readCall(scanner, () => scanner.peek(END) !== null);
  if (!call) {
    scanner.at = 0;
    return readText(scanner, () => false, 'whole');
  }
  scanner.skipSpace();
  if (scanner.next === '') return call;
  if (scanner.next === ')') return scanner.fail('This ) closes nothing.');
  return scanner.fail(
    'Nothing may follow a call. To calculate with it, start the formula with =. ' +
      'To join it with text, derive a parameter from it first.',
  );
}

class Calculation {
  private operators = 0;

  constructor(private readonly scanner: Scanner) {}

  whole(): Term {
    const { scanner } = this;
    const term = this.binary(0);
    if (scanner.next === '') return term;
    if (scanner.next === ')') return scanner.fail('This ) closes nothing.');
    return this.failForOperator();
  }

  private failForOperator(): never {
    const { next } = this.scanner;
    const isHalf = '=&|'.includes(next);
    return this.scanner.fail(isHalf ? `Write ${next}${next} here.` : 'Expected an operator here.');
  }

  private binary(level: number): Term {
    const { scanner } = this;
    const pattern = LEVELS[level];
    if (!pattern) return this.unary();
    let left = this.binary(level + 1);
    for (;;) {
      scanner.skipSpace();
      const offset = scanner.at;
      const mark = scanner.take(pattern);
      if (mark === undefined) return left;
      if (++this.operators > MOST_OPERATORS) {
        const message = `The formula has more than ${MOST_OPERATORS} operators.`;
        throw new LoadError('limit', message, { offset, length: 1 });
      }
      const operator = (mark.endsWith('%') ? '%' : mark) as Operator;
      const right = this.binary(level + 1);
      const length = right.offset + right.length - left.offset;
      left = { type: 'binary', operator, left, right, offset: left.offset, length };
    }
  }

  private unary(): Term {
    const { scanner } = this;
    scanner.skipSpace();
    const { next: operator, at: start } = scanner;
    if (operator !== '!' && operator !== '-' && operator !== '+') return this.operand();
    scanner.at++;
    const operand = scanner.nested(() => this.unary());
    return { type: 'unary', operator, operand, ...scanner.since(start) };
  }

  private operand(): Term {
    const { scanner } = this;
    const { next, at: start } = scanner;
    if (next === '"' || next === "'") return readQuoted(scanner);
    if (scanner.skip('(')) {
      const inner = scanner.nested(() => this.binary(0));
      if (scanner.next === '') scanner.fail('This ( has no closing ).', start);
      return scanner.skip(')') ? { ...inner, ...scanner.since(start) } : this.failForOperator();
    }
    const digits = scanner.take(NUMBER);
    if (digits !== undefined) {
      const number = ExactNumber.read(digits) ?? scanner.fail('This number is too long.', start);
      return { type: 'fixed', value: calculated(number), ...scanner.since(start) };
    }
    return readOperand(scanner) ?? this.keyword();
  }

  private keyword(): Term {
    const { scanner } = this;
    const start = scanner.at;
    const word = scanner.take(WORD) ?? scanner.fail('Expected a value here.');
    const value = KEYWORDS.get(word.toLowerCase());
    if (value !== undefined) return { type: 'fixed', value, ...scanner.since(start) };
    const message = `Write a parameter as \${${word}}, text as '${word}', and a call as ${word}(...).`;
    return scanner.fail(message, start, word.length);
  }
}
