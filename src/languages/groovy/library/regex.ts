import {
  expandReplacement,
  findMatches,
  matchesWhole,
  replaceAll,
  split,
} from '../../../core/java/regex.js';
import { linesOf } from '../../../core/java/string-methods.js';
import { print } from '../runtime/basics.js';
import { asLong } from '../runtime/number-types.js';
import { Matcher, matchValue, Pattern } from '../runtime/patterns.js';
import type { Methods } from '../runtime/signatures.js';
import { Closure, failure, javaArray, type StringBuilder } from '../runtime/values.js';

function replacer(most: number) {
  return (text: string, pattern: string, replacement: string | Closure): string =>
    replaceAll(
      text,
      pattern,
      replacement instanceof Closure
        ? (match) => print(replacement.call(matchValue(match)))
        : replacement,
      most,
    );
}

function findAll(text: string, pattern: string, closure?: Closure, most?: number): unknown[] {
  return findMatches(text, pattern, most).map((match) =>
    closure ? closure.call(matchValue(match)) : match[0],
  );
}

export const regexMethods: Methods<string> = {
  'matches(pattern)': (text, pattern: string) => matchesWhole(text, pattern),
  'split(string narrow?)': (text, pattern: string, limit?: number) =>
    javaArray(split(text, pattern, limit)),
  'replaceAll(pattern text)': replacer(Infinity),
  'replaceAll(pattern closure)': replacer(Infinity),
  'replaceFirst(pattern text)': replacer(1),
  'replaceFirst(pattern closure)': replacer(1),
  'findAll(pattern closure?)': findAll,
  'find(pattern closure?)': (text, pattern: string, closure?: Closure) =>
    findAll(text, pattern, closure, 1)[0],
  'splitEachLine(pattern closure)': (text, pattern: string, closure: Closure) =>
    linesOf(text)
      .map((line) => closure.call(split(line, pattern)))
      .at(-1),
  'eachMatch(pattern closure)': (text, pattern: string, closure: Closure) => (
    findAll(text, pattern, closure),
    text
  ),
};

export const patternMethods: Methods<Pattern> = {
  'matcher(text)': ({ source }, text: string) => new Matcher(text, source),
  'pattern()': (pattern) => pattern.toString(),
  'split(text int?)': ({ source }, text: string, limit?: number) =>
    javaArray(split(text, source, limit)),
};

function groupOf({ match }: Matcher, group: number | string = 0): unknown {
  const groups = typeof group === 'string' ? (match.groups ?? {}) : match;
  if (!(group in groups))
    throw failure(
      typeof group === 'string' ? 'IllegalArgumentException' : 'IndexOutOfBoundsException',
      typeof group === 'string' ? `No group with name <${group}>` : `No group ${group}`,
    );
  return (groups as Record<string, unknown>)[group];
}

const groupCount = ({ source }: Matcher): number =>
  (findMatches('', `${source}|`, 1)[0]?.length ?? 1) - 1;

export const matcherMethods: Methods<Matcher> = {
  'find(narrow?)': (matcher, from?: number) => matcher.find(from),
  'matches()': (matcher) => matcher.matches(),
  'group(int?)': groupOf,
  'group(text)': groupOf,
  'groupCount()': groupCount,
  'hasGroup()': (matcher) => groupCount(matcher) > 0,
  'lookingAt()': (matcher) => matcher.lookingAt(),
  'reset()': (matcher) => matcher.reset(),
  'appendReplacement(builder text)'(matcher, builder: StringBuilder, replacement: string) {
    const { match, text, appended } = matcher;
    builder.text += text.slice(appended, match.index) + expandReplacement(replacement, match);
    matcher.appended = match.index + match[0].length;
    return matcher;
  },
  'appendTail(builder)': ({ text, appended }, builder: StringBuilder) => (
    (builder.text += text.slice(appended)),
    builder
  ),
  'start()': ({ match }) => match.index,
  'end()': ({ match }) => match.index + match[0].length,
  'size()': (matcher) => asLong([...matcher].length),
  'getCount()': (matcher) => [...matcher].length,
  'replaceAll(text)': ({ text, source }, replacement: string) =>
    replaceAll(text, source, replacement),
  'replaceFirst(text)': ({ text, source }, replacement: string) =>
    replaceAll(text, source, replacement, 1),
};

export const PATTERN_FLAGS = {
  CASE_INSENSITIVE: 2,
  COMMENTS: 4,
  MULTILINE: 8,
  DOTALL: 32,
  UNICODE_CASE: 64,
};

export const patternStatics: Methods<null> = {
  'compile(text int?)': (_, source: string, flags: number = 0) =>
    new Pattern(
      source,
      Object.values(PATTERN_FLAGS)
        .map((flag, index) => (flags & flag ? 'ixmsu'[index] : ''))
        .join(''),
    ),
  'matches(text text)': (_, source: string, text: string) => matchesWhole(text, source),
  'quote(text)': (_, text: string) => `\\Q${text.replaceAll('\\E', '\\E\\\\E\\Q')}\\E`,
};
