import type { Exchange } from '../../core/exchange.js';
import { parseNumber, toDouble } from '../../core/java/numbers.js';
import { resultConverter } from '../../support/documents/result-type.js';
import { asDocument, NodeList } from '../../support/xml/nodes.js';
import { asBoolean, asNodes, asNumber, asString, type Value } from './values.js';

type Shape = (value: Value, exchange: Exchange) => unknown;

export const RESULT_KINDS = ['NUMBER', 'STRING', 'BOOLEAN', 'NODESET', 'NODE'] as const;
type ResultKind = (typeof RESULT_KINDS)[number];

const SHAPES: Readonly<Record<ResultKind, Shape>> = {
  NUMBER: (value) => toDouble(asNumber(value)),
  STRING: asString,
  BOOLEAN: asBoolean,
  NODE: (value) => asNodes(value)[0] ?? null,
  NODESET: (value) => {
    if (typeof value === 'object') return new NodeList(value);
    return typeof value === 'number' ? toDouble(value) : value;
  },
};

/** Digits that a double would lose are kept. What is no number gives null. */
const exactNumber: Shape = (value) =>
  Number.isNaN(asNumber(value)) ? null : (parseNumber(asString(value).trim()) ?? asNumber(value));

const document: Shape = (value) => {
  const [first] = asNodes(value);
  return first ? asDocument(first) : null;
};

/** As in Camel, the type decides how the XPath is evaluated: String gives the text of the first node. */
export function resultShape(type: string | undefined, kind: ResultKind): Shape {
  if (type === undefined) return SHAPES[kind];
  const name = type.replace(/\.class$/, '').replace(/^.*\./, '');
  if (name === 'Document') return document;
  if (/^(Node|Element|Attr|Text)$/.test(name)) return SHAPES.NODE;
  if (name === 'NodeList') return SHAPES.NODESET;
  if (/^string$/i.test(name)) return SHAPES.STRING;
  if (/^boolean$/i.test(name)) return SHAPES.BOOLEAN;
  if (/^(double|float|number)$/i.test(name)) return SHAPES.NUMBER;
  const convert = resultConverter(type) ?? ((value) => value);
  let shape = SHAPES[kind];
  if (name === 'BigDecimal') shape = (value) => asString(value).trim() || null;
  else if (/^(int|(big)?integer|long|short|byte)$/i.test(name)) shape = exactNumber;
  return (value, exchange) => convert(shape(value, exchange), exchange);
}
