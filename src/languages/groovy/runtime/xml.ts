import { SaxesParser } from 'saxes';
import { failure, GroovyObject, ScriptRefusal } from './values.js';

/** An element, or an attribute, whose value is then its only content. */
export interface XmlNode {
  readonly name: string;
  readonly prefix: string;
  readonly uri: string;
  readonly parent: XmlNode | undefined;
  readonly attributes: XmlNode[];
  content: (XmlNode | string)[];
  /** As in Groovy, the closures of `replaceNode` and `appendNode` run only when the tree is written. */
  replacement?: () => (XmlNode | string)[];
  appended?: (() => (XmlNode | string)[])[];
}

const DEEPEST = 1000;

export function parseXml(text: string, namespaceAware: boolean): XmlNode {
  const parser = new SaxesParser({ xmlns: namespaceAware });
  const document: XmlNode = {
    name: '',
    prefix: '',
    uri: '',
    parent: undefined,
    attributes: [],
    content: [],
  };
  const open = [document];
  let pending = '';
  const fail = (reason: string): never => {
    throw failure(
      'org.xml.sax.SAXParseException',
      `${reason} at line ${parser.line}, column ${parser.column}`,
    );
  };
  const flush = (): void => {
    if (/[^ \t\r\n]/.test(pending)) open.at(-1)?.content.push(pending);
    pending = '';
  };
  const nodeOf = (
    tag: { name: string; local?: string; prefix?: string; uri?: string },
    parent?: XmlNode,
  ): XmlNode => ({
    name: tag.local ?? tag.name,
    prefix: tag.prefix ?? '',
    uri: tag.uri ?? '',
    parent,
    attributes: [],
    content: [],
  });
  parser.on('error', (error) => fail(error.message.replace(/^\d+:\d+: |\.$/g, '')));
  parser.on('doctype', () => fail('A DOCTYPE is not allowed'));
  parser.on('text', (piece) => (pending += piece));
  parser.on('cdata', (piece) => (pending += piece));
  parser.on('opentag', (tag) => {
    flush();
    if (open.length > DEEPEST) fail(`XML nests deeper than the limit of ${DEEPEST}`);
    const element = nodeOf(tag, open.length > 1 ? open.at(-1) : undefined);
    for (const [name, given] of Object.entries<string | { name: string; value: string }>(
      tag.attributes,
    )) {
      if (namespaceAware && /^xmlns(:|$)/.test(name)) continue;
      const attribute = typeof given === 'string' ? { name, value: given } : given;
      element.attributes.push({ ...nodeOf(attribute, element), content: [attribute.value] });
    }
    open.at(-1)?.content.push(element);
    open.push(element);
  });
  parser.on('closetag', () => {
    flush();
    open.pop();
  });
  parser.write(text).close();
  return document.content[0] as XmlNode;
}

const childrenOf = (node: XmlNode): XmlNode[] =>
  node.content.filter((item) => typeof item !== 'string');
const textOf = (item: XmlNode | string): string =>
  typeof item === 'string' ? item : item.content.map(textOf).join('');
const descendantsOf = (node: XmlNode): XmlNode[] => [
  node,
  ...childrenOf(node).flatMap(descendantsOf),
];

/** XmlSlurper's GPathResult: any number of nodes, which a property narrows to their children. */
export class XmlPath extends GroovyObject implements Iterable<XmlPath> {
  readonly kind = 'xml';

  constructor(
    readonly nodes: readonly XmlNode[],
    readonly name: string,
    readonly namespaces: Map<string, string>,
    private readonly className = 'NodeChild',
  ) {
    super();
  }

  get javaClassName(): string {
    return `groovy.xml.slurpersupport.${this.className}`;
  }

  select(nodes: readonly XmlNode[], name = this.name, className = 'NodeChildren'): XmlPath {
    return new XmlPath(nodes, name, this.namespaces, className);
  }

  miss(): XmlPath {
    return new XmlPath([], this.name, this.namespaces, 'NoChildren');
  }

  each(nodes = this.nodes): XmlPath[] {
    const className = this.className.startsWith('Attribute') ? 'Attribute' : 'NodeChild';
    return nodes.map((node) => this.select([node], node.name, className));
  }

  descendants(): XmlPath[] {
    return this.each(this.nodes.flatMap(descendantsOf));
  }

  property(name: string): unknown {
    if (name === '**') return this.descendants();
    if (name === '..') {
      const parents = [...new Set(this.nodes.map((node) => node.parent ?? node))];
      return this.select(parents, parents[0]?.name);
    }
    const isAttribute = name.startsWith('@');
    const wanted = name.slice(Number(isAttribute));
    const local = wanted.slice(wanted.indexOf(':') + 1);
    const prefix = wanted.slice(0, Math.max(0, wanted.indexOf(':')));
    const uri = this.namespaces.get(prefix);
    const inNamespace = (node: XmlNode): boolean => {
      if (prefix === '') return node.uri === '' || (!isAttribute && wanted === local);
      return (
        prefix === '*' ||
        (uri === undefined ? isAttribute && node.prefix === prefix : node.uri === uri)
      );
    };
    const matches = (node: XmlNode): boolean =>
      (local === '*' && !isAttribute) ||
      (node.name === wanted && prefix !== '') ||
      (node.name === local && inNamespace(node));
    return this.select(
      this.nodes.flatMap((node) =>
        (isAttribute ? node.attributes : childrenOf(node)).filter(matches),
      ),
      local,
      isAttribute ? 'Attributes' : 'NodeChildren',
    );
  }

  /** `path.name = text` replaces the content of the children that exist, and `path.@name = text` sets an attribute. */
  setProperty(name: string, text: string): void {
    if (!name.startsWith('@')) return (this.property(name) as XmlPath).setText(text);
    if (name.includes(':')) throw new ScriptRefusal('An attribute with a namespace cannot be set.');
    for (const parent of this.nodes) {
      const existing = parent.attributes.find((each) => `@${each.name}` === name && !each.uri);
      const blank = { prefix: '', uri: '', attributes: [] };
      if (existing) existing.content = [text];
      else parent.attributes.unshift({ ...blank, name: name.slice(1), parent, content: [text] });
    }
  }

  setText(text: string): void {
    for (const node of this.nodes) [node.content, node.appended] = [[text], undefined];
  }

  [Symbol.iterator](): Iterator<XmlPath> {
    return this.each().values();
  }

  /** Only what `find` or an index missed is false. A path that matches nothing is still true. */
  override isTrue(): boolean {
    return this.className !== 'NoChildren';
  }

  override toString(): string {
    return this.nodes.map(textOf).join('');
  }
}
