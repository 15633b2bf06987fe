import { endOf, matchAt, nextOrEnd } from './spans.js';
import { backslashesBefore } from './surroundings.js';

/*
 * Where a value of each kind ends. One with no proper end runs to the end of the text, so that a
 * payload that was cut short shows nothing. Each function reads no further than the value.
 */

const AFTER_CLOSING_QUOTE = /[\s,;:.&|+)\]}>/?\\"'`<]|$/y;
const AFTER_OUTER_STRING = /[,}\]]|$/y;

/**
 * A quoted value, whose quotes stand behind `escapes` backslashes: 0 in JSON, 1 in JSON within
 * JSON, then 3 and 7. Gives the place of the closing quote's first backslash.
 */
export function quotedEnd(text: string, start: number, quote: string, escapes: number): number {
  for (let at = text.indexOf(quote, start); at >= 0; at = text.indexOf(quote, at + 1)) {
    const slashes = Math.min(backslashesBefore(text, at), at - start);
    if (slashes % (2 * escapes + 2) === escapes) {
      // SQL and CSV write a quote within a value twice.
      if (text.charAt(at + 1) === quote) at++;
      else if (endOf(AFTER_CLOSING_QUOTE, text, at + 1) >= 0) return at - escapes;
    } else if (slashes === 0 && endOf(AFTER_OUTER_STRING, text, at + 1) >= 0) return at;
  }
  return text.length;
}

const IN_BRACKETS = /[[\]{}"']/g;
const BEFORE_INNER_STRING = /[[{,:\s]/;

/** A list, an object or a printed map, with all that it holds. */
export function bracketedEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at = nextOrEnd(IN_BRACKETS, text, at + 1)) {
    const mark = text.charAt(at);
    if (mark === '[' || mark === '{') depth++;
    else if (mark === ']' || mark === '}') {
      if (--depth === 0) return at + 1;
    } else {
      const escapes = backslashesBefore(text, at);
      const before = text.charAt(at - escapes - 1);
      const afterEscapedSpace = text.charAt(at - escapes - 2) === '\\' && /[nt]/.test(before);
      if (!BEFORE_INNER_STRING.test(before) && !afterEscapedSpace) continue;
      at = quotedEnd(text, at + 1, mark, escapes) + escapes;
    }
  }
  return text.length;
}

const LITERAL_END = /[\r\n]|\\[rn]|,(?=[\s\\"'])|,$|[}\]](?!\w)/g;

/** A number or other bare word after a quoted key. */
export function literalEnd(text: string, start: number): number {
  let end = nextOrEnd(LITERAL_END, text, start);
  while (end > start && text.charAt(end - 1) === ' ') end--;
  return end;
}

const IN_MAP = /[{}]|, (?=[^\s,={}][^,={}]{0,63}=)/g;
const AFTER_MAP = /[,}\])"'<]|\.?(?:\s|$)|\\[n"]/y;

/** The value of an entry in a map as Java prints it: `{pin=12 34, a=b}`. */
export function entryEnd(text: string, start: number): number {
  let depth = 0;
  let at = nextOrEnd(IN_MAP, text, start);
  for (; at < text.length; at = nextOrEnd(IN_MAP, text, at + 1)) {
    const mark = text.charAt(at);
    if (mark === '{') depth++;
    else if (depth > 0) depth -= mark === '}' ? 1 : 0;
    else if (mark === ',' || endOf(AFTER_MAP, text, at + 1) >= 0) break;
  }
  return at;
}

const CLOSING_TAG = String.raw`<\\?/[\w:.-]{1,64}>`;
const WORD_END = new RegExp(String.raw`[\s&]|["']|\\[nr]|${CLOSING_TAG}`, 'g');
const LINE_END = new RegExp(String.raw`[\r\n]|["']|\\[nr]|${CLOSING_TAG}`, 'g');
const AFTER_STRING =
  /, ?\\*["'[{]|[}\]]+(?![^\s,\\"'])|,?$|,?[\r\n]|\/?>| [\w:.-]{1,64}=["']| \/>/y;

/**
 * An unquoted value: to white space or `&`, or to the end of its line. It also ends with the
 * string or the element that it stands in.
 */
export function bareEnd(text: string, start: number, toLineEnd: boolean, quote?: string): number {
  const pattern = toLineEnd ? LINE_END : WORD_END;
  let at = nextOrEnd(pattern, text, start);
  for (; at < text.length; at = nextOrEnd(pattern, text, at + 1)) {
    const mark = text.charAt(at);
    if (mark !== '"' && mark !== "'" && mark !== '\\') break;
    if (quote === undefined || backslashesBefore(text, at) > 0) continue;
    if (mark === '\\' || (mark === quote && endOf(AFTER_STRING, text, at + 1) >= 0)) break;
  }
  return at;
}

const RAW_END = /[)}](?=[&\s"']|$)/g;

/** `RAW(a b&c)` in an endpoint's URI. */
export function rawEnd(text: string, start: number): number {
  return Math.min(text.length, nextOrEnd(RAW_END, text, start) + 1);
}

const INDENT = /[ \t]*/y;

/** The lines from `start` on that are indented by more than `indent`, as a YAML block is. */
export function blockEnd(text: string, start: number, indent: number): number {
  let end = start;
  for (let line = text.indexOf('\n', start) + 1; line > 0; line = text.indexOf('\n', end) + 1) {
    const content = endOf(INDENT, text, line);
    const next = text.indexOf('\n', content);
    const lineEnd = next < 0 ? text.length : next;
    const isBlank = lineEnd - content <= (text.charAt(content) === '\r' ? 1 : 0);
    if (!isBlank && content - line <= indent && text.charAt(content) !== '-') break;
    end = lineEnd;
  }
  return end;
}

const IN_ELEMENT = /<!\[CDATA\[|<!--|<(\\*\/)?([^\s<>/\\]+)/g;
const EMPTY_TAG = /[^<>]*\/>/y;

/** The content of an element, up to its own closing tag. */
export function elementEnd(text: string, start: number, name: string): number {
  let depth = 1;
  for (let found = matchAt(IN_ELEMENT, text, start); found;) {
    let next = found.index + found[0].length;
    if (found[2] === undefined) {
      next = text.indexOf(found[0] === '<!--' ? '-->' : ']]>', next);
      if (next < 0) break;
    } else if (found[2] === name) {
      if (found[1] !== undefined) depth--;
      else if (endOf(EMPTY_TAG, text, next) < 0) depth++;
      if (depth === 0) return found.index;
    }
    found = matchAt(IN_ELEMENT, text, next);
  }
  return text.length;
}
