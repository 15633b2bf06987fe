import { decodeDocument, withoutBom } from '../../../core/charsets.js';
import { type JavaMap, MapEntry } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import { isString, isText, print } from '../runtime/basics.js';
import { hashOrder, OrderedMap } from '../runtime/hashed.js';
import { entriesOf, putAll } from '../runtime/maps.js';
import { differs, failsInGroovy, type Run } from '../runtime/run.js';
import type { Methods } from '../runtime/signatures.js';
import { Closure, Instance, missingMethod, ScriptRefusal, typeNameOf } from '../runtime/values.js';
import { parseXml, type XmlNode, XmlPath } from '../runtime/xml.js';
import { drain, type Reader } from './io.js';
import { passing } from './loops.js';
import { parsingMethods } from './strings.js';

export const xmlSlurperStatics: Methods<null> = {
  'new()': () => new Instance('xmlSlurper', 'groovy.xml.XmlSlurper', true),
  'new(boolean boolean)': (_, _validates: boolean, namespaceAware: boolean) =>
    new Instance('xmlSlurper', 'groovy.xml.XmlSlurper', namespaceAware),
};

function slurp({ state }: Instance<boolean>, text: string): XmlPath {
  if (text.startsWith('\ufeff')) failsInGroovy('XML text that starts with a byte order mark');
  const root = parseXml(withoutBom(text), state);
  return new XmlPath([root], root.name, new Map());
}

export const xmlSlurperMethods: Methods<Instance<boolean>> = {
  'parseText|parse(bytes)': (slurper, bytes: Buffer) => slurp(slurper, decodeDocument(bytes)),
  'parse(reader)': (slurper, reader: Reader) => slurp(slurper, drain(reader)),
  'parseText(text)': slurp,
};

function only(path: XmlPath, method: string): XmlNode {
  if (path.nodes.length === 1) return path.nodes[0] as XmlNode;
  throw missingMethod(method, path, []);
}

const keyOf = ({ name, uri }: XmlNode): string => (uri === '' ? name : `{${uri}}${name}`);

/** XmlSlurper fills a HashMap from the last to the first. */
export function attributesOf({ attributes }: XmlNode): OrderedMap {
  const entries = attributes.map(
    (attribute) => new MapEntry(keyOf(attribute), attribute.content[0]),
  );
  return putAll(new OrderedMap(hashOrder()), entries.reverse());
}

/** What `attributes()` gives: a change to it is a change to its element. */
class LiveAttributes extends OrderedMap {
  constructor(private readonly node: XmlNode) {
    super(hashOrder());
    for (const each of node.attributes.toReversed()) super.set(keyOf(each), each.content[0]);
  }

  override set(key: unknown, value: unknown): this {
    new XmlPath([this.node], this.node.name, new Map()).setProperty(
      `@${print(key)}`,
      asXmlText(value),
    );
    return super.set(key, value);
  }

  override delete(key: unknown): boolean {
    const at = this.node.attributes.findIndex((each) => keyOf(each) === key);
    if (at >= 0) this.node.attributes.splice(at, 1);
    return super.delete(key);
  }
}

function asXmlText(value: unknown): string {
  if (isText(value) || isNumber(value) || typeof value === 'boolean') return print(value);
  throw new ScriptRefusal(`XML can be given text or a number, not ${typeNameOf(value)}.`);
}

export function setXmlProperty(path: XmlPath, name: string, value: unknown): void {
  if (name.startsWith('@') && !isString(value))
    differs('Groovy ignores an attribute that is set to other than text. Add .toString().');
  path.setProperty(name, asXmlText(value));
}

/** A closure of `replaceNode` or `appendNode`, which gives the nodes that it wrote. */
export class Markup extends Closure {
  constructor(write: (node: XmlPath) => string) {
    super(1, ([node]) => parseXml(`<_>${write(node as XmlPath)}</_>`, false).content);
  }
}

function contentFor(node: XmlPath, markup: Closure): () => (XmlNode | string)[] {
  if (markup instanceof Markup) return () => markup.apply(node) as (XmlNode | string)[];
  throw new ScriptRefusal('This closure must be written in the call.');
}

function breadthFirst(path: XmlPath): XmlPath[] {
  const found = path.each();
  for (const node of found) for (const child of node.property('*') as XmlPath) found.push(child);
  return found;
}

/** A node without text gives null, not a failure. */
const numberMethods: Methods<XmlPath> = Object.fromEntries(
  Object.entries(parsingMethods).map(([signature, parse]) => [
    signature,
    function (this: Run, path: XmlPath) {
      const text = path.toString();
      return text === '' && signature !== 'toBoolean()' ? null : parse.call(this, text);
    },
  ]),
);

export const xmlMethods: Methods<XmlPath> = {
  ...numberMethods,
  'text()': (path) => path.toString(),
  'name()': (path) => path.name,
  'size()': (path) => path.nodes.length,
  'isEmpty()': (path) => path.nodes.length === 0,
  'list()': (path) => path.each(),
  'children()': (path) => path.property('*'),
  'parent()': (path) => path.property('..'),
  'getProperty(text)': (path, name: string) => path.property(name),
  'depthFirst()': (path) => path.descendants(),
  'breadthFirst()': breadthFirst,
  'localText()': (path) =>
    only(path, 'localText').content.filter((item) => typeof item === 'string'),
  'namespaceURI()': (path) => only(path, 'namespaceURI').uri,
  'attributes()': (path) => new LiveAttributes(only(path, 'attributes')),
  'replaceBody(any)': (path, text: unknown) => path.setText(asXmlText(text)),
  'replaceNode(closure)'(path, markup: Closure) {
    for (const each of path.each())
      (each.nodes[0] as XmlNode).replacement = contentFor(each, markup);
  },
  'appendNode(closure)'(path, markup: Closure) {
    for (const each of path.each())
      ((each.nodes[0] as XmlNode).appended ??= []).push(contentFor(each, markup));
  },
  'declareNamespace(map)'(path, prefixes: JavaMap) {
    for (const { key, value } of entriesOf(prefixes)) path.namespaces.set(print(key), print(value));
    return path;
  },
  'find(closure)': (path, closure: Closure) => path.each().find(passing(closure)) ?? path.miss(),
  'findAll(closure)': (path, closure: Closure) =>
    path.select(
      path
        .each()
        .filter(passing(closure))
        .flatMap(({ nodes }) => nodes),
    ),
};
