/* SnakeYAML's layout: a list or map that holds only scalars stands in brackets, and any other as a block. */
import { isBinary, toBytes } from '../../core/convert.js';
import { isMap, mapEntries } from '../../core/java/maps.js';
import { isNumber } from '../../core/java/numbers.js';
import { printValue } from '../../core/java/print.js';
import { documentNesting } from '../limits.js';
import { isList } from '../output.js';
import { yamlFailure } from './reader.js';
import { plainValue } from './scalars.js';

const WIDTH = 80;
const UNPRINTABLE =
  /[^\n -~\u00a0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]/u;
const NEVER_PLAIN = /^([#,[\]{}&*!|>'"%@` ]|[-?]( |$)|---|\.\.\.|<<$)| $|:( |$)| #/;
const NOT_PLAIN_IN_BRACKETS = /[,?[\]{}:]/;

const isLines = (value: unknown): value is string =>
  typeof value === 'string' && value.includes('\n');
const isSimple = (value: unknown): boolean => !isMap(value) && !isList(value) && !isLines(value);

function doubleQuoted(text: string): string {
  const escape = (one: string): string => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(new RegExp(UNPRINTABLE, 'gu'), escape);
}

function scalar(value: unknown, inBrackets: boolean): string {
  if (value === null || value === undefined) return 'null';
  if (value instanceof Date) return value.toISOString().replace('.000Z', 'Z');
  if (isBinary(value)) return `!!binary '${toBytes(value)?.toString('base64') ?? ''}'`;
  const text = printValue(value);
  if (typeof value === 'boolean' || isNumber(value))
    return text.replace('Infinity', '.inf').replace('NaN', '.NaN');
  if (text.includes('\n') || UNPRINTABLE.test(text)) return doubleQuoted(text);
  const isPlain =
    plainValue(text) === text &&
    !NEVER_PLAIN.test(text) &&
    !(inBrackets && NOT_PLAIN_IN_BRACKETS.test(text));
  return isPlain ? text : `'${text.replaceAll("'", "''")}'`;
}

function literal(text: string, indent: string): string {
  if (UNPRINTABLE.test(text) || /^[ \n]| \n| $|\n\n$/.test(text)) return doubleQuoted(text);
  const lines = text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line && indent + line);
  return `${text.endsWith('\n') ? '|' : '|-'}\n${lines.join('\n')}`;
}

export function writeYaml(body: unknown, prettyFlow: boolean, maxDepth: number): string {
  function bracketed(
    marks: string,
    items: readonly string[],
    indent: string,
    column: number,
  ): string {
    const [open = '', close = ''] = marks;
    const inner = `\n${indent}  `;
    if (prettyFlow && items.length > 0)
      return `${open}${inner}${items.join(`,${inner}`)}\n${indent}${close}`;
    let text = open;
    let width = column + 1;
    for (const [index, item] of items.entries()) {
      if (index > 0) text += ',';
      const gap = index === 0 ? '' : ++width > WIDTH ? inner : ' ';
      width = (gap === inner ? inner.length - 1 : width + gap.length) + item.length;
      text += gap + item;
    }
    return text + close;
  }

  /** `lead` is what stands before the value on its line: nothing, `-` or `key:`. `indent` is that line's. */
  function node(value: unknown, lead: string, indent: string, depth: number): string {
    if (depth > maxDepth)
      throw yamlFailure(
        `The body nests more than ${maxDepth} deep (${documentNesting.key}), or holds itself.`,
      );
    const start = lead && `${lead} `;
    const column = indent.length + start.length;
    const isKeyed = lead.endsWith(':');
    const block = (lines: string[], inner: string): string =>
      (isKeyed ? `${lead}\n${inner}` : start) + lines.join(`\n${inner}`);
    if (isMap(value)) {
      const entries = mapEntries(value);
      if (entries.every(([, item]) => isSimple(item)))
        return (
          start +
          bracketed(
            '{}',
            entries.map(([key, item]) => `${scalar(key, true)}: ${scalar(item, true)}`),
            indent,
            column,
          )
        );
      const inner = lead === '' ? '' : `${indent}  `;
      return block(
        entries.map(([key, item]) => node(item, `${scalar(key, false)}:`, inner, depth + 1)),
        inner,
      );
    }
    if (!isList(value))
      return start + (isLines(value) ? literal(value, `${indent}  `) : scalar(value, false));
    const items = [...value];
    if (items.every(isSimple))
      return (
        start +
        bracketed(
          '[]',
          items.map((item) => scalar(item, true)),
          indent,
          column,
        )
      );
    const inner = lead === '-' ? `${indent}  ` : indent;
    return block(
      items.map((item) => node(item, '-', inner, depth + 1)),
      inner,
    );
  }

  return `${node(body, '', '', 1)}\n`;
}
