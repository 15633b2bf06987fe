import type { RouteContext } from '../../core/context.js';
import { converterTo } from '../../core/convert.js';
import { parseNumber } from '../../core/java/numbers.js';
import { LoadError, type Where } from '../../core/problems.js';
import { type Expression, withValue } from '../../core/processor.js';

/** A `method` option: `greet`, or `greet(${header.name}, 'Hello', 3, *)`. */
export interface MethodCall {
  readonly name: string;
  /** Absent if no brackets were written. An undefined one is left to the usual binding. */
  readonly arguments: readonly (Expression | undefined)[] | undefined;
}

export async function compileMethodCall(
  written: string,
  route: RouteContext,
  where: Where,
): Promise<MethodCall> {
  const [, name, list] = /^\s*([\p{L}\d_$]+)\s*(?:\((.*)\))?\s*$/su.exec(written) ?? [];
  if (name === undefined) {
    const message = `"${written}" is not a method, such as greet or greet(\${body}, 'text').`;
    throw new LoadError('invalid-value', message, where);
  }
  if (list === undefined) return { name, arguments: undefined };
  const compiled = splitArguments(list).map((text) => compileArgument(text, route, where));
  return { name, arguments: await Promise.all(compiled) };
}

/** At the commas that stand outside quotes and brackets. */
function splitArguments(list: string): string[] {
  const pieces: string[] = [];
  let [start, depth, quote] = [0, 0, ''];
  for (let at = 0; at < list.length; at++) {
    const letter = list.charAt(at);
    if (quote) quote = letter === quote ? '' : quote;
    else if (letter === "'" || letter === '"') quote = letter;
    else if ('({['.includes(letter)) depth++;
    else if (')}]'.includes(letter)) depth--;
    else if (letter === ',' && depth === 0) {
      pieces.push(list.slice(start, at));
      start = at + 1;
    }
  }
  return list.trim() === '' ? [] : [...pieces, list.slice(start)].map((piece) => piece.trim());
}

async function compileArgument(
  written: string,
  route: RouteContext,
  where: Where,
): Promise<Expression | undefined> {
  // `String.class` only picks among Java's overloads; `int.class ${body}` also converts.
  const [, type, text = written] = /^([\w.$[\]]+)\.class(?:\s+|$)(.*)$/s.exec(written) ?? [];
  if (text === '*' || text === '') return undefined;
  const value = await compileValue(text, route, where);
  const convert = type === undefined ? undefined : converterTo(type);
  return convert ? withValue(value, (exchange, result) => convert(result, exchange)) : value;
}

async function compileValue(text: string, route: RouteContext, where: Where): Promise<Expression> {
  const [, , quoted] = /^(['"])(.*)\1$/s.exec(text) ?? [];
  const expression = quoted ?? text;
  if (/\$(simple)?\{/.test(expression))
    return route.expression(await route.inline('simple', { expression, trim: false }, where));
  if (quoted !== undefined) return () => quoted;
  if (text === 'null') return () => null;
  const value = text === 'true' || text === 'false' ? text === 'true' : (parseNumber(text) ?? text);
  return () => value;
}
