import type { Expr } from '../syntax/ast.js';
import { type Doubt, type Node, pathOf, settingsIn } from './walk.js';

const VIEWS = /^(keySet|values|entrySet|subList)$/;
const CHANGES =
  /^(add\w*|put\w*|remove\w*|retainAll|clear|set|push|pop|append|insert|compute\w*|merge|sort|unique)$/;

/** The collections that a node changes in place. */
function changedBy(node: Node): Expr | undefined {
  if (node.kind === 'call') return CHANGES.test(node.name) ? node.object : undefined;
  if (node.kind === 'binary') return node.operator === '<<' ? node.left : undefined;
  if (node.kind !== 'assign' && node.kind !== 'update') return undefined;
  const { target } = node;
  return target.kind === 'member' || target.kind === 'index' ? target.object : undefined;
}

/** Views and GStrings follow later changes to what they were made of. Here they are copies. */
export function staleCopies(nodes: readonly Node[]): Doubt[] {
  const changes = nodes.flatMap((node) => {
    const path = pathOf(changedBy(node));
    return path === undefined ? [] : [{ path, at: node.at }];
  });
  return nodes.flatMap(settingsIn).flatMap(({ name, value, type }) => {
    const isView = value.kind === 'call' && VIEWS.test(value.name);
    const isTemplate = value.kind === 'template' && type !== 'String' && !name.includes('.');
    const sources = isView ? [value.object] : isTemplate ? value.parts : [];
    const change = changes.find(
      ({ path, at }) =>
        at > value.at &&
        sources.some((source) => pathOf(source) === path) &&
        nodes.some((use) => use.kind === 'name' && use.name === name && use.at > at),
    );
    if (!change) return [];
    const copy = isView ? '.toList()' : '.toString()';
    const message = `In Groovy ${name} follows later changes to ${change.path}, and here it does not. Add ${copy} to it, or make it after the change.`;
    return [{ at: value.at, message }];
  });
}
