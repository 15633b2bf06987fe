import type { Entry, MapNode, Node, ScalarNode } from '../../core/nodes.js';
import type { Position } from '../../core/source.js';

export interface XmlAttribute {
  /** Without its prefix. */
  readonly name: string;
  readonly namespace: string;
  readonly value: string;
  readonly at: Position;
  readonly valueAt: Position;
}

/** The prefixes that one element declares, and the way to those of its ancestors. */
export interface Prefixes {
  readonly own: Readonly<Record<string, string>>;
  readonly outer: Prefixes | undefined;
}

/** Older forms are rewritten in place, so most of it can change. */
export interface XmlElement {
  /** Without its prefix. */
  name: string;
  readonly namespace: string;
  /** The place of the name. */
  readonly at: Position;
  attributes: XmlAttribute[];
  children: XmlElement[];
  /** All text and CDATA directly within it. */
  text: string;
  textAt: Position;
  readonly prefixes: Prefixes | undefined;
}

export function attributeOf(element: XmlElement, ...names: string[]): XmlAttribute | undefined {
  return element.attributes.find(({ name, namespace }) => !namespace && names.includes(name));
}

export function takeAttribute(element: XmlElement, name: string): XmlAttribute | undefined {
  const found = attributeOf(element, name);
  if (found) element.attributes = element.attributes.filter((other) => other !== found);
  return found;
}

export function childrenNamed(element: XmlElement, ...names: string[]): XmlElement[] {
  return element.children.filter(({ name }) => names.includes(name));
}

export function newAttribute(name: string, value: string, at: Position): XmlAttribute {
  return { name, namespace: '', value, at, valueAt: at };
}

/** An element that the file does not spell out, at the place of one that it does. */
export function newElement(
  name: string,
  near: XmlElement,
  attributes: XmlAttribute[] = [],
  children: XmlElement[] = [],
): XmlElement {
  return { ...near, name, attributes, children, text: '' };
}

/** The element and all within it, outermost first. A visit may change the children to come. */
export function visitAll(element: XmlElement, visit: (element: XmlElement) => void): void {
  visit(element);
  for (const child of element.children) visitAll(child, visit);
}

export function scalarNode(value: string, at: Position): ScalarNode {
  return { kind: 'scalar', value, at };
}

export function mapNode(entries: readonly Entry[], at: Position): MapNode {
  return { kind: 'map', entries, at };
}

export function listNode(items: readonly Node[], at: Position): Node {
  return { kind: 'list', items, at };
}

export function attributeEntry({ name, at, value, valueAt }: XmlAttribute): Entry {
  return { key: name, at, value: scalarNode(value, valueAt) };
}
