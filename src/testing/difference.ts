import { structuredPatch } from 'diff';
import { isMap, mapEntries } from '../core/java/maps.js';
import { writeJson } from '../core/java/json.js';
import { compareNumbers, isNumber } from '../core/java/numbers.js';

const MOST_LINES = 60;
const WIDEST = 160;
const MOST_EDITS = 1000;

/** The first lines of a text, to show what came. */
export function excerpt(text: string): string[] {
  return limited(text.split('\n').map((line) => `  ${window(line, 0)}`));
}

/** The lines that differ, with a few around them. */
export function difference(expected: string, actual: string): string[] {
  if (expected === actual) return ['  (they differ in a masked value; --no-mask shows it)'];
  const alike = (text: string): string =>
    text
      .normalize()
      .replace(/\p{Zs}/gu, ' ')
      .replace(/\p{Cf}/gu, '');
  // The two would look the same, so the characters are spelt out.
  if (alike(expected) === alike(actual) && /[^\t-~]/.test(expected + actual))
    return difference(speltOut(expected), speltOut(actual));
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = structuredPatch('', '', `${expected}\n`, `${actual}\n`, '', '', options);
  const lines = patch?.hunks.flatMap(({ lines }, index) =>
    index ? [' ...', ...lines] : lines,
  ) ?? [`-${expected}`, `+${actual}`];
  // In a long line, the place to show is where the two part.
  const [removed = '', added = ''] = ['-', '+'].map((mark) => lines.find((one) => one[0] === mark));
  let same = 1;
  while (same < removed.length && removed[same] === added[same]) same++;
  const from = same > WIDEST - 20 ? same - WIDEST / 2 : 0;
  return limited(
    lines.map((line) => `${line.charAt(0)} ${window(visible(line), line[0] === ' ' ? 0 : from)}`),
  );
}

const speltOut = (text: string): string =>
  text.replace(/[^\t-~]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);

function visible(line: string): string {
  const text = line.slice(1).replace(/\r/g, '\\r').replace(/\n/g, '\\n');
  if (line[0] === ' ') return text;
  const kept = text.trimEnd();
  return text === '' ? '(empty line)' : kept + '·'.repeat(text.length - kept.length);
}

function window(line: string, from: number): string {
  const [start, end] = [from > 0 ? '...' : '', line.length > from + WIDEST ? '...' : ''];
  return start + line.slice(from, from + WIDEST) + end;
}

function limited(lines: string[]): string[] {
  const more = lines.length - MOST_LINES;
  return more > 0 ? [...lines.slice(0, MOST_LINES), `  (${more} more lines)`] : lines;
}

/**
 * The actual value in the expected one's terms, so that the two print alike where they agree:
 * keys in the same order, equal numbers in the same spelling, and with `partial` no further keys.
 */
export function aligned(actual: unknown, expected: unknown, partial: boolean): unknown {
  if (isNumber(actual) && isNumber(expected))
    return compareNumbers(actual, expected) === 0 ? expected : actual;
  if (Array.isArray(actual) && Array.isArray(expected))
    return actual.map((item, index) => aligned(item, expected[index], partial));
  if (!isMap(actual) || !isMap(expected)) return actual;
  const found = new Map(mapEntries(actual));
  const result = new Map<unknown, unknown>();
  for (const [key, wanted] of mapEntries(expected))
    if (found.has(key)) result.set(key, aligned(found.get(key), wanted, partial));
  for (const [key, value] of partial ? [] : found) if (!result.has(key)) result.set(key, value);
  return result;
}

/** JSON with one value a line. */
export function outlined(value: unknown, indent = ''): string {
  const inner = `${indent}  `;
  const block = (open: string, lines: string[], close: string): string =>
    lines.length === 0
      ? open + close
      : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
  if (Array.isArray(value))
    return block(
      '[',
      value.map((item) => outlined(item, inner)),
      ']',
    );
  if (!isMap(value)) return writeJson(value);
  const lines = [...mapEntries(value)].map(
    ([key, item]) => `${writeJson(key)}: ${outlined(item, inner)}`,
  );
  return block('{', lines, '}');
}
