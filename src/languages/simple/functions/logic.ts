import {
  isKnownException,
  JavaException,
  resolveException,
} from '../../../core/java/exceptions.js';
import { isMap, mapSize } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import { StreamBody } from '../../../core/stream-body.js';
import { looselyContains, readable } from '../coercion.js';
import type { FunctionTable } from '../compiler.js';
import { literalValue } from '../literals.js';
import type { Span } from '../span.js';
import { asPredicate, body, choose, combine, constant, map } from '../terms.js';
import { ofText, ofValue, subject, subjectFirst } from './declare.js';

function isEmpty(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length === 0;
  if (value instanceof Set || value instanceof StreamBody) return value.size === 0;
  return isMap(value) ? mapSize(value) === 0 : value === null;
}

function kindOf(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'string' || typeof value === 'boolean') return typeof value;
  if (isNumber(value)) return 'number';
  return Array.isArray(value) || value instanceof Set ? 'array' : 'object';
}

const raising =
  (className: string) =>
  (message: string): never => {
    throw new JavaException(className, message);
  };

export const LOGIC_FUNCTIONS: FunctionTable = {
  iif: {
    usage: 'iif(predicate,trueExp,falseExp)',
    arity: [3, 3],
    compile: ({ compiler }, test, ifTrue, ifFalse) =>
      choose(compiler.predicate(test), compiler.argument(ifTrue), compiler.argument(ifFalse)),
  },
  not: {
    usage: 'not(predicate)',
    arity: [0, 1],
    greedy: true,
    compile: ({ compiler, args: [test] }) =>
      map(test ? compiler.predicate(test) : asPredicate(body), (holds) => !holds),
  },
  isEmpty: ofValue('isEmpty', isEmpty),
  isAlpha: ofText('isAlpha', (text) => text !== '' && !/\P{L}/u.test(text), false),
  isAlphaNumeric: ofText(
    'isAlphaNumeric',
    (text) => text !== '' && !/[^\p{L}\p{Nd}]/u.test(text),
    false,
  ),
  isNumeric: ofText('isNumeric', (text) => text !== '' && !/\P{Nd}/u.test(text), false),
  contains: {
    usage: 'contains(exp,text)',
    arity: [1, 2],
    compile(call) {
      const [whole, part] = subjectFirst(call, 1);
      return combine([whole, subject(call.compiler, part)], ([a, b], exchange) =>
        looselyContains(readable(a, exchange), readable(b, exchange), true),
      );
    },
  },
  kindOfType: {
    usage: 'kindOfType(exp)',
    arity: [0, 1],
    greedy: true,
    compile({ compiler, args: [value] }) {
      const literal = value && literalValue(value.text);
      return map(literal === undefined ? subject(compiler, value) : constant(literal), kindOf);
    },
  },
  assert: {
    usage: 'assert(predicate,message)',
    arity: [2, 2],
    greedy: true,
    compile: ({ compiler }, test, message) =>
      choose(
        compiler.predicate(test),
        constant(null),
        map(
          compiler.text(message),
          raising('org.apache.camel.language.simple.SimpleAssertionException'),
        ),
      ),
  },
  throwException: {
    usage: 'throwException(message,type)',
    arity: [1, 2],
    compile({ compiler, args: [, second] }, first) {
      // Camel documents both orders.
      const typeIsFirst =
        second !== undefined && isKnownException(first.text) && !isKnownException(second.text);
      const [message, type]: [Span, Span | undefined] = typeIsFirst
        ? [second, first]
        : [first, second];
      if (type && !/^[\w.$]+$/.test(type.unquote().text))
        throw type.fault(
          'This is not the name of an exception. Put a message with commas in quotes.',
        );
      const name = type?.unquote().text ?? 'java.lang.IllegalArgumentException';
      return map(compiler.text(message), raising(resolveException(name) ?? name));
    },
  },
};
