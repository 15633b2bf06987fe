import { type Doubt, type Node, pathOf } from './walk.js';

const message =
  'Camel gives null here unless the value is a BigDecimal already; camelts converts it. Write "as BigDecimal" after a plain read.';

/** Camel has no converter to BigDecimal. */
export function missingConverters(nodes: readonly Node[]): Doubt[] {
  return nodes
    .filter(
      (node) =>
        node.kind === 'call' &&
        /^get(Header|Body|Property|Variable)$/.test(node.name) &&
        /^(java\.math\.)?BigDecimal(\.class)?$/.test(pathOf(node.args.at(-1)) ?? ''),
    )
    .map(({ at }) => ({ at, message }));
}
