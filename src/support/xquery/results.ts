import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { resultConverter } from '../documents/result-type.js';
import { XmlInput } from '../xml/input.js';
import { NodeList, XmlNode } from '../xml/nodes.js';
import { parseXml } from '../xml/parse.js';
import { type Item, type Query, textOfItem } from './query.js';

export const RESULT_FORMATS = [
  'DOM',
  'DOMSource',
  'List',
  'String',
  'StringSource',
  'Bytes',
  'BytesSource',
] as const;

/** Gives the items of an XQuery the type that is asked for, or else the format. */
export function queryResult(
  query: Query,
  type: string | undefined,
  format: (typeof RESULT_FORMATS)[number],
  context: Context,
): (items: Item[], exchange: Exchange) => unknown {
  const { limits } = XmlInput.of(context);
  const valueOf = (item: Item): unknown => {
    const markup = query.markupOf(item);
    if (markup !== undefined) return parseXml(markup, limits);
    return typeof item === 'object' ? textOfItem(item) : item;
  };
  const asText = (items: Item[]): string => items.map(textOfItem).join('');
  const asDom = (items: Item[]): unknown => {
    const values = items.map(valueOf);
    if (values.length === 1) return values[0];
    if (values.every((value) => value instanceof XmlNode)) return new NodeList(values);
    const isAtom = (item: Item | undefined): boolean =>
      item !== undefined && typeof item !== 'object';
    return values
      .map((value, at) => (isAtom(items[at]) && isAtom(items[at - 1]) ? ' ' : '') + String(value))
      .join('');
  };
  const form = type?.replace(/^.*\./, '') ?? format;
  if (/^(DOM|DOMSource|Document|Node|Element|NodeList)$/.test(form)) return asDom;
  if (/(List|Collection)$/.test(form)) return (items) => items.map(valueOf);
  if (/^(Bytes|byte\[)/.test(form)) return (items) => Buffer.from(String(asDom(items)));
  const convert = resultConverter(type);
  return convert ? (items, exchange) => convert(asText(items), exchange) : asText;
}
