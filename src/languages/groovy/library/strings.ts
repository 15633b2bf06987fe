import { encode } from '../../../core/charsets.js';
import { formatText } from '../../../core/java/format.js';
import type { JavaMap } from '../../../core/java/maps.js';
import { printValue } from '../../../core/java/print.js';
import { javaTrim, linesOf, stringMethods as shared } from '../../../core/java/string-methods.js';
import { addAll, print } from '../runtime/basics.js';
import { hashOrder, OrderedSet } from '../runtime/hashed.js';
import { substring } from '../runtime/indexing.js';
import { entriesOf } from '../runtime/maps.js';
import { parseDecimal, parseDouble, parseWhole } from '../runtime/number-parsing.js';
import { BigInteger, JavaByte, JavaFloat } from '../runtime/number-types.js';
import { differs } from '../runtime/run.js';
import { borrow, type Methods } from '../runtime/signatures.js';
import { Stream } from '../runtime/streams.js';
import {
  Character,
  type Closure,
  failure,
  GString,
  javaArray,
  ScriptRefusal,
} from '../runtime/values.js';
import { noteMessageRead } from '../runtime/wording.js';
import { formatTime } from '../time/printing.js';
import { leadingCount } from './aggregates.js';
import type { NumberStyle } from './locales.js';

/** Java's `String.format`, with the number types that only scripts have. */
export function format(template: string, values: readonly unknown[], style?: NumberStyle): string {
  const plain = values.map((value) => {
    noteMessageRead(value);
    if (value instanceof JavaByte)
      return Number(value) & (/%[\d$#-]*[xXo]/.test(template) ? 0xff : -1);
    if (value instanceof JavaFloat && !/%[^a-z%]*[feE]/.test(template)) return value.toString();
    if (value instanceof GString) return value.text;
    return value instanceof BigInteger ? value.unscaled : value;
  });
  if (/%[\d$]*(-0|0-)/.test(template.replaceAll('%%', '')))
    differs('In Groovy, a format fails if it has both the flags - and 0.');
  if (!style) return formatText(template, plain, printValue, formatTime);
  const refuseTime = (): never => {
    throw new ScriptRefusal('Dates can be written only in English.');
  };
  return formatText(template, plain, printValue, refuseTime, (number) =>
    number.replace(/[.,]/g, (mark) => (mark === '.' ? style.decimal : style.grouping)),
  );
}

function succeeds(parse: (text: string) => unknown): (text: string) => boolean {
  return (text) => {
    try {
      return parse(javaTrim(text)) !== undefined;
    } catch {
      return false;
    }
  };
}

/** Text and XML nodes both have these. */
export const parsingMethods: Methods<string> = {
  'toInteger()': (text) => parseWhole(javaTrim(text), 32),
  'toLong()': (text) => parseWhole(javaTrim(text), 64),
  'toBigInteger()': (text) => parseWhole(javaTrim(text)),
  'toBigDecimal()': (text) => parseDecimal(javaTrim(text)),
  'toDouble()': parseDouble,
  'toFloat()': (text) => new JavaFloat(Number(parseDouble(text))),
  'toBoolean()': (text) => /^(true|y|1)$/i.test(javaTrim(text)),
};

function tokenize(text: string, delimiters = ' \t\n\r\f'): string[] {
  const pattern = new RegExp(`[^${delimiters.replace(/[\\\]^-]/g, '\\$&')}]+`, 'g');
  return [...(text.match(pattern) ?? [])];
}

function stripIndent(text: string, width?: number): string {
  const lines = text.split(/\r\n?|\n/);
  if (width !== undefined) return lines.map((line) => line.slice(Math.max(0, width))).join('\n');
  const counted = lines.filter((line, index) => line.trim() !== '' || index === lines.length - 1);
  const indent = counted.reduce(
    (least, line) => Math.min(least, line.length - line.trimStart().length),
    Infinity,
  );
  return lines.map((line) => line.slice(indent).trimEnd()).join('\n');
}

function checkPadding(text: string, width: number, padding: string): string {
  if (padding === '' && width > text.length)
    throw failure('ArithmeticException', 'The padding is empty');
  return padding;
}

function center(text: string, width: number, padding = ' '): string {
  checkPadding(text, width, padding);
  const room = Math.max(0, width - text.length);
  return ''.padEnd(Math.floor(room / 2), padding) + text + ''.padEnd(Math.ceil(room / 2), padding);
}

function translate(text: string, from: string, to: string): string {
  const expand = (set: string): string =>
    set.replace(/(.)-(.)/g, (_, first: string, last: string) => {
      const [start, end] = [first.charCodeAt(0), last.charCodeAt(0)];
      return String.fromCharCode(
        ...Array.from(
          { length: Math.abs(end - start) + 1 },
          (_, at) => start + at * Math.sign(end - start),
        ),
      );
    });
  const [sources, targets] = [expand(from), expand(to)];
  return text.replace(/[^]/g, (char) =>
    targets !== '' && sources.includes(char)
      ? targets.charAt(Math.min(sources.lastIndexOf(char), targets.length - 1))
      : char,
  );
}

function occurrences(text: string, part: string): number {
  let count = 0;
  for (
    let at = text.indexOf(part);
    at >= 0 && at + part.length <= text.length;
    at = at < text.length ? text.indexOf(part, at + 1) : -1
  )
    count++;
  return count;
}

const after = (text: string, mark: string): string =>
  mark !== '' && text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : '';
const before = (text: string, mark: string): string =>
  text.slice(0, Math.max(0, text.indexOf(mark)));

/** Half of an emoji, as `take` may leave, becomes a question mark. */
const bytesOf = (text: string, charset?: string): Buffer =>
  javaArray(
    encode(/^UTF-?(16|32)/i.test(charset ?? '') ? text : text.replace(/\p{Cs}/gu, '?'), charset),
  );

function refuseNull(): never {
  throw failure('NullPointerException', 'Expected text, but got null');
}

function charAt(text: string, index = 0): Character {
  if (index >= 0 && index < text.length) return new Character(text.charAt(index));
  throw failure('StringIndexOutOfBoundsException', `String index out of range: ${index}`);
}

/** In one pass: the earliest match wins, and then the first key. */
function replaceEach(text: string, map: JavaMap): string {
  const pairs = entriesOf(map).filter(({ key, value }) => key && value !== null);
  const replacements = new Map(pairs.map(({ key, value }) => [print(key), print(value)]));
  const parts = [...replacements.keys()].map((part) => part.replace(/[^\w\s]/g, '\\$&'));
  if (parts.length === 0) return text;
  return text.replace(new RegExp(parts.join('|'), 'g'), (part) => replacements.get(part) ?? part);
}

export const eachLine = (text: string, first: number, closure: Closure): unknown =>
  linesOf(text)
    .map((line, index) =>
      closure.arity === 2 ? closure.call(line, first + index) : closure.call(line),
    )
    .at(-1);

export const stringMethods: Methods<string> = {
  ...borrow(
    shared,
    `length|isEmpty|isBlank|trim|strip|stripLeading|stripTrailing|toUpperCase|toLowerCase|intern()
    indexOf|lastIndexOf|startsWith(string narrow?) codePointAt|repeat(int32)
    contains|endsWith|concat|contentEquals|equalsIgnoreCase|compareTo|compareToIgnoreCase(string) equalsIgnoreCase(null)
    replace(text text) toUpperCase|toLowerCase(anyLocale)`,
  ),
  ...parsingMethods,
  'contains|startsWith|endsWith|indexOf|lastIndexOf|concat|split(null)': refuseNull,
  'replace|replaceAll|replaceFirst(text null)': refuseNull,
  'indexOf(int32)': (text, code: number) => text.indexOf(String.fromCodePoint(code)),
  'lastIndexOf(int32)': (text, code: number) => text.lastIndexOf(String.fromCodePoint(code)),
  'size()': (text) => text.length,
  'substring|subSequence(int32 int32?)': substring,
  'charAt(int32)': charAt,
  'toCharacter()': charAt,
  'replace(map)': replaceEach,
  'toCharArray|getChars()': (text) => javaArray(text.split('').map((char) => new Character(char))),
  'toList()': (text) => text.split(''),
  'getBytes(text?)': (text, charset?: string) => bytesOf(text, charset),
  'getBytes(charset)': (text, charset: object) => bytesOf(text, print(charset)),
  'formatted(any*)': (text, ...values: unknown[]) => format(text, values),
  'capitalize()': (text) => text.charAt(0).toUpperCase() + text.slice(1),
  'uncapitalize()': (text) => text.charAt(0).toLowerCase() + text.slice(1),
  'reverse()': (text) => [...text].reverse().join(''),
  'padLeft(int string?)': (text, width: number, padding: string = ' ') =>
    text.padStart(width, checkPadding(text, width, padding)),
  'padRight(int string?)': (text, width: number, padding: string = ' ') =>
    text.padEnd(width, checkPadding(text, width, padding)),
  'center(int string?)': center,
  'take(int32)': (text, count: number) => text.slice(0, Math.max(0, count)),
  'drop(int32)': (text, count: number) => text.slice(Math.max(0, count)),
  'takeRight(int32)': (text, count: number) => text.slice(Math.max(0, text.length - count)),
  'dropRight(int32)': (text, count: number) => text.slice(0, Math.max(0, text.length - count)),
  'takeWhile(closure)': (text, closure: Closure) =>
    text.slice(0, leadingCount(text.split(''), closure)),
  'dropWhile(closure)': (text, closure: Closure) =>
    text.slice(leadingCount(text.split(''), closure)),
  'takeAfter(text)': after,
  'takeBefore(text)': before,
  'takeBetween(text text?)': (text, from: string, to: string = from) =>
    before(after(text, from), to),
  'containsIgnoreCase(text)': (text, part: string) =>
    part !== '' && text.toLowerCase().includes(part.toLowerCase()),
  'startsWithIgnoreCase(text)': (text, part: string) =>
    part !== '' && text.toLowerCase().startsWith(part.toLowerCase()),
  'endsWithIgnoreCase(text)': (text, part: string) =>
    part !== '' && text.toLowerCase().endsWith(part.toLowerCase()),
  'startsWithAny(text*)': (text, ...parts: string[]) => parts.some((part) => text.startsWith(part)),
  'endsWithAny(text*)': (text, ...parts: string[]) => parts.some((part) => text.endsWith(part)),
  'count(string)': occurrences,
  'tokenize(text?)': tokenize,
  'split()': (text) => javaArray(tokenize(text)),
  'readLines()': linesOf,
  'eachLine(closure)': (text, closure: Closure) => eachLine(text, 0, closure),
  'eachLine(int32 closure)': eachLine,
  'lines()': (text) => new Stream(linesOf(text)),
  'chars()': (text) =>
    new Stream(
      text.split('').map((char) => char.charCodeAt(0)),
      'Int',
    ),
  'toSet()': (text) => addAll(new OrderedSet(hashOrder()), text.split('')),
  'collectReplacements(closure)': (text, closure: Closure) =>
    text.replace(/[^]/g, (char) => print(closure.call(new Character(char)) ?? char)),
  'normalize()': (text) => text.replace(/\r\n?/g, '\n'),
  'stripIndent(narrow?)': stripIndent,
  'stripMargin(text?)': (text, margin: string = '|') =>
    text
      .split(/\r\n?|\n/)
      .map((line) =>
        margin !== '' && line.trimStart().startsWith(margin.charAt(0))
          ? line.trimStart().slice(1)
          : line,
      )
      .join('\n'),
  'tr(text text)': translate,
  'isAllWhitespace()': (text) => shared.isBlank?.(text, []),
  'isInteger()': succeeds((text) => parseWhole(text, 32)),
  'isLong()': succeeds((text) => parseWhole(text, 64)),
  'isBigInteger()': succeeds(parseWhole),
  'isNumber|isBigDecimal()': succeeds(parseDecimal),
  'isDouble|isFloat()': succeeds(parseDouble),
};

const is =
  (pattern: RegExp) =>
  (char: unknown): boolean =>
    pattern.test(print(char));
const recased = (char: unknown, changed: string): Character =>
  new Character(changed.length === 1 ? changed : print(char));

export const characterMethods: Methods<unknown> = {
  'isDigit()': is(/\p{Nd}/u),
  'isLetter()': is(/\p{L}/u),
  'isLetterOrDigit()': is(/[\p{L}\p{Nd}]/u),
  'isWhitespace()': (char) => shared.isBlank?.(print(char), []),
  'isUpperCase()': is(/\p{Uppercase}/u),
  'isLowerCase()': is(/\p{Lowercase}/u),
  'toUpperCase()': (char) => recased(char, print(char).toUpperCase()),
  'toLowerCase()': (char) => recased(char, print(char).toLowerCase()),
};
