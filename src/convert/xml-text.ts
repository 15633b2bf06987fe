import type { Position } from '../core/source.js';
import type { Problems } from '../dsl/problems.js';

export interface Tag {
  readonly name: string;
  readonly at: Position;
  readonly attributes: [name: string, value: string][];
  readonly children: Tag[];
  readonly comments: string[];
  text?: string;
}

export function newTag(
  name: string,
  at: Position,
  attributes: Tag['attributes'] = [],
  children: Tag[] = [],
): Tag {
  return { name, at, attributes, children, comments: [] };
}

const NOT_IN_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

const escaped = (text: string, marks: RegExp): string =>
  text.replace(marks, (mark) => ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);

function content(text: string): string {
  const isScript = text.includes('\n') && /[<&]/.test(text) && !/]]>|\r/.test(text);
  return isScript ? `<![CDATA[${text}]]>` : escaped(text, /[&<\r]|(?<=]])>/g);
}

export function commentLines(comments: readonly string[], indent: string): string[] {
  const lines = comments.map((line) =>
    line
      .trim()
      .replace(/-{2,}/g, (run) => (run.length > 2 ? '='.repeat(run.length) : '- -'))
      .replace(new RegExp(NOT_IN_XML, 'gu'), '\uFFFD'),
  );
  while (lines.at(-1) === '') lines.pop();
  while (lines[0] === '') lines.shift();
  if (lines.length <= 1) return lines.map((line) => `${indent}<!-- ${line} -->`);
  return [`${indent}<!--`, ...lines.map((line) => line && `${indent}  ${line}`), `${indent}-->`];
}

export function tagLines(tag: Tag, indent: string, problems: Problems): string[] {
  const { name, children, text } = tag;
  const [forbidden] = NOT_IN_XML.exec([text, ...tag.attributes.flat()].join(' ')) ?? [];
  if (forbidden !== undefined) {
    const code = forbidden.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    problems.error('invalid-value', `XML cannot hold the character U+${code}.`, tag.at);
  }
  const attributes = tag.attributes.map(
    ([key, value]) => ` ${key}="${escaped(value, /[&<"\t\n\r]/g)}"`,
  );
  const start = `${indent}<${name}${attributes.join('')}`;
  const comments = commentLines(tag.comments, indent);
  if (children.length === 0)
    return [...comments, text ? `${start}>${content(text)}</${name}>` : `${start}/>`];
  const inner = children.flatMap((child) => tagLines(child, `${indent}  `, problems));
  return [...comments, `${start}>${content(text ?? '')}`, ...inner, `${indent}</${name}>`];
}
