import type { Exchange } from '../../../core/exchange.js';
import type { Expression } from '../../../core/processor.js';
import { hasSimpleFunction } from '../../../support/expressions/computed-text.js';
import type { Compiler, FunctionTable, SimpleFunction } from '../compiler.js';
import { type Span, unescape } from '../span.js';
import { map, withBody } from '../terms.js';
import { illegalArgument, keyed, subject } from './declare.js';

type UserFunction = (exchange: Exchange, input: unknown) => unknown;

/** A bean is a function of the exchange and the input, or has one as its `apply`. */
function beanFunction(name: string, bean: unknown): UserFunction {
  if (typeof bean === 'function') return bean as UserFunction;
  const { apply } = (bean ?? {}) as { apply?: unknown };
  if (typeof apply === 'function') return (apply as UserFunction).bind(bean);
  throw illegalArgument(`The bean ${name} is no function, and has no apply(exchange, input)`);
}

function invoke(
  compiler: Compiler,
  name: string,
  at: Span,
  argument: Span | undefined,
): Expression {
  const input = subject(compiler, argument);
  const own = compiler.ownFunctions.get(name);
  if (own) return map(input, (value, exchange) => withBody(exchange, value, own));
  return compiler.later(
    compiler.route.bean(name, at.place).then((bean) => {
      const call = map(input, (value, exchange) => beanFunction(name, bean.value)(exchange, value));
      return map(call, (result) => result ?? null);
    }),
  );
}

/** A function of an init block, or a bean, called by its own name. */
export function customFunction(name: string, at: Span): SimpleFunction {
  return {
    usage: `${name}(exp)`,
    arity: [0, 1],
    greedy: true,
    compile: ({ compiler, args }) => invoke(compiler, name, at, args[0]),
  };
}

function fixedName(name: Span, text = name.unquote().text): string {
  if (!hasSimpleFunction(text)) return text;
  throw name.fault('A message cannot choose the bean or method. Use a choice step.', 'unsupported');
}

/** `name`, `name.method`, `name::method` or `name?method=method`; a class in place of `name` after `type:`. */
function methodOptions(written: Span): Record<string, string> {
  const text = unescape(written.text);
  const isClass = text.startsWith('type:');
  const target = isClass ? text.slice('type:'.length) : text;
  const byDot = isClass ? /^((?:[a-z]\w*\.)*\w+)(?:\.(.*))?$/s : /^([^.[]+)\.?(.*)$/s;
  const [, name = target, rest = ''] =
    /^([^?(]+?)(?:::|(?=\?\w+=))(.*)$/s.exec(target) ?? byDot.exec(target) ?? [];
  const scope = /[?&]scope=(\w+)/.exec(rest);
  const method = rest.replace(scope?.[0] ?? '', '').replace(/^[?&]method=/, '');
  fixedName(written, name + method.replace(/[([].*/s, ''));
  return {
    [isClass ? 'beanType' : 'ref']: name,
    ...(method && { method }),
    ...(scope?.[1] && { scope: scope[1] }),
  };
}

export const BEAN_FUNCTIONS: FunctionTable = {
  function: {
    usage: 'function(name,exp)',
    arity: [1, 2],
    greedy: true,
    compile: ({ compiler, args }, name) => invoke(compiler, fixedName(name), name, args[1]),
  },
  bean: keyed('bean:name.method', (written, { compiler }) => {
    const { route } = compiler;
    const model = route.inline('method', methodOptions(written), written.place);
    return compiler.later(model.then((method) => route.expression(method)));
  }),
  ref: keyed('ref:name', (name, { compiler }) =>
    compiler.later(
      compiler.route.bean(fixedName(name), name.place).then((bean) => () => bean.value),
    ),
  ),
};
