import type { Jq } from 'jq-wasm';
import * as z from 'zod';
import type { RouteContext } from '../core/context.js';
import { isBinary, toText } from '../core/convert.js';
import { defineLanguage } from '../core/definitions.js';
import type { Exchange } from '../core/exchange.js';
import { JavaException } from '../core/java/exceptions.js';
import { parseJson, writeJson } from '../core/java/json.js';
import { isMap, mapGet, mapOf } from '../core/java/maps.js';
import type { NamedValues } from '../core/named-values.js';
import { LoadError } from '../core/problems.js';
import { jsonReader } from '../support/documents/json-input.js';
import { jsonResult, resultType } from '../support/documents/result-type.js';
import { source, sourceReader } from '../support/expressions/source.js';

const options = z.object({
  expression: z
    .string()
    .describe('The filter. It may call header(name), property(name), variable(name) and body.'),
  source,
  resultType,
});

type Filter = (input: unknown, exchange: Exchange) => unknown[];

const COMPILE_ERROR = 3;
const FIELDS_ONLY = /^(\.|(\.[A-Za-z_]\w*)+)$/;

/** Camel's functions, on one line. Values reach them beside the input, never as part of the program. */
const PRELUDE = [
  '.[1] as $__camel',
  '| def header($n; $d): $__camel.header[$n | ascii_downcase] // $d;',
  'def property($n; $d): $__camel.property[$n] // $d;',
  'def variable($n; $d): $__camel.variable[$n] // $d;',
  'def header($n): header($n; null); def property($n): property($n; null);',
  'def variable($n): variable($n; null); def constant($v): $v; def body: $__camel.body;',
  '.[0] | (',
].join(' ');

function textsOf(values: NamedValues, exchange: Exchange, lowerCase = false): unknown {
  return mapOf(
    Array.from(values, ([name, value]) => [
      lowerCase ? name.toLowerCase() : name,
      toText(value, exchange),
    ]),
  );
}

const SUPPLIES: readonly (readonly [string, (exchange: Exchange) => unknown])[] = [
  ['header', (exchange) => textsOf(exchange.headers, exchange, true)],
  ['property', (exchange) => textsOf(exchange.properties, exchange)],
  ['variable', (exchange) => textsOf(exchange.variables, exchange)],
  ['body', (exchange) => toText(exchange.body, exchange)],
];

function checkSyntax(jq: Jq, program: string, written: string): void {
  // With no input, the program compiles and does not run.
  const { exitCode, stderr } = jq.raw('', `empty | ${program}`, ['-n']);
  if (exitCode !== COMPILE_ERROR) return;
  const [, reason = stderr, line = 2, column = 1] =
    /error: (.*?)(?: at <top-level>, line (\d+), column (\d+):)?$/m.exec(stderr) ?? [];
  const before = written.split('\n', Math.max(Number(line) - 2, 0));
  const offset = before.reduce((total, text) => total + text.length + 1, Number(column) - 1);
  throw new LoadError('invalid-expression', `Faulty jq: ${reason}.`, {
    offset: Math.max(Math.min(offset, written.length - 1), 0),
  });
}

const failure = (reason: string): JavaException =>
  new JavaException('net.thisptr.jackson.jq.exception.JsonQueryException', reason);

/** A row of field names needs no call of jq, which takes a millisecond or more. */
function fieldFilter(text: string): Filter {
  const names = text.split('.').filter((name) => name !== '');
  const field = (value: unknown, name: string): unknown => {
    if (value === null) return null;
    if (isMap(value)) return mapGet(value, name);
    throw failure(`Cannot index ${Array.isArray(value) ? 'array' : typeof value} with "${name}"`);
  };
  return (input) => [names.reduce(field, input)];
}

async function compileFilter(text: string, route: RouteContext): Promise<Filter> {
  if (FIELDS_ONLY.test(text)) return fieldFilter(text);
  const library = await route.package<typeof import('jq-wasm')>('jq-wasm');
  const jq = await route.local('jq', () => library.loadJq());
  // Camel's manual writes a comma before the default value, where jq has a semicolon.
  const mended = text.replace(/(\b(?:header|property|variable)\(\s*"[^"\\]*"\s*),/g, '$1;');
  const program = `${PRELUDE}\n${mended}\n)`;
  checkSyntax(jq, program, text);
  const used = SUPPLIES.filter(([name]) => new RegExp(`(?<![.\\w])${name}\\b`).test(text));
  return (input, exchange) => {
    const supplied = mapOf(used.map(([name, read]) => [name, read(exchange)]));
    const { stdout, stderr, exitCode } = jq.raw(writeJson([input, supplied]), program, ['-c']);
    if (exitCode !== 0) throw failure(stderr.replace(/^[^]*?jq: error \(at [^)]*\):? ?/, ''));
    if (stderr !== '') route.log.write('debug', stderr, { exchange });
    return stdout === '' ? [] : stdout.split('\n').map((line) => parseJson(line));
  };
}

async function outputsOf(
  given: z.output<typeof options>,
  route: RouteContext,
): Promise<(exchange: Exchange) => unknown[]> {
  const read = sourceReader(given.source, route.application);
  const parse = jsonReader(route);
  const filter = await compileFilter(given.expression, route);
  return (exchange) => {
    const value = read(exchange) ?? null;
    const isEmpty = value === '' || (isBinary(value) && 'length' in value && value.length === 0);
    return filter(isEmpty ? null : parse(value, exchange), exchange);
  };
}

export const jq = defineLanguage({
  name: 'jq',
  summary: 'Selects from JSON, or reshapes it, with a jq filter.',
  example: `- setBody:
    jq: '{id, customer: header("customer"), total: ([.lines[].price] | add)}'`,
  options,
  async compile(given, route) {
    const shape = jsonResult(given.resultType);
    const wantsList = /(List|Set|Collection)$/.test(given.resultType ?? '');
    const outputs = await outputsOf(given, route);
    return (exchange) => {
      const values = outputs(exchange);
      const [first = null] = values;
      if (wantsList) return shape(values.length === 1 && Array.isArray(first) ? first : values);
      if (values.length <= 1) return shape(first, exchange);
      return values.map((value) => shape(value, exchange));
    };
  },
  async compilePredicate(given, route) {
    const outputs = await outputsOf(given, route);
    return (exchange) => {
      const values = outputs(exchange);
      return values.length > 1 || (values[0] ?? false) !== false;
    };
  },
});
