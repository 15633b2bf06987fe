import type { Expr } from '../syntax/ast.js';
import { type Doubt, type Node, nodesIn, pathOf, settingsIn } from './walk.js';

const LOST =
  'In Camel, exchangeProperties is a copy, so this change is lost; camelts keeps it. Write exchange.setProperty(name, value).';

function changedBy(node: Node): Expr | undefined {
  if (node.kind === 'call')
    return /^(put(All|IfAbsent)?|remove|clear)$/.test(node.name) ? node.object : undefined;
  if (node.kind !== 'assign' && node.kind !== 'update') return undefined;
  return node.target.kind === 'member' || node.target.kind === 'index'
    ? node.target.object
    : undefined;
}

const STALE =
  'In Camel, exchangeProperties is a copy from before the script, without what it sets. Write exchange.getProperty(name).';

const literalOf = (node: Expr | undefined): unknown =>
  node?.kind === 'literal' ? node.value : undefined;

/** Reads of a property that the script has set further up. */
function staleReads(nodes: readonly Node[]): Doubt[] {
  const setters = nodes.flatMap((node) =>
    node.kind === 'call' && node.name === 'setProperty' ? [node] : [],
  );
  const inCalls = new Set(setters.flatMap((setter) => nodesIn(setter)));
  const setAt = new Map(setters.toReversed().map(({ args, at }) => [literalOf(args[0]) ?? {}, at]));
  return nodes.flatMap((node) => {
    if (node.kind !== 'member' && node.kind !== 'index') return [];
    const start = setAt.get(node.kind === 'member' ? node.name : (literalOf(node.index) ?? {}));
    // A read within the call itself, as in a counter, comes before it.
    const isStale =
      start !== undefined &&
      start < node.at &&
      !inCalls.has(node) &&
      /^exchangePropert(y|ies)$/.test(pathOf(node.object) ?? '');
    return isStale ? [{ at: node.at, message: STALE }] : [];
  });
}

function lostWrites(nodes: readonly Node[]): Doubt[] {
  const shadowed = nodes.flatMap(settingsIn).map(({ name }) => name);
  return nodes.flatMap((node) => {
    const path = pathOf(changedBy(node)) ?? '';
    const isLost =
      /^(exchangePropert(y|ies)|exchange\.allProperties)$/.test(path) && !shadowed.includes(path);
    return isLost ? [{ at: node.at, message: LOST }] : [];
  });
}

export const propertyCopies = (nodes: readonly Node[]): Doubt[] => [
  ...lostWrites(nodes),
  ...staleReads(nodes),
];
