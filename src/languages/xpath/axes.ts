import { XML_NAMESPACE, XmlNode } from '../../support/xml/nodes.js';

/** Takes a node, and tells whether more are wanted. */
export type Visit = (node: XmlNode) => boolean;

/** Visits nodes, the nearest first, and tells whether it came to the end. */
export type Axis = (node: XmlNode, visit: Visit) => boolean;

const isChild = ({ kind }: XmlNode): boolean => kind !== 'attribute' && kind !== 'namespace';

const descendant: Axis = (node, visit) => {
  for (const child of node.children)
    if (!visit(child) || (child.children.length > 0 && !descendant(child, visit))) return false;
  return true;
};

const descendantOrSelf: Axis = (node, visit) => visit(node) && descendant(node, visit);

const ancestorOrSelf: Axis = (node, visit) => {
  for (let at: XmlNode | undefined = node; at; at = at.parent) if (!visit(at)) return false;
  return true;
};

function siblings(direction: 1 | -1): Axis {
  return (node, visit) => {
    const all = node.parent && isChild(node) ? node.parent.children : [];
    for (let at = node.index + direction; at >= 0 && at < all.length; at += direction)
      if (!visit(all[at] as XmlNode)) return false;
    return true;
  };
}

const followingSibling = siblings(1);
const precedingSibling = siblings(-1);

const backwards: Axis = (node, visit) =>
  node.children.findLast((child) => !backwards(child, visit)) === undefined && visit(node);

const following: Axis = (node, visit) =>
  (isChild(node) || descendant(node.parent as XmlNode, visit)) &&
  ancestorOrSelf(node, (outer) => followingSibling(outer, (next) => descendantOrSelf(next, visit)));

const preceding: Axis = (node, visit) =>
  ancestorOrSelf(node, (outer) => precedingSibling(outer, (earlier) => backwards(earlier, visit)));

const namespace: Axis = (node, visit) => {
  const bound = new Map([['xml', XML_NAMESPACE]]);
  for (let at: XmlNode | undefined = node; at; at = at.parent)
    for (const [prefix, uri] of at.declarations ?? [])
      if (!bound.has(prefix)) bound.set(prefix, uri);
  return (
    node.kind !== 'element' ||
    [...bound].every(
      ([prefix, uri]) => !uri || visit(new XmlNode('namespace', node, prefix, prefix, '', uri)),
    )
  );
};

export const AXES: ReadonlyMap<string, Axis> = new Map<string, Axis>([
  ['child', (node, visit) => node.children.every(visit)],
  ['attribute', (node, visit) => node.attributes.every(visit)],
  ['self', (node, visit) => visit(node)],
  ['parent', ({ parent }, visit) => !parent || visit(parent)],
  ['ancestor', ({ parent }, visit) => !parent || ancestorOrSelf(parent, visit)],
  ['ancestor-or-self', ancestorOrSelf],
  ['descendant', descendant],
  ['descendant-or-self', descendantOrSelf],
  ['following-sibling', followingSibling],
  ['preceding-sibling', precedingSibling],
  ['following', following],
  ['preceding', preceding],
  ['namespace', namespace],
]);
