import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import { decode } from '../../core/charsets.js';
import type { RouteContext } from '../../core/context.js';
import { isBinary, isTruthy, toBytes } from '../../core/convert.js';
import { defineLanguage } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { JsonSyntaxError, writeJson } from '../../core/java/json.js';
import { expressionNesting } from '../../core/java/limits.js';
import { commaList } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { type Expression, withValue } from '../../core/processor.js';
import { jsonReader } from '../../support/documents/json-input.js';
import { resultConverter, resultType } from '../../support/documents/result-type.js';
import { source, sourceReader } from '../../support/expressions/source.js';
import { compilePath, PATH_OPTIONS } from './compile.js';
import { PathParser } from './parser.js';

const options = z.object({
  expression: z.string().describe('The path, in the dialect of Jayway JsonPath.'),
  source,
  resultType,
  suppressExceptions: z.boolean().default(false).describe('A missing path gives null.'),
  allowSimple: z
    .boolean()
    .default(true)
    .describe('Takes `${...}` in the path as a Simple function, whose value stays data.'),
  allowEasyPredicate: z
    .boolean()
    .default(true)
    .describe('A predicate may be written as `order.total > 100`.'),
  writeAsString: z
    .boolean()
    .default(false)
    .describe('Gives JSON text; a list becomes a list of JSON texts.'),
  unpackArray: z.boolean().default(false).describe('A list of one item gives that item.'),
  option: commaList()
    .default([])
    .describe(`Options of Jayway: ${PATH_OPTIONS.join(', ')}.`),
});

type Options = z.output<typeof options>;

const EASY =
  /^([^$@\s](?:[^\s[]|\[[^\]?]*\])*) +([<>]=?|[=!]=|=~|n?in|size|empty|contains|subsetof|anyof|noneof) +(.+)$/s;

/** `store.book.price < 20` stands for `$.store.book[?(@.price < 20)]`; a bare name is sought at any depth. */
function expandEasyPredicate(text: string): string {
  const [, left, operator, right] = EASY.exec(text) ?? [];
  if (left === undefined) return text;
  const dot = left.lastIndexOf('.');
  const owner = dot < 0 ? '.' : left.slice(0, dot);
  return `$.${owner}[?(@.${left.slice(dot + 1)} ${operator} ${right})]`;
}

function pathOptions(given: Options): Set<string> {
  const unknown = given.option.find((name) => !PATH_OPTIONS.some((known) => known === name));
  if (unknown !== undefined) {
    const message = `"${unknown}" is none of ${PATH_OPTIONS.join(', ')}.`;
    throw new LoadError('invalid-value', message, { option: 'option' });
  }
  return new Set([...given.option, ...(given.suppressExceptions ? ['SUPPRESS_EXCEPTIONS'] : [])]);
}

function documentReader(given: Options, route: RouteContext): (exchange: Exchange) => unknown {
  const read = sourceReader(given.source, route.application);
  const parse = jsonReader(route);
  return (exchange) => {
    let input = read(exchange) ?? null;
    if (input === null) {
      if (given.suppressExceptions) return {};
      const message = 'Cannot read message body as supported JSON value: it is null';
      throw new JavaException('org.apache.camel.CamelExchangeException', message);
    }
    const charset = isBinary(input) && exchange.headers.getByKey('cameljsonpathjsonencoding');
    if (typeof charset === 'string') input = decode(toBytes(input) as Buffer, charset);
    try {
      return parse(input, exchange);
    } catch (cause) {
      if (!(cause instanceof JsonSyntaxError)) throw cause;
      throw new JavaException('com.jayway.jsonpath.InvalidJsonException', cause.message, { cause });
    }
  };
}

function valuesOf(parts: readonly Expression[], exchange: Exchange): Awaitable<unknown[]> {
  const values = parts.map((part) => part(exchange));
  return values.some((value) => value instanceof Promise) ? Promise.all(values) : values;
}

async function query(text: string, given: Options, route: RouteContext): Promise<Expression> {
  const parser = new PathParser(text, given.allowSimple, route.setting(expressionNesting));
  const find = compilePath(parser.whole(), pathOptions(given));
  const read = documentReader(given, route);
  const evaluate = (exchange: Exchange, values: unknown[]): unknown => {
    const root = read(exchange);
    return find(root, { root, values });
  };
  const parts: Expression[] = [];
  for (const expression of parser.simple)
    parts.push(route.expression(await route.inline('simple', { expression })));
  if (parts.length === 0) return (exchange) => evaluate(exchange, parts);
  return (exchange) => andThen(valuesOf(parts, exchange), (values) => evaluate(exchange, values));
}

function asJsonText(value: unknown): unknown {
  if (Array.isArray(value) || value instanceof Set)
    return Array.from(value as Iterable<unknown>, (item) => writeJson(item));
  return value === null ? null : writeJson(value);
}

export const jsonpath = defineLanguage({
  name: 'jsonpath',
  summary: 'Selects values from JSON, or from the maps and lists that were read from it.',
  example: `- setHeader:
    name: cheap
    jsonpath: $.items[?(@.price < 10)].name`,
  options,
  async compile(given, route) {
    const convert = resultConverter(given.resultType);
    const wantsList = /(List|Set|Collection)$/.test(given.resultType ?? '');
    const find = await query(given.expression, given, route);
    if (!convert && !given.writeAsString && !given.unpackArray) return find;
    return withValue(find, (exchange, found) => {
      let value = given.writeAsString ? asJsonText(found) : found;
      if (wantsList && value !== null && !Array.isArray(value) && !(value instanceof Set))
        value = [value];
      else if (given.unpackArray && !wantsList && Array.isArray(value) && value.length === 1)
        value = value[0];
      return convert ? convert(value, exchange) : value;
    });
  },
  async compilePredicate(given, route) {
    const { expression, allowEasyPredicate, unpackArray } = given;
    const text = allowEasyPredicate ? expandEasyPredicate(expression) : expression;
    return withValue(await query(text, given, route), (_, found) =>
      isTruthy(unpackArray && Array.isArray(found) && found.length === 1 ? found[0] : found),
    );
  },
});
