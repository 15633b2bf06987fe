import { encode } from '../charsets.js';
import { asInt, asText, checkedIndex, checkRange, type MethodTable } from './arguments.js';
import { formatText } from './format.js';
import { matchesWhole, replaceAll, replaceFirst, split } from './regex.js';

const OUT_OF_BOUNDS = 'java.lang.StringIndexOutOfBoundsException';
// eslint-disable-next-line no-control-regex
const WHITE_SPACE = /[\t-\r\x1c-\x20\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]/;

const isControlOrSpace = (char: string): boolean => char <= ' ';
const isWhiteSpace = (char: string): boolean => WHITE_SPACE.test(char);

function trimmed(
  text: string,
  leading?: (char: string) => boolean,
  trailing?: (char: string) => boolean,
): string {
  let start = 0;
  let end = text.length;
  while (start < end && leading?.(text.charAt(start))) start++;
  while (end > start && trailing?.(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Java's `trim`, which leaves no-break spaces alone. */
export const javaTrim = (text: string): string => trimmed(text, isControlOrSpace, isControlOrSpace);

function substring(text: string, args: readonly unknown[]): string {
  const from = asInt(args[0]);
  const to = args.length > 1 ? asInt(args[1]) : text.length;
  checkRange(from, to, text.length, OUT_OF_BOUNDS);
  return text.slice(from, to);
}

function compareText(left: string, right: string): number {
  for (let at = 0; at < left.length && at < right.length; at++) {
    if (left[at] !== right[at]) return left.charCodeAt(at) - right.charCodeAt(at);
  }
  return left.length - right.length;
}

function hashCode(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

export function linesOf(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export const stringMethods: MethodTable<string> = {
  length: (text) => text.length,
  isEmpty: (text) => text === '',
  isBlank: (text) => trimmed(text, isWhiteSpace) === '',
  charAt: (text, [index]) => text.charAt(checkedIndex(asInt(index), text.length, OUT_OF_BOUNDS)),
  codePointAt: (text, [index]) =>
    text.codePointAt(checkedIndex(asInt(index), text.length, OUT_OF_BOUNDS)),
  substring,
  subSequence: substring,
  indexOf: (text, [part, from = 0]) => text.indexOf(asText(part), asInt(from)),
  lastIndexOf: (text, [part, from = text.length]) =>
    asInt(from) < 0 ? -1 : text.lastIndexOf(asText(part), asInt(from)),
  contains: (text, [part]) => text.includes(asText(part)),
  startsWith: (text, [part, from = 0]) =>
    asInt(from) >= 0 && asInt(from) <= text.length && text.startsWith(asText(part), asInt(from)),
  endsWith: (text, [part]) => text.endsWith(asText(part)),
  equals: (text, [other]) => text === other,
  contentEquals: (text, [other]) => text === asText(other),
  equalsIgnoreCase: (text, [other]) =>
    other != null && text.toLowerCase() === asText(other).toLowerCase(),
  compareTo: (text, [other]) => compareText(text, asText(other)),
  compareToIgnoreCase: (text, [other]) =>
    compareText(text.toLowerCase(), asText(other).toLowerCase()),
  toUpperCase: (text) => text.toUpperCase(),
  toLowerCase: (text) => text.toLowerCase(),
  trim: javaTrim,
  strip: (text) => trimmed(text, isWhiteSpace, isWhiteSpace),
  stripLeading: (text) => trimmed(text, isWhiteSpace),
  stripTrailing: (text) => trimmed(text, undefined, isWhiteSpace),
  concat: (text, [other]) => text + asText(other),
  repeat: (text, [count]) => text.repeat(asInt(count)),
  replace: (text, [from, to]) => text.replaceAll(asText(from), () => asText(to)),
  replaceAll: (text, [pattern, to]) => replaceAll(text, asText(pattern), asText(to)),
  replaceFirst: (text, [pattern, to]) => replaceFirst(text, asText(pattern), asText(to)),
  matches: (text, [pattern]) => matchesWhole(text, asText(pattern)),
  split: (text, [pattern, limit = 0]) => split(text, asText(pattern), asInt(limit)),
  lines: linesOf,
  formatted: (text, values) => formatText(text, values),
  toCharArray: (text) => text.split(''),
  getBytes: (text, [charset = 'UTF-8']) => encode(text, asText(charset)),
  hashCode,
  intern: (text) => text,
  toString: (text: string) => text,
};
