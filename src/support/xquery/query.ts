import type * as Slimdom from 'slimdom';
import type { RouteContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isNumber } from '../../core/java/numbers.js';
import { LoadError } from '../../core/problems.js';
import type { SourceFile } from '../../core/source.js';
import { asLibraryNodes } from '../xml/estimates.js';
import { namedValue } from '../xml/exchange-names.js';
import { XmlInput, xmlText } from '../xml/input.js';
import { XmlNode } from '../xml/nodes.js';
import { CLAUSE_WORDS, rewriteClauses } from './clauses.js';
import { parseDom } from './dom.js';
import type { Fontoxpath, Selector } from './fontoxpath.js';
import { addFunctions, OWN, resolveFunction } from './functions.js';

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

const isNode = (item: unknown): item is Slimdom.Node =>
  typeof item === 'object' && item !== null && 'nodeType' in item;

export function textOfItem(item: Item): string {
  if (!isNode(item)) return String(item);
  return item.textContent ?? item.childNodes.map((child) => child.textContent).join('');
}

function valueOf(name: string, exchange: Exchange): unknown {
  if (name === 'in.body') return exchange.body;
  if (name.startsWith('in.headers.')) return exchange.headers.get(name.slice('in.headers.'.length));
  return namedValue(exchange, name);
}

const reasonOf = (error: unknown): string =>
  (error as Error).message
    .replace(/^Custom XPath function .* raised:\n(?:\w*Error: )?|^[^]*?\nError: /, '')
    .replace(/\. Expected [^]{60,}|\n[^]*/, '');

/** The library finds faults only when it runs a query, so it gets an empty message at load. */
function check(query: Query, { file, language }: QuerySource): void {
  try {
    query.run(null, new Exchange());
  } catch (error) {
    const reason = (error as Error).message;
    if (/^(XPDY|XPTY|XQDY|XQTY|FO[A-Z]{2}|Q\{|\w+:\w+)/.test(reason)) return;
    if (reason.includes('Maximum call stack size')) {
      const message = `The ${language} nests too deeply, or calls itself without end.`;
      throw new LoadError('limit', message, file && { at: { file, offset: 0, length: 1 } });
    }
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

function selectorOf(
  { text, language, file }: QuerySource,
  parse: (text: string) => Slimdom.Element,
): Selector {
  if (language !== 'XQuery' || !CLAUSE_WORDS.test(text)) return text;
  try {
    return rewriteClauses(text, parse);
  } catch (error) {
    // `check` reports a fault of syntax, with its place.
    if (!(error instanceof LoadError)) return text;
    const offset = Math.max(text.search(/\b(?:collation|allowing)\b/), 0);
    throw new LoadError(
      error.code,
      error.message,
      file ? { at: { file, offset, length: 1 } } : { offset },
    );
  }
}

/** Compiles XQuery or XPath 3.1. The library has no function that reads a file or an address. */
export async function compileQuery(source: QuerySource, route: RouteContext): Promise<Query> {
  const { default: library } = await route.package<{ default: Fontoxpath }>('fontoxpath');
  const dom = await route.package<typeof Slimdom>('slimdom');
  const { evaluateXPath } = library;
  addFunctions(library);
  const { text, prefixes, stripsWhiteSpace = false } = source;
  const isXQuery = source.language === 'XQuery';
  const outside = isXQuery
    ? /declare\s+variable\s+\$([\w.-]+)[^;{]*?\sexternal(\s*:=)?/g
    : /\$([\w.-]+)/g;
  const names = Array.from(text.matchAll(outside), ([, name = '', fallback]) => ({
    name,
    fallback,
  }));
  const factory = new dom.Document();
  const language = isXQuery ? evaluateXPath.XQUERY_3_1_LANGUAGE : evaluateXPath.XPATH_3_1_LANGUAGE;
  const selector = selectorOf(source, (part) =>
    library.parseScript(part, { language, annotateAst: false }, factory),
  );
  const input = XmlInput.of(route);
  const domOf = (value: unknown, exchange: Exchange): Slimdom.Document =>
    value === null || value === undefined
      ? new dom.Document()
      : parseDom(dom, xmlText(value, exchange, asLibraryNodes), input.limits, stripsWhiteSpace);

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
        language,
        moduleImports: { [OWN.prefix]: OWN.uri },
        functionNameResolver: resolveFunction,
        xmlSerializer: new dom.XMLSerializer(),
        namespaceResolver: (prefix: string) => prefixes.get(prefix) ?? null,
        currentContext: exchange,
        logger: { trace: (message: string) => route.log.write('debug', message, { exchange }) },
      };
      try {
        const all = evaluateXPath.ALL_RESULTS_TYPE;
        const items = evaluateXPath(selector, document, null, variables, all, options);
        const isItem = (item: unknown): item is Item => typeof item !== 'object' || isNode(item);
        if (items.every(isItem)) return items;
        // Dates and durations lose their form as JavaScript values.
        const texts = library.evaluateXPathToStrings(selector, document, null, variables, options);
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
