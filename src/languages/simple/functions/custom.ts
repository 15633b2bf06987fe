import type { Expression } from '../../../core/processor.js';
import { beanMethod } from '../../../support/bean-calls.js';
import { hasSimpleFunction } from '../../../support/expressions/computed-text.js';
import type { Compiler, FunctionTable, SimpleFunction } from '../compiler.js';
import { type Span, unescape } from '../span.js';
import { map, withBody } from '../terms.js';
import { keyed, subject } from './declare.js';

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
      const apply = beanMethod(bean, 'apply');
      const call = map(input, (value, exchange) => apply(exchange, value));
      return map(call, (result) => result ?? null);
    }),
  );
}

/** A function of an init block, or a bean with `apply(exchange, input)`, called by its own name. */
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

function methodOptions(written: Span): Record<string, string> {
  const text = unescape(written.text);
  // The arguments of a call may come from the message.
  fixedName(written, text.replace(/[([].*/s, ''));
  const [, before = text, scope] = /^(.*)[?&]scope=(\w+)$/s.exec(text) ?? [];
  return { expression: before, ...(scope && { scope }) };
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
