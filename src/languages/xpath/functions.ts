import type { XmlNode } from '../../support/xml/nodes.js';
import { asBoolean, asNodes, asNumber, asString, type Focus, type Value } from './values.js';

export interface XPathFunction {
  readonly arity: readonly [least: number, most: number];
  readonly givesNumber?: boolean;
  readonly call: (args: Value[], focus: Focus) => Value;
}

const ofTexts = (
  least: number,
  most: number,
  use: (...texts: string[]) => Value,
): XPathFunction => ({
  arity: [least, most],
  call: (args) => use(...args.map(asString)),
});

/** Without an argument it takes the context node. */
const ofOne = (least: 0 | 1, use: (value: Value) => Value): XPathFunction => ({
  arity: [least, 1],
  call: ([value], { node }) => use(value ?? [node]),
});

const numeric = (definition: XPathFunction): XPathFunction => ({
  ...definition,
  givesNumber: true,
});

const ofNumber = (use: (value: number) => number): XPathFunction =>
  numeric(ofOne(1, (value) => use(asNumber(value))));

const nameOf = (part: 'name' | 'local' | 'uri'): XPathFunction =>
  ofOne(0, (value) => asNodes(value)[0]?.[part] ?? '');

function substring([text = '', from = 1, length]: Value[]): string {
  const start = Math.round(asNumber(from));
  const end = length === undefined ? Infinity : start + Math.round(asNumber(length));
  return end > start ? asString(text).slice(Math.max(start - 1, 0), Math.max(end - 1, 0)) : '';
}

function translate(text: string, from: string, to: string): string {
  const [old, replacements] = [Array.from(from), Array.from(to)];
  return Array.from(text, (char) =>
    old.includes(char) ? (replacements[old.indexOf(char)] ?? '') : char,
  ).join('');
}

function lang([wanted = '']: Value[], { node }: Focus): boolean {
  let language = '';
  for (let at: XmlNode | undefined = node; at && !language; at = at.parent)
    language = at.getAttribute('xml:lang');
  return `${language}-`.toLowerCase().startsWith(`${asString(wanted)}-`.toLowerCase());
}

const sum = (value: Value): number =>
  asNodes(value).reduce((total, node) => total + asNumber(node.getTextContent()), 0);

/** Those of XPath 1.0, but for `id`, which needs a DTD. */
export const FUNCTIONS: ReadonlyMap<string, XPathFunction> = new Map<string, XPathFunction>([
  ['last', numeric({ arity: [0, 0], call: (_, focus) => focus.size })],
  ['position', numeric({ arity: [0, 0], call: (_, focus) => focus.position })],
  ['count', numeric(ofOne(1, (value) => asNodes(value).length))],
  ['name', nameOf('name')],
  ['local-name', nameOf('local')],
  ['namespace-uri', nameOf('uri')],
  ['string', ofOne(0, asString)],
  ['concat', ofTexts(2, Infinity, (...texts) => texts.join(''))],
  ['starts-with', ofTexts(2, 2, (text, start) => text.startsWith(start))],
  ['contains', ofTexts(2, 2, (text, part) => text.includes(part))],
  ['substring-before', ofTexts(2, 2, (text, mark) => text.substring(0, text.indexOf(mark)))],
  [
    'substring-after',
    ofTexts(2, 2, (text, mark) =>
      text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : '',
    ),
  ],
  ['substring', { arity: [2, 3], call: substring }],
  ['string-length', numeric(ofOne(0, (value) => asString(value).length))],
  ['normalize-space', ofOne(0, (value) => (asString(value).match(/[^ \t\r\n]+/g) ?? []).join(' '))],
  ['translate', ofTexts(3, 3, translate)],
  ['boolean', ofOne(1, asBoolean)],
  ['not', ofOne(1, (value) => !asBoolean(value))],
  ['true', { arity: [0, 0], call: () => true }],
  ['false', { arity: [0, 0], call: () => false }],
  ['lang', { arity: [1, 1], call: lang }],
  ['number', numeric(ofOne(0, asNumber))],
  ['sum', numeric(ofOne(1, sum))],
  ['floor', ofNumber(Math.floor)],
  ['ceiling', ofNumber(Math.ceil)],
  ['round', ofNumber(Math.round)],
]);
