import { isNumber } from '../../../core/java/numbers.js';
import { printsItself } from '../../../core/java/print.js';
import { isBinary } from '../../../core/java/text.js';
import { print } from '../runtime/basics.js';
import { livePart, newGString } from '../runtime/gstrings.js';
import { Range } from '../runtime/range.js';
import { Closure, GString, Ordered, ScriptRefusal } from '../runtime/values.js';
import type { ExprOf } from '../syntax/ast.js';
import type { Code } from './frame.js';
import type { Scope } from './scope.js';

/** Whether it prints the same ever after. */
const isFixed = (value: unknown): boolean =>
  typeof value !== 'object' ||
  value === null ||
  isNumber(value) ||
  isBinary(value) ||
  value instanceof Ordered ||
  (value instanceof GString && typeof value.parts === 'string');

function printPart(value: unknown): string {
  if (value instanceof Closure && value.arity === 0) return printPart(value.call());
  if (value instanceof Closure)
    throw new ScriptRefusal('A closure within "${...}" takes no parameter. Write ${-> value}.');
  return print(value instanceof Range || printsItself(value) ? [...value] : value);
}

export function compileTemplate(node: ExprOf<'template'>, scope: Scope): Code {
  const codes = node.parts.map((part) => scope.expression(part));
  return (frame) => {
    let text = '';
    let parts: (string | (() => string))[] | undefined;
    for (const code of codes) {
      const value = code(frame);
      if (isFixed(value)) text += print(value);
      else {
        (parts ??= []).push(text, livePart(value as object, printPart));
        text = '';
      }
    }
    return newGString(parts ? [...parts, text] : text);
  };
}
