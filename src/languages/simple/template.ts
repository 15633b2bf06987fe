import type { Expression } from '../../core/processor.js';
import type { Compiler, Found } from './compiler.js';
import { type Span, unescape } from './span.js';
import { concatenate, constant } from './terms.js';
import { withValueOperators } from './value-operators.js';

export function compileTemplate(compiler: Compiler, span: Span, readText = unescape): Expression {
  const { text } = span;
  const parts: Expression[] = [];
  let textStart = 0;
  const addTextUpTo = (end: number): void => {
    if (end > textStart) parts.push(constant(readText(text.slice(textStart, end))));
  };
  for (let at = text.indexOf('$'); at >= 0; at = text.indexOf('$', Math.max(at + 1, textStart))) {
    const reference = compiler.reference(span, at);
    if (!reference) continue;
    addTextUpTo(at);
    const { term, end } = withValueOperators(span, reference, compiler, (index) =>
      operandAt(compiler, span, index),
    );
    parts.push(term);
    textStart = end;
  }
  addTextUpTo(span.length);
  return parts.length === 1 && parts[0] ? parts[0] : concatenate(parts);
}

const WORD = /(?:-?\d+(?:\.\d+)?|true|false|null)(?!\w)/y;

// Within a template even a number stays text, as in Camel.
function operandAt(compiler: Compiler, span: Span, index: number): Found {
  const reference = compiler.reference(span, index);
  if (reference) return reference;
  const end = span.quoteEnd(index);
  if (end !== undefined) return { term: compiler.argument(span.slice(index, end)), end };
  const word = span.match(WORD, index)?.[0];
  if (word) return { term: constant(word === 'null' ? null : word), end: index + word.length };
  throw span
    .slice(index, index + (span.match(/\S*/y, index)?.[0].length ?? 0))
    .fault('A function, a number or quoted text must follow the operator.');
}
