import type * as Slimdom from 'slimdom';
import type { RouteContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isNumber } from '../../core/java/numbers.js';
import { LoadError } from '../../core/problems.js';
import type { SourceFile } from '../../core/source.js';
import { namedValue } from './exchange-names.js';
import { XmlInput } from './input.js';
import { CAMEL_PREFIXES } from './namespaces.js';
import { XmlNode } from './nodes.js';

export type Item = string | number | boolean | Slimdom.Node;

export interface QuerySource {
  readonly text: string;
  readonly language: 'XPath' | 'XQuery';
  readonly prefixes: ReadonlyMap<string, string>;
  /** Where the text is from, unless it is the expression being compiled. */
  readonly file?: SourceFile;
  readonly stripsWhiteSpace?: boolean;
}

export interface Query {
  run(input: unknown, exchange: Exchange): Item[];
  /** Undefined unless the item is an element or a document. */
  markupOf(item: Item): string | undefined;
}

type Evaluate<T> = (query: string, node: Slimdom.Node, facade: null, ...rest: unknown[]) => T;

/** The package's own types would bring a browser's globals into the whole project. */
interface Fontoxpath {
  readonly evaluateXPath: Evaluate<unknown[]> &
    Record<'ALL_RESULTS_TYPE' | 'XQUERY_3_1_LANGUAGE' | 'XPATH_3_1_LANGUAGE', unknown>;
  readonly evaluateXPathToStrings: Evaluate<string[]>;
  registerCustomXPathFunction(
    name: { namespaceURI: string; localName: string },
    parameterTypes: string[],
    resultType: string,
    call: (context: { currentContext: Exchange }, name: string) => unknown,
  ): void;
}

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const isNode = (item: unknown): item is Slimdom.Node =>
  typeof item === 'object' && item !== null && 'nodeType' in item;

export function textOfItem(item: Item): string {
  if (!isNode(item)) return String(item);
  return item.textContent ?? item.childNodes.map((child) => child.textContent).join('');
}

function toDom(tree: XmlNode, dom: typeof Slimdom, strips: boolean): Slimdom.Document {
  const document = new dom.Document();
  const add = (node: XmlNode, parent: Slimdom.Node): void => {
    if (node.kind === 'instruction')
      parent.appendChild(document.createProcessingInstruction(node.name, node.value));
    else if (node.kind === 'element') {
      const element = document.createElementNS(node.uri || null, node.name);
      for (const [prefix, uri] of node.declarations ?? [])
        element.setAttributeNS(XMLNS, prefix ? `xmlns:${prefix}` : 'xmlns', uri);
      for (const { uri, name, value } of node.attributes)
        element.setAttributeNS(uri || null, name, value);
      for (const child of node.children) add(child, element);
      parent.appendChild(element);
    } else if (!strips || /[^ \t\r\n]/.test(node.value))
      parent.appendChild(document.createTextNode(node.value));
  };
  for (const child of tree.children) add(child, document);
  return document;
}

function valueOf(name: string, exchange: Exchange): unknown {
  if (name === 'in.body') return exchange.body;
  if (name.startsWith('in.headers.')) return exchange.headers.get(name.slice('in.headers.'.length));
  return namedValue(exchange, name);
}

const reasonOf = (error: unknown): string =>
  (error as Error).message
    .replace(/^[^]*?\nError: /, '')
    .replace(/\. Expected [^]{60,}|\n[^]*/, '');

/** The library finds faults only when it runs a query, so it gets an empty message at load. */
function check(query: Query, { file }: QuerySource): void {
  try {
    query.run(null, new Exchange());
  } catch (error) {
    const reason = (error as Error).message;
    if (/^(XPDY|XPTY|XQDY|XQTY|FO[A-Z]{2}|Q\{|\w+:\w+)/.test(reason)) return;
    const { position } = (error as Error).cause as { position?: { start: { offset: number } } };
    const offset = position?.start.offset ?? 0;
    const isFaulty = /^X[PQ]ST/.test(reason) && !reason.includes('xpath-functions}');
    throw new LoadError(
      isFaulty ? (file ? 'invalid-resource' : 'invalid-expression') : 'unsupported',
      reason,
      file ? { at: { file, offset, length: 1 } } : { offset },
    );
  }
}

/** Compiles XQuery or XPath 3.1. The library has no function that reads a file or an address. */
export async function compileQuery(source: QuerySource, route: RouteContext): Promise<Query> {
  const { default: library } = await route.package<{ default: Fontoxpath }>('fontoxpath');
  const dom = await route.package<typeof Slimdom>('slimdom');
  const { evaluateXPath } = library;
  library.registerCustomXPathFunction(
    { namespaceURI: CAMEL_PREFIXES.in, localName: 'header' },
    ['xs:string'],
    'xs:string?',
    ({ currentContext }, name: string) => toText(currentContext.headers.get(name)),
  );
  const { text, prefixes, stripsWhiteSpace = false } = source;
  const isXQuery = source.language === 'XQuery';
  const outside = isXQuery
    ? /declare\s+variable\s+\$([\w.-]+)[^;{]*?\sexternal(\s*:=)?/g
    : /\$([\w.-]+)/g;
  const names = Array.from(text.matchAll(outside), ([, name = '', fallback]) => ({
    name,
    fallback,
  }));
  const input = XmlInput.of(route);
  const domOf = (value: unknown, exchange: Exchange): Slimdom.Document =>
    value === null || value === undefined
      ? new dom.Document()
      : toDom(input.document(value, exchange), dom, stripsWhiteSpace);

  function variablesOf(exchange: Exchange): Record<string, unknown> {
    const entries = names.flatMap(({ name, fallback }): [string, unknown][] => {
      const value = valueOf(name, exchange) ?? null;
      if (value === null && fallback) return [];
      if (value instanceof XmlNode && value.children.length > 0)
        return [[name, domOf(value, exchange)]];
      if (isNumber(value)) return [[name, Number(value)]];
      return [[name, typeof value === 'boolean' ? value : toText(value, exchange)]];
    });
    return Object.fromEntries(entries);
  }

  const query: Query = {
    run(value, exchange) {
      const document = domOf(value, exchange);
      const variables = variablesOf(exchange);
      const options = {
        language: isXQuery ? evaluateXPath.XQUERY_3_1_LANGUAGE : evaluateXPath.XPATH_3_1_LANGUAGE,
        namespaceResolver: (prefix: string) => prefixes.get(prefix) ?? null,
        currentContext: exchange,
        logger: { trace: (message: string) => route.log.write('debug', message, { exchange }) },
      };
      try {
        const all = evaluateXPath.ALL_RESULTS_TYPE;
        const items = evaluateXPath(text, document, null, variables, all, options);
        const isItem = (item: unknown): item is Item => typeof item !== 'object' || isNode(item);
        if (items.every(isItem)) return items;
        // Dates and durations lose their form as JavaScript values.
        const texts = library.evaluateXPathToStrings(text, document, null, variables, options);
        return items.map((item, index) => (isItem(item) ? item : (texts[index] ?? '')));
      } catch (cause) {
        throw new JavaException('net.sf.saxon.trans.XPathException', reasonOf(cause), { cause });
      }
    },
    markupOf: (item) =>
      item instanceof dom.Element || item instanceof dom.Document
        ? dom.serializeToWellFormedString(item)
        : undefined,
  };
  check(query, source);
  return query;
}
