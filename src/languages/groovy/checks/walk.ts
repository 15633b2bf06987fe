import type { Expr, ScriptNode, Statement } from '../syntax/ast.js';

export type Node = Expr | Statement;

/** A place where the script may give another answer than in Groovy. */
export interface Doubt {
  readonly at: number;
  readonly message: string;
}

/** Every expression and statement in these, outermost first. */
export function nodesIn(root: ScriptNode | Node | readonly Node[]): Node[] {
  const nodes: Node[] = [];
  const visit = (value: unknown): void => {
    if (typeof value !== 'object' || value === null) return;
    if ('kind' in value) nodes.push(value as Node);
    if ((value as Node).kind !== 'literal') Object.values(value).forEach(visit);
  };
  visit(root);
  return nodes;
}

/** `a.b.c` for a chain of names, so that two mentions of one thing can be told. */
export function pathOf(node: Expr | undefined): string | undefined {
  if (node?.kind === 'name') return node.name;
  if (node?.kind !== 'member' || typeof node.name !== 'string') return undefined;
  const owner = pathOf(node.object);
  return owner && `${owner}.${node.name}`;
}

/** The variables that a node sets, each with its value and its declared type. */
export function settingsIn(node: Node): { name: string; value: Expr; type?: string }[] {
  if (node.kind === 'declare')
    return node.variables.flatMap(({ name, initial, type }) =>
      initial ? [{ name, value: initial, type: type?.name }] : [],
    );
  if (node.kind !== 'assign') return [];
  const name = pathOf(node.target);
  return name !== undefined && /^\??$/.test(node.operator) ? [{ name, value: node.value }] : [];
}
