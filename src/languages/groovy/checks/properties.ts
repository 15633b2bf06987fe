import type { Expr } from '../syntax/ast.js';
import { type Doubt, type Node, pathOf, settingsIn } from './walk.js';

const message =
  'In Camel, exchangeProperties is a copy, so this change is lost; camelts keeps it. Write exchange.setProperty(name, value).';

function changedBy(node: Node): Expr | undefined {
  if (node.kind === 'call')
    return /^(put(All|IfAbsent)?|remove|clear)$/.test(node.name) ? node.object : undefined;
  if (node.kind !== 'assign' && node.kind !== 'update') return undefined;
  return node.target.kind === 'member' || node.target.kind === 'index'
    ? node.target.object
    : undefined;
}

export function lostProperties(nodes: readonly Node[]): Doubt[] {
  const shadowed = nodes.flatMap(settingsIn).map(({ name }) => name);
  return nodes.flatMap((node) => {
    const path = pathOf(changedBy(node)) ?? '';
    const isLost =
      /^(exchangePropert(y|ies)|exchange\.allProperties)$/.test(path) && !shadowed.includes(path);
    return isLost ? [{ at: node.at, message }] : [];
  });
}
