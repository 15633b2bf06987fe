import type { RE2JS } from 're2js';

/* Analysts bring Java's patterns. RE2 runs them in linear time, but spells some things differently. */

const TOKEN =
  /\\Q[^]*?(?:\\E|$)|\\[pP]\{\w+\}|\\u[\dA-Fa-f]{4}|\\[^]|\[:\^?[a-z]+:\]|\[\^?\]?|\(\?[=!]|&&|[^]/gu;
const POSIX =
  /^\\([pP])\{(Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)\}$/;
const HORIZONTAL_SPACE = String.raw`\t\p{Zs}\x{180e}`;
const NO_LINE_END = String.raw`[^\n\r\x{85}\x{2028}\x{2029}]`;
const NOT_LINEAR = /\(\?<?[=!]|\(\?>|\\[1-9]|\\k<|[*+?}]\+/;

function respelled(token: string, inClass: boolean): string {
  const enclosed = (members: string): string => (inClass ? members : `[${members}]`);
  const [, letter, posix] = POSIX.exec(token) ?? [];
  if (posix) return enclosed(`[:${letter === 'P' ? '^' : ''}${posix.toLowerCase()}:]`);
  if (token === '\\h') return enclosed(HORIZONTAL_SPACE);
  return token.replace(/^\\u(\w{4})$/, '\\x{$1}').replace(/^(\\[pP]\{)Is(?=[A-Z])/, '$1');
}

/** The pattern in RE2's spelling, with each character class as one token. */
function tokensOf(pattern: string): string[] {
  const keepsDot = /\(\?[a-z]*[sd]/.test(pattern);
  const tokens: string[] = [];
  let members = '';
  let depth = 0;
  for (const [token] of pattern.matchAll(TOKEN)) {
    const opens = /^\[\^?\]?$/.test(token);
    if (depth > 0 && (token === '&&' || (opens && token !== '[')))
      throw new SyntaxError('A class cannot be narrowed by && or an inner [^...]. List its ranges');
    if (opens) members += depth++ === 0 ? token : '';
    else if (depth === 0)
      tokens.push(token === '.' && !keepsDot ? NO_LINE_END : respelled(token, false));
    else if (token !== ']') members += respelled(token, true);
    else if (--depth === 0) {
      tokens.push(`${members}]`);
      members = '';
    }
  }
  if (depth > 0) throw new SyntaxError('A [ is never closed. Within a class, write it as \\[');
  return tokens;
}

/** The index of the first `wanted` that stands outside all brackets. */
function outermost(tokens: readonly string[], wanted: string): number {
  let depth = 0;
  return tokens.findIndex((token) => {
    if (token === wanted && depth === 0) return true;
    depth += token.startsWith('(') ? 1 : token === ')' ? -1 : 0;
    return false;
  });
}

export interface LinearRegex {
  readonly matches: (text: string) => boolean;
  /** The most steps that one character can cost. */
  readonly size: number;
}

/**
 * Compiles a test of whole values, or throws a SyntaxError. Lookaheads at the start, as in
 * `(?!0+$)\d{9}`, are each one more pass over the value.
 */
export function compileLinearRegex(engine: typeof RE2JS, pattern: string): LinearRegex {
  const flags = /^\(\?[a-z]+\)/.exec(pattern)?.[0] ?? '';
  const tokens = tokensOf(pattern).slice(flags.length);
  let size = 0;
  const compile = (part: readonly string[]): RE2JS => {
    try {
      const compiled = engine.compile(flags + part.join(''));
      size += compiled.programSize();
      return compiled;
    } catch (error) {
      throw new SyntaxError(
        NOT_LINEAR.test(part.join(''))
          ? 'A rule must run in linear time, so it has no back-references or possessive forms, and no lookaround but (?=...) and (?!...) at its start'
          : (error as Error).message.replace(/^error parsing regexp: /, ''),
        { cause: error },
      );
    }
  };
  const conditions: ((text: string) => boolean)[] = [];
  const hasBranches = outermost(tokens, '|') >= 0;
  if (!hasBranches && tokens[0] === '^' && tokens[1]?.startsWith('(?')) tokens.shift();
  while (!hasBranches && tokens[0]?.startsWith('(?')) {
    const end = outermost(tokens.slice(1), ')') + 1;
    if (end === 0) break;
    const [opening, ...rest] = tokens.splice(0, end + 1);
    const ahead = compile(['^(?:', ...rest]);
    conditions.push((text) => ahead.matcher(text).lookingAt() === (opening === '(?='));
  }
  const whole = compile(tokens);
  return {
    matches: (text) => whole.testExact(text) && conditions.every((holds) => holds(text)),
    size,
  };
}
