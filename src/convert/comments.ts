import { Parser } from 'yaml';
import type { Entry } from '../core/nodes.js';
import type { Position, SourceFile } from '../core/source.js';
import { isXml } from '../runtime/route-files.js';
import { entriesOf } from './older-forms.js';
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

/** The comments of a file, each with what stands on its line, or else with what follows it. */
export class Comments {
  /** Before all else, as a licence is. */
  readonly first: string[] = [];
  private readonly last: string[] = [];
  private readonly byOffset = new Map<number, string[]>();

  constructor(
    private readonly file: SourceFile,
    items: readonly Item[],
  ) {
    const anchors = [...allItems(items)]
      .flatMap((item) => [item.at, ...placesWithin(item)])
      .filter((at) => at.file === file)
      .map(({ offset }) => offset)
      .sort((a, b) => a - b);
    let next = 0;
    for (const { offset, text } of (isXml(file) ? xmlComments : yamlComments)(file.text)) {
      const lineStart = offset - file.locate(offset).column + 1;
      while ((anchors[next] ?? Infinity) < lineStart) next++;
      const anchor = anchors[next];
      if (anchor === undefined) this.last.push(text);
      else if (next === 0 && offset < anchor) this.first.push(text);
      else if (!this.byOffset.get(anchor)?.push(text)) this.byOffset.set(anchor, [text]);
    }
  }

  /** Several things can begin at one place. The first to ask gets its comments. */
  take({ file, offset }: Position): string[] {
    const found = file === this.file ? this.byOffset.get(offset) : undefined;
    if (found) this.byOffset.delete(offset);
    return found ?? [];
  }

  /** Those of a map that is written as one text, as the parameters of a URI are. */
  takeWithin(item: Item): string[] {
    return [item.at, ...placesWithin(item)].flatMap((at) => this.take(at));
  }

  /** What no writer has asked for, so that none is lost. */
  remaining(): string[] {
    return [...[...this.byOffset.values()].flat(), ...this.last];
  }
}

function placesWithin({ value }: Item): Position[] {
  const ofEntries = (entries: readonly Entry[]): Position[] =>
    entries.flatMap((entry) => [entry.at, ...ofEntries(entriesOf(entry.value))]);
  if (value.kind === 'endpoint') return ofEntries(value.parameters);
  return value.kind === 'data' ? ofEntries(entriesOf(value.node)) : [];
}
