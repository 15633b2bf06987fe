import { capitalized } from '../../core/words.js';
import { type Printable, printNode } from './print.js';

export type NodeKind = Printable['kind'];

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

const NONE: XmlNode[] = [];
let nodeCount = 0;

/** A node of a parsed document, which never changes. Its getters are those that routes call on a DOM node. */
export class XmlNode implements Printable {
  /** Rises in document order. */
  readonly order = nodeCount++;
  /** Its place among the children of its parent. */
  index = 0;
  children: XmlNode[] = NONE;
  attributes: XmlNode[] = NONE;
  /** The prefixes that this element declares; the default namespace is under ''. */
  declarations: Map<string, string> | undefined = undefined;
  /** How a text that holds CDATA sections is written. */
  markup: string | undefined = undefined;

  constructor(
    readonly kind: NodeKind,
    readonly parent: XmlNode | undefined,
    /** With its prefix. */
    readonly name = '',
    readonly local = name,
    readonly uri = '',
    public value = '',
  ) {}

  get javaClassName(): string {
    return `org.w3c.dom.${capitalized(this.kind)}`;
  }

  append(child: XmlNode): void {
    if (this.children === NONE) this.children = [child];
    else child.index = this.children.push(child) - 1;
  }

  getTextContent(): string {
    if (this.kind !== 'element' && this.kind !== 'document') return this.value;
    let text = '';
    for (const child of this.children)
      if (child.kind === 'text') text += child.value;
      else if (child.kind === 'element') text += child.getTextContent();
    return text;
  }

  getNodeName(): string {
    return this.name || `#${this.kind}`;
  }

  getLocalName(): string | null {
    return this.local || null;
  }

  getNamespaceURI(): string | null {
    return this.uri || null;
  }

  getNodeValue(): string | null {
    return this.kind === 'element' || this.kind === 'document' ? null : this.value;
  }

  getAttribute(name: string): string {
    return this.attributes.find((attribute) => attribute.name === name)?.value ?? '';
  }

  getFirstChild(): XmlNode | null {
    return this.children[0] ?? null;
  }

  getParentNode(): XmlNode | null {
    return this.parent ?? null;
  }

  toString(): string {
    return this.kind === 'text' || this.kind === 'attribute' ? this.value : printNode(this);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** Prints as its nodes, one after the other, and splits into them. */
export class NodeList implements Iterable<XmlNode> {
  readonly javaClassName = 'org.w3c.dom.NodeList';

  constructor(readonly nodes: readonly XmlNode[]) {}

  getLength(): number {
    return this.nodes.length;
  }

  item(index: number): XmlNode | null {
    return this.nodes[index] ?? null;
  }

  [Symbol.iterator](): Iterator<XmlNode> {
    return this.nodes.values();
  }

  toString(): string {
    return this.nodes.join('');
  }

  toJSON(): string[] {
    return this.nodes.map(String);
  }
}

function copyOf(node: XmlNode, parent: XmlNode): XmlNode {
  const copy = new XmlNode(node.kind, parent, node.name, node.local, node.uri, node.value);
  copy.declarations = node.declarations;
  copy.markup = node.markup;
  if (node.attributes.length > 0) copy.attributes = node.attributes.map((one) => copyOf(one, copy));
  for (const child of node.children) copy.append(copyOf(child, copy));
  return copy;
}

/** The document that has this element as its root. */
export function asDocument(node: XmlNode): XmlNode {
  if (node.kind === 'document') return node;
  if (node.parent?.kind === 'document') return node.parent;
  const document = new XmlNode('document', undefined);
  document.append(copyOf(node, document));
  return document;
}
