import { type Doubt, type Node, nodesIn } from './walk.js';

const message =
  "In Groovy, toString() within with or tap is the closure's own. Write it.toString().";

export function closureMethodCalls(nodes: readonly Node[]): Doubt[] {
  const calls = nodes
    .flatMap((node) =>
      node.kind === 'call' && /^(with|tap)$/.test(node.name) ? nodesIn(node.args) : [],
    )
    .filter((node) => node.kind === 'call' && !node.object && node.name === 'toString');
  return [...new Set(calls)].map(({ at }) => ({ at, message }));
}
