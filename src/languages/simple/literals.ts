import { parseNumber } from '../../core/java/numbers.js';

const WORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** The number, boolean or null that unquoted text stands for; undefined if it is none of them. */
export function literalValue(text: string): unknown {
  return WORDS.has(text) ? WORDS.get(text) : parseNumber(text);
}
