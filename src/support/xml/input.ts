import { isUtf8 } from 'node:buffer';
import { decodeDocument } from '../../core/charsets.js';
import type { Context } from '../../core/context.js';
import {
  type Converter,
  declaredCharsetOf,
  isBinary,
  toBytes,
  toDocumentText,
} from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { asXmlNodes, claimTree } from '../../core/message-memory.js';
import { xmlEntityExpansion, xmlNesting } from './limits.js';
import { asDocument, NodeList, XmlNode } from './nodes.js';
import { checkXml, parseXml } from './parse.js';
import type { XmlLimits } from './scan.js';

const LARGEST_REMEMBERED = 1 << 20;

/** The text of an XML document. Bytes that contradict a transport's UTF-8 go by their own declaration. */
export function xmlText(value: unknown, exchange?: Exchange, estimate = asXmlNodes): string {
  if (isBinary(value) && /^utf-?8$/i.test(declaredCharsetOf(exchange) ?? '')) {
    const bytes = toBytes(value, exchange) as Buffer;
    if (!isUtf8(bytes)) {
      const text = decodeDocument(bytes);
      claimTree(exchange, text, estimate);
      return text;
    }
  }
  const text = toDocumentText(value, exchange, estimate);
  if (text !== null) return text;
  const message = 'Expected an XML document, but there is no body';
  throw new JavaException('org.apache.camel.ExpectedBodyTypeException', message);
}

/** Reads messages as XML, within the application's limits. */
export class XmlInput {
  readonly limits: XmlLimits;
  // The expressions of a choice, or a row of setHeader steps, read the same body.
  private last: { exchange?: Exchange; value: unknown; document: XmlNode } | undefined;

  private constructor(context: Context) {
    this.limits = {
      nesting: context.setting(xmlNesting),
      entityExpansion: context.setting(xmlEntityExpansion),
    };
  }

  static of(context: Context): XmlInput {
    return context.local('xml input', () => new XmlInput(context));
  }

  document(value: unknown, exchange?: Exchange): XmlNode {
    const { last } = this;
    if (last && last.exchange === exchange && last.value === value) return last.document;
    const node = value instanceof NodeList && value.nodes.length === 1 ? value.nodes[0] : value;
    const isTree = node instanceof XmlNode && (node.kind === 'element' || node.kind === 'document');
    const text = isTree ? '' : xmlText(value, exchange);
    const document = isTree ? asDocument(node) : parseXml(text, this.limits);
    this.last = text.length > LARGEST_REMEMBERED ? undefined : { exchange, value, document };
    return document;
  }

  /** For another parser: text that is well-formed, within the limits, and free of any DOCTYPE. */
  checked(text: string): string {
    if (hasDoctype(text)) return parseXml(text, this.limits).toString();
    checkXml(text, this.limits);
    return text;
  }
}

export const hasDoctype = (text: string): boolean => text.includes('<!DOCTYPE');

/** The conversion to `org.w3c.dom.Document`. */
export function documentConverter(context: Context): Converter {
  const input = XmlInput.of(context);
  return (value, exchange) =>
    value === null || value === undefined ? null : input.document(value, exchange);
}
