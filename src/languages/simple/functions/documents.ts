import { isBinary, toDocumentText, toText } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import { parseJson, writeJson } from '../../../core/java/json.js';
import { isMap, mapGet } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import { hasSimpleFunction } from '../../../support/expressions/computed-text.js';
import { sourceReader } from '../../../support/expressions/source.js';
import { NodeList } from '../../../support/xml/nodes.js';
import { printNumber } from '../../../support/xml/numbers.js';
import type { FunctionTable, SimpleFunction } from '../compiler.js';
import { escapeAsCamel, indentJson, prettyText } from '../pretty.js';
import type { Span } from '../span.js';
import { fold, map } from '../terms.js';
import { ofValue, plain } from './declare.js';

/** Takes `header:name,` off the front, if it stands there. */
function inputAndQuery(inner: Span): [input: string | undefined, query: Span] {
  const [written = '', input] =
    inner.match(/\s*((?:header|property|exchangeProperty|variable):[^,()]+?)\s*,/y) ?? [];
  const query = inner.slice(written.length).trim();
  if (query.length === 0) throw inner.fault('The query is missing here.');
  return [
    input?.replace(/^exchangeProperty:/, 'property:'),
    query.quoteEnd(0) === query.length ? query.unquote() : query,
  ];
}

/** `howToPassValues` is for a language that cannot take Simple functions as data within its text. */
function inLanguage(language: string, howToPassValues?: string): SimpleFunction {
  return {
    usage: `${language}(input,exp)`,
    arity: [1, 1],
    greedy: true,
    compile({ compiler, inner }) {
      const { route } = compiler;
      const [source, query] = inputAndQuery(inner);
      if (howToPassValues && hasSimpleFunction(query.text))
        throw query.fault(
          `Message content cannot become part of a query. Write ${howToPassValues}.`,
          'unsupported',
        );
      const expression = query.text.replaceAll('\\}', '}');
      const model = route.inline(language, { expression, ...(source && { source }) }, query.place);
      return compiler.later(model.then((loaded) => route.expression(loaded)));
    },
  };
}

const XPATH = inLanguage('xpath', '$name for a header');

/** Nodes print one after the other, as in Camel. Its manual has a lone leaf give its text. */
function xpathText(value: unknown): string {
  if (!(value instanceof NodeList))
    return isNumber(value) ? printNumber(Number(value)) : String(value);
  const [first, second] = value.nodes;
  const isLeaf = first && !second && first.children.every(({ kind }) => kind === 'text');
  return isLeaf ? first.getTextContent() : value.toString();
}

interface PathStep {
  readonly key: string;
  readonly isIndex: boolean;
  readonly optional: boolean;
}

function stepsOfPath(path: string): PathStep[] {
  return Array.from(path.matchAll(/([?.]*)(?:\[([^\]]*)\]|([^?.[]+))(?=(\?)?)/g), (match) => {
    const [, before = '', index, name = '', after] = match;
    return {
      key: index ?? name,
      isIndex: index !== undefined,
      optional: before.includes('?') || after !== undefined,
    };
  });
}

function follow(document: unknown, path: string, steps: readonly PathStep[]): unknown {
  let value = document;
  for (const { key, isIndex, optional } of steps) {
    if (isIndex && Array.isArray(value))
      value = value[key === 'last' ? value.length - 1 : Number(key)] ?? null;
    else value = isMap(value) ? mapGet(value, key) : null;
    if (value !== null) continue;
    if (optional) return null;
    throw illegalArgument(`The JSON path ${path} has no value at ${key}`);
  }
  return value;
}

const isText = (value: unknown): boolean => typeof value === 'string' || isBinary(value);

function toJson(value: unknown, exchange: Exchange): string | null {
  return value === null || isText(value)
    ? toText(value, exchange)
    : escapeAsCamel(writeJson(value));
}

function toPrettyJson(value: unknown, exchange: Exchange): string | null {
  return value === null || isText(value) ? toText(value, exchange) : indentJson(writeJson(value));
}

export function pretty(value: unknown, exchange: Exchange): string | null {
  if (isMap(value) || Array.isArray(value)) return toPrettyJson(value, exchange);
  const text = toText(value, exchange);
  return text === null ? null : prettyText(text);
}

export const DOCUMENT_FUNCTIONS: FunctionTable = {
  jsonpath: inLanguage('jsonpath'),
  jq: inLanguage('jq', 'header("name") or variable("name") within it'),
  xpath: { ...XPATH, compile: (call) => map(XPATH.compile(call), xpathText) },
  simpleJsonpath: {
    usage: 'simpleJsonpath(input,exp)',
    arity: [1, 1],
    greedy: true,
    compile({ compiler, inner }) {
      const [source, query] = inputAndQuery(inner);
      const read = sourceReader(source, compiler.route.application);
      const path = fold(compiler.text(query), (text) => ({ text, steps: stepsOfPath(text) }));
      return map(path, ({ text, steps }, exchange) => {
        const value = read(exchange);
        const document = isText(value)
          ? parseJson(toDocumentText(value, exchange) ?? '', { decimals: true })
          : value;
        return document === null ? null : follow(document, text, steps);
      });
    },
  },
  toJson: ofValue('toJson', toJson),
  toJsonBody: plain('toJsonBody', (exchange) => toJson(exchange.body, exchange)),
  toPrettyJson: ofValue('toPrettyJson', toPrettyJson),
  toPrettyJsonBody: plain('toPrettyJsonBody', (exchange) => toPrettyJson(exchange.body, exchange)),
  pretty: ofValue('pretty', pretty),
  prettyBody: plain('prettyBody', (exchange) => pretty(exchange.body, exchange)),
};
