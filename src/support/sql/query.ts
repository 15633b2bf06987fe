import type { Dialect, Statement } from './driver.js';

export interface Parameter {
  /** Neither this nor `expression`: it is filled by position. */
  readonly name?: string | undefined;
  /** Simple, with its `${...}`. */
  readonly expression?: string | undefined;
  /** It stands for a list of values: `in (:#in:ids)`. */
  readonly isList: boolean;
}

/** SQL cut at its parameters. */
export interface ParsedQuery {
  readonly pieces: readonly string[];
  readonly parameters: readonly Parameter[];
}

export interface QuerySyntax {
  readonly dialect: Dialect;
  /** What may stand for the `?`, which a URI cannot hold. */
  readonly placeholder: string | undefined;
  readonly named: boolean;
}

const NAME = /\w+/y;
const DOLLAR_TAG = /\$(?:[A-Za-z_]\w*)?\$/y;
const WORD = /[\w$]/;

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

function after(text: string, closer: string, from: number): number {
  const at = text.indexOf(closer, from);
  return at < 0 ? text.length : at + closer.length;
}

/** Where the literal, quoted name or comment that starts here ends; `at` if none does. */
function endOfInert(text: string, at: number, dialect: Dialect): number {
  const first = text.charAt(at);
  if (text.startsWith('--', at)) return after(text, '\n', at);
  if (text.startsWith('/*', at)) return after(text, '*/', at + 2);
  if (first === '$' && dialect === 'postgresql' && !WORD.test(text.charAt(at - 1))) {
    const tag = matchAt(DOLLAR_TAG, text, at);
    return tag ? after(text, tag, at + tag.length) : at;
  }
  if (first !== "'" && first !== '"' && first !== '`') return at;
  const hasEscapes =
    dialect === 'postgresql'
      ? first === "'" && /(^|\W)e$/i.test(text.slice(Math.max(at - 2, 0), at))
      : dialect !== 'sqlite' && first !== '`';
  for (let end = at + 1; end < text.length; end++) {
    if (text[end] === first && text[end + 1] !== first) return end + 1;
    if (text[end] === first || (hasEscapes && text[end] === '\\')) end++;
  }
  return text.length;
}

/** The parameter whose name or expression starts here, and where it ends. */
function namedAt(text: string, start: number): [Parameter, number] | undefined {
  const isList = text.startsWith('in:', start);
  const at = isList ? start + 3 : start;
  const name = matchAt(NAME, text, at);
  if (name !== undefined) return [{ name, isList }, at + name.length];
  if (!text.startsWith('${', at) && !text.startsWith('$simple{', at)) return undefined;
  let end = text.indexOf('{', at) + 1;
  for (let depth = 1; depth > 0 && end < text.length; end++)
    depth += Number(text[end] === '{') - Number(text[end] === '}');
  return [{ expression: text.slice(at, end), isList }, end];
}

/** Finds `?`, `:?name`, `:?${expression}` and `:?in:name`, outside literals and comments. */
export function parseQuery(
  text: string,
  { dialect, placeholder, named }: QuerySyntax,
): ParsedQuery {
  const markAt = (at: number): number => {
    if (text[at] === '?') return 1;
    return placeholder && text.startsWith(placeholder, at) ? placeholder.length : 0;
  };
  const pieces: string[] = [];
  const parameters: Parameter[] = [];
  let [piece, from] = ['', 0];
  for (let at = 0; at < text.length;) {
    const mark = markAt(at);
    const prefix = named && text[at] === ':' ? markAt(at + 1) || Number(text[at + 1] === '#') : 0;
    const found: [Parameter, number] | undefined =
      mark > 0
        ? [{ isList: false }, at + mark]
        : prefix > 0
          ? namedAt(text, at + 1 + prefix)
          : undefined;
    if (mark > 0 && markAt(at + mark) === mark) {
      // JDBC's way to write PostgreSQL's operators that hold a question mark.
      piece += `${text.slice(from, at)}?`;
      from = at += 2 * mark;
    } else if (found) {
      pieces.push(piece + text.slice(from, at));
      parameters.push(found[0]);
      piece = '';
      from = at = found[1];
    } else at = Math.max(endOfInert(text, at, dialect), at + 1);
  }
  return { pieces: [...pieces, piece + text.slice(from)], parameters };
}

/** The statements of a script, each with its own values. */
export function splitScript({ pieces, values }: Statement, dialect: Dialect): Statement[] {
  const statements: Statement[] = [];
  let current = { pieces: [] as string[], values: [] as unknown[] };
  let hasCode = false;
  for (const [index, piece] of pieces.entries()) {
    let from = 0;
    for (let at = 0; at < piece.length; at = Math.max(endOfInert(piece, at, dialect), at + 1)) {
      if (piece[at] === ';') {
        current.pieces.push(piece.slice(from, at));
        if (hasCode) statements.push(current);
        [current, hasCode, from] = [{ pieces: [], values: [] }, false, at + 1];
      } else hasCode ||= WORD.test(piece.charAt(at));
    }
    current.pieces.push(piece.slice(from));
    if (index < values.length) current.values.push(values[index]);
  }
  return hasCode ? [...statements, current] : statements;
}

/** Cuts text at a separator that is not within quotes, and drops those quotes. */
export function splitValues(text: string, separator: string): string[] {
  const values: string[] = [];
  for (let at = 0; at <= text.length;) {
    while (text[at] === ' ' && separator !== ' ') at++;
    const quote = text.charAt(at);
    const close = quote === "'" || quote === '"' ? text.indexOf(quote, at + 1) : -1;
    const next = text.indexOf(separator, Math.max(close, at));
    const end = next < 0 ? text.length : next;
    const value = text.slice(at, end).trim();
    values.push(close >= 0 && value.length === close - at + 1 ? value.slice(1, -1) : value);
    at = end + separator.length;
  }
  return values;
}
