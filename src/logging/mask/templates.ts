import { escapePattern } from '../../support/escape-pattern.js';
import { type Hide, matchAt, nextOrEnd } from './spans.js';
import { backslashesBefore } from './surroundings.js';

const WHITE_SPACE = /\s/g;
const QUOTE = /^["'`]/;

/** The text around the places of the values, or undefined if the template has no such place. */
export function literalsOf(template: string): string[] | undefined {
  const literals = template.split(template.includes('GLU_MASK') ? 'GLU_MASK' : /\bMASK\b/);
  return literals.length > 1 && literals.some((text) => text.trim()) ? literals : undefined;
}

/** Matches the text in any letter case, with any space around punctuation, and within JSON too. */
function patternOf(literal: string, valueFollows: boolean): RegExp | undefined {
  // Not at the top of the file, where every start would pay for the Unicode classes.
  const word = /^[\p{L}\p{N}_]/u;
  const pieces = literal.match(/[\p{L}\p{N}_]+|\S/gu);
  if (!pieces) return undefined;
  const source = pieces.map((piece, index) => {
    const previous = pieces[index - 1];
    if (previous === undefined)
      return (/^\s/.test(literal) && word.test(piece) ? '\\s' : '') + escapePattern(piece);
    const space = word.test(previous) && word.test(piece) ? '\\s+' : '\\s*';
    return space + (QUOTE.test(piece) ? '\\\\*' : '') + escapePattern(piece);
  });
  const spaceAfter = valueFollows && !QUOTE.test(pieces.at(-1) ?? '') ? '\\s*' : '';
  return new RegExp(source.join('') + spaceAfter, 'gi');
}

/** A route's payload template, such as `pin = 'GLU_MASK'`. */
export class PayloadTemplate {
  private readonly opening: RegExp | undefined;
  /** What follows each value; nothing means white space. */
  private readonly closings: (RegExp | undefined)[];

  constructor(template: string) {
    const literals = literalsOf(template) ?? [];
    [this.opening, ...this.closings] = literals.map((literal, index) =>
      patternOf(literal, index < literals.length - 1),
    );
  }

  find(text: string, hide: Hide): void {
    for (let at = 0; at < text.length;) {
      let start = this.firstValue(text, at);
      if (start < 0) return;
      const escapes = QUOTE.test(text.charAt(start - 1)) ? backslashesBefore(text, start - 1) : 0;
      for (const closing of this.closings) {
        const [end, next] = valueEnd(text, start, closing, escapes);
        if (end > start) hide(start, end);
        start = next;
      }
      at = Math.max(start, at + 1);
    }
  }

  private firstValue(text: string, from: number): number {
    const anchor = this.opening ?? this.closings.find(Boolean);
    const found = anchor && matchAt(anchor, text, from);
    if (!found) return -1;
    if (this.opening) return found.index + found[0].length;
    // The template starts with its value, which is then the word before the text that follows.
    let start = found.index;
    while (start > from && /[^\s"'>=]/.test(text.charAt(start - 1))) start--;
    return start;
  }
}

/** Where the value ends, and where the text after it does. A value that was cut short has no end. */
function valueEnd(
  text: string,
  start: number,
  closing: RegExp | undefined,
  escapes: number,
): [number, number] {
  if (!closing) {
    const end = nextOrEnd(WHITE_SPACE, text, start);
    return [end, end + 1];
  }
  for (let found = matchAt(closing, text, start); found;) {
    const { index } = found;
    const mark = text.charAt(index);
    if (!QUOTE.test(mark)) return [index, index + found[0].length];
    const isEscaped = backslashesBefore(text, index) % (2 * escapes + 2) !== escapes;
    const isDoubled = !isEscaped && text.charAt(index + 1) === mark;
    if (!isEscaped && !isDoubled) return [index - escapes, index + found[0].length];
    found = matchAt(closing, text, index + (isDoubled ? 2 : 1));
  }
  return [text.length, text.length];
}
