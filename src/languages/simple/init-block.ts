import { andThen } from '../../core/awaitable.js';
import type { Expression } from '../../core/processor.js';
import type { Compiler } from './compiler.js';
import type { Span } from './span.js';
import { combine, map } from './terms.js';

const START = /\s*\$init\{/y;
const END = '}init$';
const IGNORED = /(?:\s|\/\/.*)*/y;
const DECLARATION = /\$([A-Za-z_]\w*)\s*(~?:=)/y;
const STATEMENT_END = /;[ \t]*(?:\/\/.*)?(?:\r?\n|$)/y;

/** Compiles the `$init{ ... }init$` at the top, if there is one, and then what follows it. */
export function withInitBlock<T>(
  compiler: Compiler,
  span: Span,
  compileRest: (rest: Span) => Expression<T>,
): Expression<T> {
  const start = span.match(START)?.[0].length;
  if (start === undefined) return compileRest(span);
  const end = span.text.indexOf(END, start);
  if (end < 0) throw span.slice(0, start).trim().fault(`This init block has no closing "${END}".`);
  const assignments = declare(compiler, span.slice(start, end));
  const rest = span.slice(end + END.length);
  const main = compileRest(rest.slice(rest.match(/[ \t]*\r?\n/y)?.[0].length ?? 0));
  const assignAll = combine(assignments, () => undefined);
  return (exchange) => andThen(assignAll(exchange), () => main(exchange));
}

function declare(compiler: Compiler, block: Span): Expression[] {
  const assignments: Expression[] = [];
  for (let rest = block; ;) {
    rest = rest.slice(rest.match(IGNORED)?.[0].length ?? 0);
    if (rest.length === 0) return assignments;
    const line = rest.slice(0, rest.match(/.*/y)?.[0].length);
    const [head, name, operator] = rest.match(DECLARATION) ?? [];
    if (!head || !name) throw line.fault('Write "$name := value;" or "$name ~:= function;".');
    const statement = rest;
    const end = rest.find((mark, index) => mark === ';' && !!statement.match(STATEMENT_END, index));
    if (end < 0) throw line.fault('A statement must end with ";" and a line break.');
    const source = rest.slice(head.length, end).trim();
    const isLoneText = source.quoteEnd(0) === source.length;
    const value = compiler.template(isLoneText ? source.unquote() : source);
    rest = rest.slice(end + 1);
    if (operator === '~:=') {
      compiler.ownFunctions.set(name, value);
      continue;
    }
    compiler.locals.set(name, (exchange) => exchange.variables.get(name) ?? null);
    assignments.push(
      map(value, (result, { variables }) => {
        if (result === null) variables.delete(name);
        else variables.set(name, result);
      }),
    );
  }
}
