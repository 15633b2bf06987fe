import { Parser } from 'yaml';
import type { SourceFile } from '../core/source.js';
import { allItems, type Item } from './tree.js';

interface Comment {
  readonly offset: number;
  readonly text: string;
}

function xmlComments(text: string): Comment[] {
  return [...text.matchAll(/<!\[CDATA\[[^]*?]]>|<!--([^]*?)-->/g)].flatMap(
    ({ 1: inner, index: offset }) => {
      const lines = inner?.trim().split('\n') ?? [];
      return lines.map((line) => ({ offset, text: line.trim() && ` ${line.trim()}` }));
    },
  );
}

function yamlComments(text: string): Comment[] {
  const found: Comment[] = [];
  const visit = (token: unknown): void => {
    if (typeof token !== 'object' || token === null) return;
    const { type, offset, source } = token as { type?: string; offset: number; source: string };
    if (type === 'comment') found.push({ offset, text: source.slice(1) });
    else Object.values(token).forEach(visit);
  };
  for (const token of new Parser().parse(text)) visit(token);
  return found.sort((a, b) => a.offset - b.offset);
}

/** Gives each comment to the item on its line, or else to the next. Returns those that follow all. */
export function attachComments(file: SourceFile, isXml: boolean, items: readonly Item[]): string[] {
  const anchors = [...allItems(items)]
    .filter(({ at }) => at.file === file)
    .sort((a, b) => a.at.offset - b.at.offset);
  const last: string[] = [];
  let next = 0;
  for (const { offset, text } of (isXml ? xmlComments : yamlComments)(file.text)) {
    const lineStart = offset - file.locate(offset).column + 1;
    while ((anchors[next]?.at.offset ?? Infinity) < lineStart) next++;
    const anchor = anchors[next];
    (anchor ? (anchor.comments ??= []) : last).push(text);
  }
  return last;
}
