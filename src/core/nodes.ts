import type { Position } from './source.js';

/** What the YAML and XML readers produce: one tree for both, with positions and no types yet. */
export type Node = ScalarNode | ListNode | MapNode;

export interface ScalarNode {
  readonly kind: 'scalar';
  /** The text as written, so `007` and `1.50` survive. Null where nothing stands. */
  readonly value: string | null;
  /** Unquoted in YAML, so free-form data may take it for a number or a boolean. */
  readonly plain?: boolean;
  /** It is not searched for placeholders: they are resolved already, or it came from a message. */
  readonly final?: boolean;
  /** Not even `RAW(...)` means anything in it. */
  readonly fromMessage?: boolean;
  readonly at: Position;
}

export interface ListNode {
  readonly kind: 'list';
  readonly items: readonly Node[];
  readonly at: Position;
}

export interface MapNode {
  readonly kind: 'map';
  readonly entries: readonly Entry[];
  readonly at: Position;
}

export interface Entry {
  readonly key: string;
  /** The place of the key. */
  readonly at: Position;
  readonly value: Node;
}

export function entryOf(node: Node | undefined, key: string): Entry | undefined {
  return node?.kind === 'map' ? node.entries.find((entry) => entry.key === key) : undefined;
}

/** Nothing, or YAML's null, where a map or a list could stand. */
export function isEmptyNode(node: Node): boolean {
  if (node.kind !== 'scalar') return false;
  return !node.value || (node.plain === true && (node.value === 'null' || node.value === '~'));
}

/** Plain data as nodes that all stand at one place, for routes and options made by code. */
export function nodeOf(data: unknown, at: Position, final = false): Node {
  if (Array.isArray(data)) {
    return { kind: 'list', items: data.map((item) => nodeOf(item, at, final)), at };
  }
  if (typeof data === 'object' && data !== null) {
    const entries = Object.entries(data)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => ({ key, at, value: nodeOf(value, at, final) }));
    return { kind: 'map', entries, at };
  }
  const scalar = data as string | number | boolean | bigint | null | undefined;
  const value = scalar === null || scalar === undefined ? null : String(scalar);
  return { kind: 'scalar', value, plain: typeof data !== 'string', final, at };
}
