import type { Exchange } from '../../../core/exchange.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import type { Expression } from '../../../core/processor.js';
import { toInteger } from '../coercion.js';
import type { Call, Compiler, SimpleFunction } from '../compiler.js';
import type { Span } from '../span.js';
import { asText, body, fold, map } from '../terms.js';

/* The shapes that most functions have. */

/** A function with no arguments. A path may follow it. */
export function plain(usage: string, read: Expression): SimpleFunction {
  return { usage, arity: [0, 0], compile: () => read };
}

/** An argument that defaults to the body. */
export function subject(compiler: Compiler, argument: Span | undefined): Expression {
  return argument ? compiler.argument(argument) : body;
}

/** For functions whose first argument defaults to the body: that value, then the `count` others. */
export function subjectFirst({ compiler, args }: Call, count: number): [Expression, ...Span[]] {
  const split = args.length - count;
  return [subject(compiler, split > 0 ? args[0] : undefined), ...args.slice(Math.max(split, 0))];
}

/** `name(exp)`, or `name()` for the body. */
export function ofValue(
  name: string,
  use: (value: unknown, exchange: Exchange) => unknown,
): SimpleFunction {
  return {
    usage: `${name}(exp)`,
    arity: [0, 1],
    greedy: true,
    compile: ({ compiler, args }) => map(subject(compiler, args[0]), use),
  };
}

/** As `ofValue`, on the value's text. Null gives `ifNull`. */
export function ofText(
  name: string,
  use: (text: string) => unknown,
  ifNull: unknown = null,
): SimpleFunction {
  return {
    usage: `${name}(exp)`,
    arity: [0, 1],
    greedy: true,
    compile: ({ compiler, args }) =>
      map(asText(subject(compiler, args[0])), (text) => (text === null ? ifNull : use(text))),
  };
}

export function integerArgument(compiler: Compiler, argument: Span): Expression<number> {
  const term = compiler.argument(argument);
  return argument.checked(() =>
    fold(term, (value) => {
      if (value === null) throw illegalArgument(`${argument.text} is null, not a number`);
      return toInteger(value) as number;
    }),
  );
}

/** What follows the name and its separator, as in `env.HOME`, `env:HOME` or `env[HOME]`. */
export function keyOf({ inner, span }: Call, usage: string): Span {
  const bracketed = ['[]', '()'].includes(inner.at(0) + inner.at(inner.length - 1));
  const key = inner.slice(1, bracketed ? inner.length - 1 : undefined).unquote();
  if (key.length > 0 && (bracketed || /[.:]/.test(inner.at(0)))) return key;
  throw span.fault(`A name is missing here. Write \${${usage}}.`);
}

/** A function that takes the text after its name as one key. */
export function keyed(
  usage: string,
  compile: (key: Span, call: Call) => Expression,
): SimpleFunction {
  return { usage, compile: (call) => compile(keyOf(call, usage), call) };
}

export function refused(
  usage: string,
  code: 'unsupported' | 'needs-java',
  why: string,
): SimpleFunction {
  return {
    usage,
    compile({ span }) {
      throw span.fault(why, code);
    },
  };
}
