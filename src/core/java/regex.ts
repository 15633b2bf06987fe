import { boundedCache } from './bounded-cache.js';
import { JavaException } from './exceptions.js';
import { translateRegex } from './regex-syntax.js';

const LONGEST_SHOWN = 300;

/** Hides the helper groups that stand in for possessive quantifiers and atomic groups. */
function renumberGroups(regex: RegExp, groups: readonly number[]): void {
  regex.exec = (text) => {
    const match = RegExp.prototype.exec.call(regex, text);
    match?.splice(0, match.length, ...groups.map((index) => match[index] as string));
    return match;
  };
}

function compile(pattern: string, flags: string, whole: boolean): RegExp {
  try {
    const { source, ignoresCase, groups } = translateRegex(pattern, flags);
    const native = `v${ignoresCase ? 'i' : ''}${flags.replace(/[^gy]/g, '')}`;
    const regex = new RegExp(whole ? `^(?:${source})$` : source, native);
    if (groups) renumberGroups(regex, groups);
    return regex;
  } catch (error) {
    const reason = (error as Error).message.replace(/^Invalid regular expression: .*: /s, '');
    const shown = pattern.length > LONGEST_SHOWN ? `${pattern.slice(0, LONGEST_SHOWN)}…` : pattern;
    const message = `${reason} in the regular expression ${shown}`;
    throw new JavaException('java.util.regex.PatternSyntaxException', message);
  }
}

const searching = boundedCache<RegExp>();
const anchored = boundedCache<RegExp>();

/**
 * A pattern in Java's syntax. Flags are Java's inline ones (`imsxU`), and `g` or `y`.
 * The result is shared, so set `lastIndex` before each `exec` of a `g` or `y` pattern.
 */
export function javaRegex(pattern: string, flags = ''): RegExp {
  return searching(`${flags}/${pattern}`, () => compile(pattern, flags, false));
}

/** A pattern that matches only a whole text. */
export function wholeRegex(pattern: string, flags = ''): RegExp {
  return anchored(`${flags}/${pattern}`, () => compile(pattern, flags, true));
}

export function matchesWhole(text: string, pattern: string, flags = ''): boolean {
  return wholeRegex(pattern, flags).test(text);
}

export function findMatches(text: string, pattern: string, most = Infinity): RegExpExecArray[] {
  const regex = javaRegex(pattern, 'g');
  const matches: RegExpExecArray[] = [];
  regex.lastIndex = 0;
  while (matches.length < most) {
    const match = regex.exec(text);
    if (!match) break;
    matches.push(match);
    if (match[0] === '') regex.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
  }
  regex.lastIndex = 0;
  return matches;
}

/** Text with `$1`, `${name}` and backslash escapes, or a function of the match. */
export type Replacement = string | ((match: RegExpExecArray) => string);

export function expandReplacement(replacement: string, match: RegExpExecArray): string {
  const parts = /\\([^]?)|\$(?:\{(\w+)\}|(\d+))?/g;
  return replacement.replace(parts, (_, escaped?: string, name?: string, digits?: string) => {
    if (escaped) return escaped;
    if (name !== undefined && match.groups && name in match.groups) return match.groups[name] ?? '';
    if (digits === undefined)
      throw new JavaException(
        'java.lang.IllegalArgumentException',
        `Illegal group reference in ${replacement}`,
      );
    let length = digits.length;
    while (length > 1 && Number(digits.slice(0, length)) >= match.length) length--;
    const group = Number(digits.slice(0, length));
    if (group >= match.length)
      throw new JavaException('java.lang.IndexOutOfBoundsException', `No group ${group}`);
    return (match[group] ?? '') + digits.slice(length);
  });
}

export function replaceAll(
  text: string,
  pattern: string,
  replacement: Replacement,
  most = Infinity,
): string {
  const isLiteral = typeof replacement === 'string' && !/[\\$]/.test(replacement);
  if (isLiteral && most === Infinity) return text.replace(javaRegex(pattern, 'g'), replacement);
  let result = '';
  let end = 0;
  for (const match of findMatches(text, pattern, most)) {
    result += text.slice(end, match.index);
    result +=
      typeof replacement === 'string' ? expandReplacement(replacement, match) : replacement(match);
    end = match.index + match[0].length;
  }
  return result + text.slice(end);
}

export function replaceFirst(text: string, pattern: string, replacement: Replacement): string {
  return replaceAll(text, pattern, replacement, 1);
}

/** Java's `String.split`: with no limit, empty parts at the end are dropped. */
export function split(text: string, pattern: string, limit = 0): string[] {
  let parts: string[] = [];
  if (limit <= 0 && /^[^\\^$.|?*+()[\]{}]+$/.test(pattern)) parts = text.split(pattern);
  else {
    let end = 0;
    for (const match of findMatches(text, pattern)) {
      if (parts.length === limit - 1) break;
      if (match.index === 0 && match[0] === '') continue;
      parts.push(text.slice(end, match.index));
      end = match.index + match[0].length;
    }
    parts.push(text.slice(end));
  }
  if (limit === 0 && parts.length > 1) while (parts.at(-1) === '') parts.pop();
  return parts;
}
