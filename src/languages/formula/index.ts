import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { defineLanguage } from '../../core/definitions.js';
import { keepingSecrets } from '../../support/params/secrecy.js';
import { FormulaCompiler } from './compile.js';
import { functionsOf } from './functions/index.js';
import { formulaNesting } from './limits.js';
import { parseFormula } from './parse.js';
import type { Functions } from './syntax.js';

export const formula = defineLanguage({
  name: 'formula',
  summary: 'Text, exact arithmetic, conditions and functions over declared parameters.',
  example: '- setBody: {formula: "= ${amount} * 0.015"}',
  options: z.object({ expression: z.string().describe('The formula.') }),
  async compile({ expression }, route) {
    const functions = await functionsOf(route);
    const term = parseFormula(expression, functions, route.setting(formulaNesting));
    if (term.type === 'text' || term.type === 'fixed') doubtText(expression, functions, route);
    return keepingSecrets(await new FormulaCompiler(expression, route).compile(term));
  },
});

/** Warns about text that looks as if it were meant to be worked out. */
function doubtText(text: string, functions: Functions, context: Context): void {
  if (text.trimStart().startsWith('=')) return;
  const call = [...text.matchAll(/\b(\w+)\(/g)].find(([, name = '']) => functions.has(name));
  if (call) {
    const message = `Within text, ${call[1]} is not called. Derive a parameter from it first.`;
    context.warn('suspicious', message, { offset: call.index, length: call[0].length });
  } else if (/^\$\{[^}]*\} (?:[*+]|[=!<>]=|[<>]) (?:[\d.]+|\$\{[^}]*\}|'[^']*'|null)$/.test(text))
    context.warn('suspicious', 'This gives text. To work it out, start the formula with =.');
}
