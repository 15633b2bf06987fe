import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { ValueReader } from '../../support/expressions/source.js';
import { XmlInput } from '../../support/xml/input.js';
import { XmlNode } from '../../support/xml/nodes.js';
import { parseXml } from '../../support/xml/parse.js';
import { compileQuery, type Item, textOfItem } from '../../support/xquery/query.js';
import type { Value } from './values.js';

/** XPath 3.1, with its results in the form of those of XPath 1.0. */
export async function compileXPath3(
  text: string,
  prefixes: ReadonlyMap<string, string>,
  read: ValueReader,
  route: RouteContext,
): Promise<(exchange: Exchange) => Value> {
  const query = await compileQuery({ text, prefixes, language: 'XPath' }, route);
  const { limits } = XmlInput.of(route);
  const nodeOf = (item: Item): XmlNode => {
    const markup = query.markupOf(item);
    const [element] = markup === undefined ? [] : parseXml(markup, limits).children;
    return element ?? new XmlNode('text', undefined, '', '', '', textOfItem(item));
  };
  return (exchange) => {
    const items = query.run(read(exchange), exchange);
    const [first] = items;
    return items.length === 1 && first !== undefined && typeof first !== 'object'
      ? first
      : items.map(nodeOf);
  };
}
