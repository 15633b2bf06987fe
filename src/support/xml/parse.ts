import { XmlNode } from './nodes.js';
import { escapeText } from './print.js';
import {
  localName,
  scanXml,
  type StartTag,
  type XmlCursor,
  type XmlHandler,
  type XmlLimits,
} from './scan.js';

class TreeBuilder implements XmlHandler {
  current = new XmlNode('document', undefined);

  open({ name, names, values, declarations }: StartTag, cursor: XmlCursor): void {
    const { current } = this;
    const uri = cursor.uriOf(name, 'element');
    const element = new XmlNode('element', current, name, localName(name), uri);
    element.declarations = declarations;
    // Camel's DOM holds attributes in the order of their names, and prints them so.
    if (names)
      element.attributes = (names.length > 1 ? names.sort() : names).map((key) => {
        const space = cursor.uriOf(key, 'attribute');
        return new XmlNode('attribute', element, key, localName(key), space, values[key]);
      });
    current.append(element);
    this.current = element;
  }

  close(): void {
    this.current = this.current.parent as XmlNode;
  }

  text(value: string, isCdata: boolean): void {
    const { children } = this.current;
    let node = children.length > 0 ? children[children.length - 1] : undefined;
    if (node?.kind !== 'text') this.current.append((node = new XmlNode('text', this.current)));
    if (isCdata || node.markup !== undefined) {
      const markup = isCdata ? `<![CDATA[${value}]]>` : escapeText(value);
      node.markup = (node.markup ?? escapeText(node.value)) + markup;
    }
    node.value += value;
  }

  instruction(target: string, body: string): void {
    this.current.append(new XmlNode('instruction', this.current, target, target, '', body));
  }
}

/** Reads a document, without its comments, as Camel does. */
export function parseXml(text: string, limits: XmlLimits): XmlNode {
  const builder = new TreeBuilder();
  scanXml(text, limits, builder);
  return builder.current;
}

const PREFIX_CHECK: XmlHandler = {
  open({ name, names = [] }, cursor) {
    cursor.uriOf(name, 'element');
    for (const key of names) cursor.uriOf(key, 'attribute');
  },
  close: () => undefined,
};

/** Fails as `parseXml` would, without the memory for a tree. */
export function checkXml(text: string, limits: XmlLimits): void {
  scanXml(text, limits, PREFIX_CHECK);
}
