import type { Dialect } from './dialect.js';
import { csvFailure } from './scanner.js';

const OTHERS = [';', '\t', '|'];
const SAMPLED_LINES = 20;
const MOST_TITLE_LINES = 3;

export const DECIMAL_COMMA_NUMBER = /^[-+]?(\d+|\d{1,3}([. \u00a0\u202f]\d{3})+),\d+$/;

/** The first lines that hold something, with what stands in quotes taken out. */
function sampleOf(text: string, isWhole: boolean, { quote, commentMarker }: Dialect): string[] {
  const outside =
    quote === undefined
      ? text
      : text
          .split(quote)
          .filter((_part, index) => index % 2 === 0)
          .join('_');
  const lines = outside.split(/[\r\n]+/);
  if (!isWhole && lines.length > 1) lines.pop();
  return lines
    .filter((line) => /[^\s,;|]/.test(line) && line[0] !== commentMarker)
    .slice(0, SAMPLED_LINES);
}

/** How many of the last lines this delimiter cuts into the same number of values. */
function evenLines(lines: readonly string[], delimiter: string): number {
  const widths = lines.map((line) => line.split(delimiter).length);
  const width = widths.at(-1) ?? 0;
  return width < 2 ? 0 : widths.length - 1 - widths.findLastIndex((one) => one !== width);
}

/** The delimiter of a file that starts with this text. A comma, unless the lines speak against it. */
export function detectDelimiter(
  text: string,
  isWhole: boolean,
  dialect: Dialect,
  hasHeader: boolean,
): string {
  const candidates = OTHERS.filter(
    (one) =>
      text.includes(one) && ![dialect.quote, dialect.escape, dialect.commentMarker].includes(one),
  );
  if (candidates.length === 0) return ',';
  const lines = sampleOf(text, isWhole, dialect);
  const [first = ''] = lines;
  const fewestLines = Math.max(hasHeader ? 1 : 2, lines.length - MOST_TITLE_LINES);
  const byComma = evenLines(lines, ',');
  for (const delimiter of candidates) {
    const even = evenLines(lines, delimiter);
    const startsSo = first.includes(delimiter) && !first.includes(',');
    if (startsSo && lines.length >= fewestLines && lines.every((line) => line.includes(delimiter)))
      return delimiter;
    if (even < fewestLines) continue;
    if (even > byComma && (startsSo || !isCommaTable(lines))) return delimiter;
    if (even === byComma && hasOnlyDecimalCommas(lines.slice(-even), delimiter))
      throw csvFailure(
        `Either "," or ${JSON.stringify(delimiter)} could separate the values of this CSV. Set the delimiter option.`,
      );
  }
  return ',';
}

/** Every line has a comma that is not a decimal one, however uneven the lines are. */
function isCommaTable(lines: readonly string[]): boolean {
  return lines.every((line) => /(^|\D),\S|\S,[^\d\s]/.test(line));
}

function hasOnlyDecimalCommas(lines: readonly string[], delimiter: string): boolean {
  return lines
    .flatMap((line) => line.split(delimiter))
    .every((value) => !value.includes(',') || DECIMAL_COMMA_NUMBER.test(value));
}
