import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapGet } from '../../core/java/maps.js';
import { getterReader, methodCaller, propertyReader } from '../../core/java/methods.js';
import { printValue } from '../../core/java/print.js';
import { classNameOf, isLazySequence } from '../../core/java/types.js';
import type { Expression } from '../../core/processor.js';
import type { Compiler } from './compiler.js';
import { literalValue } from './literals.js';
import type { Span } from './span.js';
import { body, combine, constant, known, map } from './terms.js';

type Read = (receiver: unknown, exchange: Exchange) => unknown;

interface Step {
  readonly text: string;
  /** It follows `?.` */
  readonly nullSafe: boolean;
  readonly read: Read;
}

const LEAD = /\??\.?/y;

/** Compiles a path such as `.lines[0]?.sku.trim()`. As in Camel, it gives null where `root` does. */
export function compilePath(compiler: Compiler, root: Expression, path: Span): Expression {
  const steps: Step[] = [];
  for (let rest = path; rest.length > 0;) {
    const lead = rest.match(LEAD)?.[0] ?? '';
    rest = rest.slice(lead.length);
    const isIndex = rest.at(0) === '[';
    if (!isIndex && !lead.endsWith('.')) throw rest.fault('A "." or "[" is expected here.');
    const length = isIndex ? indexLength(rest) : memberLength(rest);
    const written = rest.slice(0, length);
    rest = rest.slice(length);
    const nullSafe = lead.startsWith('?');
    const read = isIndex
      ? index(compiler, written.slice(1, length - 1), nullSafe || rest.at(0) === '?')
      : member(compiler, written);
    steps.push({ text: written.text, nullSafe, read });
  }
  return steps.length === 0 ? root : walker(root, steps);
}

function walker(root: Expression, steps: readonly Step[]): Expression {
  function from(start: unknown, exchange: Exchange, first = 0): Awaitable<unknown> {
    let value = start;
    for (let at = first; at < steps.length; at++) {
      const step = steps[at] as Step;
      if (value === null || value === undefined) {
        if (at === 0 || step.nullSafe) return null;
        throw failure(
          step,
          new JavaException('java.lang.NullPointerException', 'the value before it is null'),
        );
      }
      try {
        value = step.read(value, exchange);
      } catch (error) {
        throw failure(step, error);
      }
      if (value instanceof Promise) return resume(value, exchange, at + 1);
    }
    return value ?? null;
  }
  function resume(waiting: Promise<unknown>, exchange: Exchange, next: number): Promise<unknown> {
    return waiting.then(
      (value) => from(value, exchange, next),
      (error: unknown) => Promise.reject(failure(steps[next - 1] as Step, error)),
    );
  }
  return root === body ? (exchange) => from(exchange.body, exchange) : map(root, from);
}

function failure({ text }: Step, cause: unknown): Error {
  return new JavaException(
    'org.apache.camel.language.bean.RuntimeBeanExpressionException',
    `Failed to invoke method: ${text} due to: ${cause instanceof Error ? cause.message : String(cause)}`,
    { cause },
  );
}

function indexLength(rest: Span): number {
  const close = rest.findOutermost((mark) => mark === ']', 1);
  if (close < 0) throw rest.fault('This "[" is never closed.');
  return close + 1;
}

// The Unicode classes are slow to compile, and few names need them.
const isInName = (mark: string): boolean =>
  mark < '\x80' ? /[\w$-]/.test(mark) : /[\p{L}\p{N}]/u.test(mark);

function memberLength(rest: Span): number {
  const end = rest.find((mark) => !isInName(mark));
  if (end === 0 || rest.length === 0 || rest.quoteEnd(0) !== undefined)
    throw rest.fault('The name of a method or property is expected here.');
  if (end < 0 || rest.at(end) !== '(') return end < 0 ? rest.length : end;
  const close = rest.findOutermost((mark) => mark === ')', end + 1);
  if (close < 0) throw rest.fault('This "(" is never closed. Write a "}" within it as "\\}".');
  return close + 1;
}

function index(compiler: Compiler, written: Span, lenient: boolean): Read {
  const key = compiler.text(written);
  const fixed = known(key)?.value;
  if (fixed !== undefined) return (receiver) => itemAt(receiver, fixed, lenient);
  return (receiver, exchange) => andThen(key(exchange), (text) => itemAt(receiver, text, lenient));
}

function itemAt(receiver: unknown, key: string, lenient: boolean): unknown {
  if (isMap(receiver)) {
    const mayBeNumber = receiver instanceof Map && /^-?\d+$/.test(key);
    return mapGet(receiver, key) ?? (mayBeNumber ? mapGet(receiver, Number(key)) : null);
  }
  const items =
    receiver instanceof Set || isLazySequence(receiver)
      ? [...(receiver as Iterable<unknown>)]
      : receiver;
  const isList = Array.isArray(items);
  if (isList) {
    const fromEnd = key.startsWith('last') ? /^last(?:\s*-\s*(\d+))?$/.exec(key) : null;
    const position = fromEnd ? items.length - 1 - Number(fromEnd[1] ?? 0) : Number(key || NaN);
    if (Number.isInteger(position) && position >= 0 && position < items.length)
      return items[position];
  }
  if (lenient) return null;
  const message = isList
    ? `Index: ${key} is outside a list of ${items.length}`
    : `Key: ${key} not found in a ${classNameOf(receiver)}, which is no map or list. Is it unmarshalled yet?`;
  throw new JavaException('java.lang.IndexOutOfBoundsException', message);
}

function member(compiler: Compiler, written: Span): Read {
  const [name, parameters] = written.cut('(');
  const text = compiler.text(name);
  const fixed = known(text)?.value;
  if (fixed !== undefined)
    return parameters
      ? method(compiler, fixed, parameters.slice(0, parameters.length - 1))
      : property(fixed);
  if (parameters) throw name.fault('A message cannot choose the method.', 'unsupported');
  // A computed name reads, but never calls.
  return (receiver, exchange) =>
    andThen(text(exchange), (key) =>
      isMap(receiver) ? mapGet(receiver, key) : getterReader(key)(receiver),
    );
}

/** Camel reads these as a map's methods, even where it has such a key. */
const MAP_METHODS = new Set(['size', 'values']);

function property(name: string): Read {
  const read = propertyReader(name);
  if (!MAP_METHODS.has(name)) return read;
  const call = methodCaller(name);
  return (receiver) => (isMap(receiver) ? call(receiver, []) : read(receiver));
}

function method(compiler: Compiler, name: string, parameters: Span): Read {
  const call = methodCaller(name);
  const terms = parameters
    .trim()
    .splitArguments()
    .map((parameter) => {
      const literal = literalValue(parameter.text);
      // A number such as 007 stays text, which any method that wants a number converts.
      if (literal !== undefined && printValue(literal) === parameter.text) return constant(literal);
      return parameter.isQuoted ? compiler.text(parameter) : compiler.template(parameter);
    });
  if (terms.every(known)) {
    const args = terms.map((term) => known(term)?.value);
    return (receiver) => call(receiver, args);
  }
  const evaluate = combine(terms, (args) => args);
  return (receiver, exchange) => andThen(evaluate(exchange), (args) => call(receiver, args));
}
