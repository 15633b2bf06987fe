import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { XmlNode } from '../../support/xml/nodes.js';
import { printNumber } from '../../support/xml/numbers.js';

/** Nodes are in document order. */
export type Value = string | number | boolean | readonly XmlNode[];

export interface Focus {
  node: XmlNode;
  position: number;
  readonly size: number;
  readonly exchange: Exchange;
}

export type Evaluate<T = Value> = (focus: Focus) => T;

export const xpathFailure = (message: string): JavaException =>
  new JavaException('org.apache.camel.language.xpath.InvalidXPathException', message);

export function asNodes(value: Value): readonly XmlNode[] {
  if (typeof value === 'object') return value;
  throw xpathFailure(`Expected nodes, but found a ${typeof value}`);
}

export function asString(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'object') return value[0]?.getTextContent() ?? '';
  return typeof value === 'number' ? printNumber(value) : String(value);
}

export function asNumber(value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = asString(value);
  return /^\s*-?(\d+(\.\d*)?|\.\d+)\s*$/.test(text) ? Number(text) : NaN;
}

export function asBoolean(value: Value): boolean {
  return typeof value === 'object' ? value.length > 0 : Boolean(value);
}

type Atom = string | number | boolean;
export type Comparison = (left: Value, right: Value) => boolean;

function same(left: Atom, right: Atom): boolean {
  if (typeof left === typeof right) return left === right;
  if (typeof left === 'boolean' || typeof right === 'boolean')
    return asBoolean(left) === asBoolean(right);
  return asNumber(left) === asNumber(right);
}

/** With nodes on either side, a comparison holds if it does for any of them. */
function comparison(test: (left: Atom, right: Atom) => boolean): Comparison {
  const compare: Comparison = (left, right) => {
    if (typeof left === 'object') {
      if (typeof right === 'boolean') return test(left.length > 0, right);
      return left.some((node) => compare(node.getTextContent(), right));
    }
    if (typeof right !== 'object') return test(left, right);
    if (typeof left === 'boolean') return test(left, right.length > 0);
    return right.some((node) => test(left, node.getTextContent()));
  };
  return compare;
}

const equals = comparison(same);

export const COMPARISONS: Readonly<Record<string, Comparison>> = {
  '=': (left, right) => {
    if (typeof left !== 'object' || typeof right !== 'object') return equals(left, right);
    const texts = new Set(right.map((node) => node.getTextContent()));
    return left.some((node) => texts.has(node.getTextContent()));
  },
  '!=': comparison((left, right) => !same(left, right)),
  '<': comparison((left, right) => asNumber(left) < asNumber(right)),
  '<=': comparison((left, right) => asNumber(left) <= asNumber(right)),
  '>': comparison((left, right) => asNumber(left) > asNumber(right)),
  '>=': comparison((left, right) => asNumber(left) >= asNumber(right)),
};

export function inDocumentOrder(nodes: XmlNode[]): XmlNode[] {
  for (let index = 1; index < nodes.length; index++)
    if ((nodes[index - 1] as XmlNode).order >= (nodes[index] as XmlNode).order)
      return [...new Set(nodes)].sort((a, b) => a.order - b.order);
  return nodes;
}
