import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { JavaException } from '../../core/java/exceptions.js';
import { declareEntities } from './entities.js';
import { XML_NAMESPACE, XmlNode } from './nodes.js';
import { escapeText } from './print.js';

export interface XmlLimits {
  readonly nesting: number;
  readonly entityExpansion: number;
}

export class XmlSyntaxError extends JavaException {
  constructor(
    readonly reason: string,
    readonly lineNumber: number,
    readonly columnNumber: number,
  ) {
    super(
      'org.xml.sax.SAXParseException',
      `Malformed XML at line ${lineNumber}, column ${columnNumber}: ${reason}`,
    );
  }
}

/** Builds one tree after another, since making a parser costs as much as reading a small message. */
class TreeBuilder {
  // Namespaces are resolved here, in a fraction of the time that saxes takes for them.
  private readonly parser = new SaxesParser();
  private limits: XmlLimits = { nesting: 0, entityExpansion: 0 };
  private current = new XmlNode('document', undefined);
  private depth = 0;
  private keeps = true;
  /** For each prefix, what the open elements bind it to. */
  private readonly bindings = new Map<string, string[]>();

  constructor() {
    const { parser } = this;
    parser.on('error', ({ message }) => this.fail(message.replace(/^\d+:\d+: |\.$/g, '')));
    parser.on('opentag', (tag) => this.open(tag));
    parser.on('closetag', () => this.close());
    parser.on('text', (text) => this.text(text, undefined));
    parser.on('cdata', (text) => this.text(text, `<![CDATA[${text}]]>`));
    parser.on('processinginstruction', ({ target, body }) =>
      this.current.append(new XmlNode('instruction', this.current, target, target, '', body)),
    );
    parser.on('doctype', (doctype) =>
      declareEntities(doctype, parser.ENTITIES, this.limits.entityExpansion, (reason) =>
        this.fail(reason),
      ),
    );
  }

  build(text: string, limits: XmlLimits, keeps: boolean): XmlNode {
    this.limits = limits;
    this.keeps = keeps;
    this.parser.write(text).close();
    const document = this.current;
    this.current = new XmlNode('document', undefined);
    if (this.bindings.size > 0) this.bindings.clear();
    return document;
  }

  private open({ name, attributes }: SaxesTagPlain): void {
    if (++this.depth > this.limits.nesting)
      this.fail(`Elements nest deeper than ${this.limits.nesting} (camelts.limits.xmlNesting)`);
    let declarations: Map<string, string> | undefined;
    let names: string[] | undefined;
    for (const key in attributes) {
      if (key === 'xmlns' || key.startsWith('xmlns:'))
        (declarations ??= new Map<string, string>()).set(key.slice(6), attributes[key] as string);
      else (names ??= []).push(key);
    }
    declarations?.forEach((uri, prefix) => {
      if (!this.bindings.get(prefix)?.push(uri)) this.bindings.set(prefix, [uri]);
    });
    const element = this.named('element', this.current, name, '');
    element.declarations = declarations;
    // Camel's DOM holds attributes in the order of their names, and prints them so.
    if (names)
      element.attributes = (names.length > 1 ? names.sort() : names).map((key) =>
        this.named('attribute', element, key, attributes[key] as string),
      );
    if (this.keeps) this.current.append(element);
    this.current = element;
  }

  private named(
    kind: 'element' | 'attribute',
    parent: XmlNode,
    name: string,
    value: string,
  ): XmlNode {
    const colon = name.indexOf(':');
    if (colon < 0) {
      const inherits = kind === 'element' && this.bindings.size > 0;
      const uri = inherits ? this.bindings.get('')?.at(-1) : '';
      return new XmlNode(kind, parent, name, name, uri, value);
    }
    const prefix = name.slice(0, colon);
    const uri = prefix === 'xml' ? XML_NAMESPACE : this.bindings.get(prefix)?.at(-1);
    if (!uri) this.fail(`The prefix of ${name} is not bound to a namespace`);
    return new XmlNode(kind, parent, name, name.slice(colon + 1), uri, value);
  }

  private close(): void {
    this.current.declarations?.forEach((_, prefix) => this.bindings.get(prefix)?.pop());
    this.current = this.current.parent as XmlNode;
    this.depth--;
  }

  private text(value: string, markup: string | undefined): void {
    if (this.depth === 0 || !this.keeps) return;
    const { children } = this.current;
    let node = children.length > 0 ? children[children.length - 1] : undefined;
    if (node?.kind !== 'text') this.current.append((node = new XmlNode('text', this.current)));
    if (markup !== undefined || node.markup !== undefined)
      node.markup = (node.markup ?? escapeText(node.value)) + (markup ?? escapeText(value));
    node.value += value;
  }

  private fail(reason: string): never {
    throw new XmlSyntaxError(reason, this.parser.line, Math.max(this.parser.column, 1));
  }
}

let idle: TreeBuilder | undefined;

/** Reads a document, without its comments, as Camel does. Nothing outside the text is ever loaded. */
export function parseXml(text: string, limits: XmlLimits): XmlNode {
  return read(text, limits, true);
}

/** Fails as `parseXml` would, without the memory for a tree. */
export function checkXml(text: string, limits: XmlLimits): void {
  read(text, limits, false);
}

function read(text: string, limits: XmlLimits, keeps: boolean): XmlNode {
  const builder = idle ?? new TreeBuilder();
  // One that fails is left halfway, and so is not used again.
  idle = undefined;
  const document = builder.build(text, limits, keeps);
  idle = builder;
  return document;
}
