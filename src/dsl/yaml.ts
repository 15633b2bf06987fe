import { isAlias, isMap, isScalar, isSeq, type Range } from 'yaml';
import { yamlTokens } from '../core/java/limits.js';
import type { Entry, Node } from '../core/nodes.js';
import { LoadError } from '../core/problems.js';
import type { Position, SourceFile } from '../core/source.js';
import { parseBoundedYaml, type YamlBounds } from '../core/yaml-documents.js';
import type { Problems } from './problems.js';

export interface TreeLimits extends YamlBounds {
  /** How many nodes a file's aliases may add to it. */
  readonly aliasedNodes: number;
}

const tooDeep = ({ nesting }: TreeLimits): string =>
  `This is nested more than ${nesting} deep (camelts.limits.routeFileNesting).`;

/** The documents of a YAML file. One that is malformed is reported and left out. */
export function readYaml(file: SourceFile, problems: Problems, limits: TreeLimits): Node[] {
  // JBang's way to make a file a command. As a comment of the same length it moves no position.
  const text = file.text.replace(/^\/(?=\/\/usr\/bin\/env )/, '#');
  const parsed = parseBoundedYaml(text, limits);
  if (parsed.passed) {
    const message =
      parsed.passed === 'nesting'
        ? tooDeep(limits)
        : `The file has more than ${limits.tokens} tokens. Divide it, or raise ${yamlTokens.key}.`;
    problems.error('limit', message, { file, offset: parsed.offset, length: 1 });
    return [];
  }
  return parsed.documents.flatMap(({ errors: [error], contents }) => {
    // Later syntax errors are mostly echoes of the first.
    if (error) {
      const code = error.code === 'RESOURCE_EXHAUSTION' ? 'limit' : 'syntax';
      problems.error(code, error.message, { file, offset: error.pos[0], length: 1 });
      return [];
    }
    const start = { file, offset: 0, length: 0 };
    try {
      return [new TreeBuilder(problems, limits).build(contents, start, 0)];
    } catch (refusal) {
      if (!(refusal instanceof LoadError)) throw refusal;
      problems.error(refusal.code, refusal.message, refusal.where.at ?? start);
      return [];
    }
  });
}

class TreeBuilder {
  private readonly anchors = new Map<string, { node: Node; size: number }>();
  private size = 0;
  private aliased = 0;

  constructor(
    private readonly problems: Problems,
    private readonly limits: TreeLimits,
  ) {}

  build(parsed: unknown, near: Position, depth: number): Node {
    const { range, anchor } = (parsed ?? {}) as { range?: Range; anchor?: string };
    const at = range ? { file: near.file, offset: range[0], length: range[1] - range[0] } : near;
    if (depth > this.limits.nesting) {
      throw new LoadError('limit', tooDeep(this.limits), { at });
    }
    if (isAlias(parsed)) return this.follow(parsed.source, at);
    const sizeBefore = this.size++;
    const node = this.convert(parsed, at, near, depth + 1);
    if (anchor) this.anchors.set(anchor, { node, size: this.size - sizeBefore });
    return node;
  }

  private convert(parsed: unknown, at: Position, near: Position, depth: number): Node {
    if (isSeq(parsed)) {
      return { kind: 'list', items: parsed.items.map((item) => this.build(item, at, depth)), at };
    }
    if (isMap(parsed)) return { kind: 'map', entries: this.entries(parsed.items, at, depth), at };
    if (!isScalar(parsed) || (parsed.type === 'PLAIN' && !parsed.source)) {
      return { kind: 'scalar', value: null, at: near };
    }
    return { kind: 'scalar', value: parsed.source ?? '', plain: parsed.type === 'PLAIN', at };
  }

  private entries(
    pairs: { key: unknown; value: unknown }[],
    near: Position,
    depth: number,
  ): Entry[] {
    const entries = new Map<string, Entry>();
    const merged: Node[] = [];
    for (const pair of pairs) {
      const { at, ...name } = this.build(pair.key, near, depth);
      if (name.kind !== 'scalar') {
        const advice = 'A value that starts with {{ or [ needs quotes around it.';
        throw new LoadError('syntax', `A key must be plain text. ${advice}`, { at });
      }
      const key = name.value ?? '';
      const value = this.build(pair.value, at, depth);
      if (key === '<<' && name.plain)
        merged.push(...(value.kind === 'list' ? value.items : [value]));
      else {
        if (entries.has(key))
          this.problems.warn('duplicate', `"${key}" stands twice; this one counts.`, at);
        entries.set(key, { key, at, value });
      }
    }
    for (const entry of merged.flatMap((map) => (map.kind === 'map' ? map.entries : []))) {
      if (!entries.has(entry.key)) entries.set(entry.key, entry);
    }
    return [...entries.values()];
  }

  private follow(name: string, at: Position): Node {
    const anchor = this.anchors.get(name);
    if (!anchor)
      throw new LoadError('syntax', `No anchor &${name} stands before this alias.`, { at });
    this.size += anchor.size;
    this.aliased += anchor.size;
    if (this.aliased <= this.limits.aliasedNodes) return anchor.node;
    throw new LoadError(
      'limit',
      `Aliases add more than ${this.limits.aliasedNodes} nodes (camelts.limits.aliasedNodes).`,
      {
        at,
      },
    );
  }
}
