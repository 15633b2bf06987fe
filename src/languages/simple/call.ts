import type { Expression } from '../../core/processor.js';
import { didYouMean } from '../../core/suggest.js';
import type { Compiler, SimpleFunction } from './compiler.js';
import { compileInnerExpression, hasOperator } from './conditions.js';
import { customFunction } from './functions/custom.js';
import { FUNCTIONS } from './functions/index.js';
import { compilePath } from './ognl.js';
import type { Span } from './span.js';

const NAME = /(?:in\.(?=body|header))?(date-with-timezone|[A-Za-z_]\w*)/y;
/** What follows these names is free text, such as a pattern or a default. */
const FREE_TEXT = /(?:date|date-with-timezone|properties):/y;

/** Compiles what stands between `${` and `}`. */
export function compileCall(compiler: Compiler, written: Span): Expression {
  const span = written.trim();
  const isChoice = span.text.includes(' ? ') && span.text.includes(' : ');
  if ((isChoice || !span.match(FREE_TEXT)) && hasOperator(span))
    return compileInnerExpression(compiler, span);
  const [head, name] = span.match(NAME) ?? [];
  if (!head || !name) {
    throw span.fault(
      span.at(0) === '$'
        ? 'The name of a function cannot be computed: message content is never run as Simple.'
        : 'The name of a function is expected here, such as body or header.name.',
    );
  }
  const rest = span.slice(head.length);
  const declared = lookUp(compiler, name, span.slice(0, head.length), rest);
  if (!declared.arity) return declared.compile({ compiler, span, inner: rest, args: [] });

  const [inner, path] = parentheses(rest);
  const args = argumentsOf(declared, inner);
  const [fewest, most] = declared.arity;
  if (args.length < fewest || args.length > most) {
    const amount = args.length < fewest ? 'few' : 'many';
    throw span.fault(`${name} has too ${amount} arguments. Write \${${declared.usage}}.`);
  }
  return compilePath(compiler, declared.compile({ compiler, span, inner, args }, ...args), path);
}

function lookUp(compiler: Compiler, name: string, at: Span, rest: Span): SimpleFunction {
  const builtIn = FUNCTIONS.get(name);
  if (builtIn) return builtIn;
  if (compiler.ownFunctions.has(name) || compiler.route.hasBean(name))
    return customFunction(name, at);
  const hint = didYouMean(name, [...FUNCTIONS.keys(), ...compiler.ownFunctions.keys()]);
  if (hint === '' && rest.at(0) === '(')
    throw at.fault(`"${name}" is neither a Simple function nor a bean.`, 'unresolved');
  throw at.fault(`"${name}" is not a Simple function.${hint}`);
}

function parentheses(rest: Span): [inner: Span, path: Span] {
  if (rest.at(0) !== '(') return [rest.slice(0, 0), rest];
  const last = rest.at(rest.length - 1) === ')' ? rest.length - 1 : -1;
  const matching = rest.findOutermost((character) => character === ')', 1);
  const pathFollows = matching >= 0 && /[.?[]/.test(rest.at(matching + 1));
  // A lone parenthesis may be an argument: replace(),x).
  const close = pathFollows || last < 0 ? matching : last;
  if (close < 0) throw rest.fault('This "(" is never closed. Write a "}" within it as "\\}".');
  return [rest.slice(1, close), rest.slice(close + 1)];
}

function argumentsOf({ arity, greedy }: SimpleFunction, inner: Span): Span[] {
  const args = inner.splitArguments();
  const most = arity?.[1] ?? 0;
  const lastKept = args[most - 1];
  if (!greedy || !lastKept || args.length === most) return args;
  return [...args.slice(0, most - 1), inner.slice(lastKept.start - inner.start).trim()];
}
