import { type Converter, converterTo, toText } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';
import { causeChain, JavaException, simpleName } from '../../../core/java/exceptions.js';
import { MessageView } from '../../../core/java/methods.js';
import { printValue } from '../../../core/java/print.js';
import { classNameOf, JavaClass } from '../../../core/java/types.js';
import type { Expression } from '../../../core/processor.js';
import { stepsOf } from '../../../core/trail.js';
import { converterNamed } from '../coercion.js';
import type { FunctionTable, SimpleFunction } from '../compiler.js';
import { compilePath } from '../ognl.js';
import type { Span } from '../span.js';
import { body, map } from '../terms.js';
import { keyed, plain, subjectFirst } from './declare.js';

function exceptionOf(exchange: Exchange): unknown {
  return exchange.exception ?? exchange.properties.get('CamelExceptionCaught') ?? null;
}

function stackTraceOf(error: unknown): string | null {
  if (!(error instanceof Error)) return null;
  const traces = causeChain(error).map((link) => {
    const frames = link.stack?.match(/(?<=^ {4})at .*/gm) ?? [];
    return [printValue(link), ...frames].join('\n\t');
  });
  return `${traces.join('\nCaused by: ')}\n`;
}

function describeExchange(exchange: Exchange): string {
  const headers = [...exchange.headers].sort(([a], [b]) => (a < b ? -1 : 1));
  const rows = {
    Id: exchange.id,
    Headers: printValue(new Map(headers)),
    BodyType: simpleName(classNameOf(exchange.body)),
    Body: toText(exchange.body, exchange) ?? '[Body is null]',
  };
  const lines = Object.entries(rows).map(([name, text]) => `\t${name.padEnd(20)}${text}\n`);
  return `Exchange[\n${lines.join('')}]`;
}

function describeHistory(exchange: Exchange, detailed: boolean): string {
  const rule = '-'.repeat(100);
  const row = (source: string, id: string, step: string): string =>
    `${source.padEnd(40)} ${id.padEnd(30)} ${step}`;
  const rows = stepsOf(exchange.trail).map(({ at, route, id, name }) =>
    row(`${at.file.name}:${at.file.locate(at.offset).line}`, `${route.id}/${id}`, name),
  );
  const details = detailed ? ['', 'Exchange', rule, describeExchange(exchange)] : [];
  const title = ['', 'Message History', rule, row('Source', 'ID', 'Processor')];
  return [...title, ...rows, ...details, ''].join('\n');
}

/** Java's primitive types have no null. */
const PRIMITIVE_ZEROS = new Map<string, unknown>([
  ['int', 0],
  ['long', 0],
  ['boolean', false],
]);

function orZero(convert: Converter, type: string): Converter {
  const zero = PRIMITIVE_ZEROS.get(type) ?? null;
  return (value, exchange) => convert(value, exchange) ?? zero;
}

function resultPrefix(name: string, type = name): SimpleFunction {
  const convert = orZero(converterTo(type) as Converter, type);
  return keyed(`${name}:function`, (_, { compiler, inner }) =>
    map(compiler.call(inner.slice(1)), convert),
  );
}

export const MESSAGE_FUNCTIONS: FunctionTable = {
  body: { usage: 'body', compile: ({ compiler, inner }) => compilePath(compiler, body, inner) },
  bodyAs: {
    usage: 'bodyAs(type)',
    arity: [1, 1],
    compile: (_, type) => map(body, converterNamed(type)),
  },
  mandatoryBodyAs: {
    usage: 'mandatoryBodyAs(type)',
    arity: [1, 1],
    compile(_, type) {
      const convert = converterNamed(type);
      return (exchange) => {
        if (exchange.body !== null) return convert(exchange.body, exchange);
        const message = `No body available of type: ${type.text}`;
        throw new JavaException('org.apache.camel.InvalidPayloadException', message);
      };
    },
  },
  bodyOneLine: plain(
    'bodyOneLine',
    (exchange) => toText(exchange.body, exchange)?.replace(/\r?\n/g, '') ?? null,
  ),
  bodyType: plain('bodyType', (exchange) =>
    exchange.body === null ? null : new JavaClass(classNameOf(exchange.body)),
  ),
  originalBody: plain('originalBody', (exchange) => exchange.original?.body ?? null),
  convertTo: {
    usage: 'convertTo(exp,type)',
    arity: [1, 2],
    compile(call) {
      const [value, type] = subjectFirst(call, 1) as [Expression, Span];
      return map(value, orZero(converterNamed(type), type.text));
    },
  },
  int: resultPrefix('int'),
  integer: resultPrefix('integer', 'int'),
  long: resultPrefix('long'),
  boolean: resultPrefix('boolean'),
  string: resultPrefix('string', 'String'),
  val: {
    usage: 'val(exp)',
    arity: [1, 1],
    greedy: true,
    compile: ({ compiler }, value) => compiler.template(value),
  },
  null: plain('null', () => null),
  id: plain('id', (exchange) => exchange.id),
  exchangeId: plain('exchangeId', (exchange) => exchange.id),
  exchange: plain('exchange', (exchange) => exchange),
  messageAs: {
    usage: 'messageAs(type)',
    arity: [1, 1],
    compile(_, type) {
      if (!/^(org\.apache\.camel\.(support\.)?)?(Default)?Message$/.test(type.unquote().text))
        throw type.fault(
          `${type.text} is a Java class. Read the body and headers instead.`,
          'needs-java',
        );
      return (exchange) => new MessageView(exchange);
    },
  },
  messageTimestamp: plain(
    'messageTimestamp',
    (exchange) => exchange.headers.get('CamelMessageTimestamp') ?? 0,
  ),
  logExchange: plain('logExchange', describeExchange),
  messageHistory: {
    usage: 'messageHistory(false)',
    arity: [0, 1],
    compile({ inner }) {
      const detailed = inner.trim().text.toLowerCase() !== 'false';
      return (exchange) => describeHistory(exchange, detailed);
    },
  },
  exception: {
    usage: 'exception.message',
    compile: ({ compiler, inner }) =>
      /^\.stack[tT]race$/.test(inner.text)
        ? map(exceptionOf, stackTraceOf)
        : compilePath(compiler, exceptionOf, inner),
  },
  routeId: plain('routeId', (exchange) => exchange.route?.id ?? null),
  routeGroup: plain('routeGroup', (exchange) => exchange.route?.group ?? null),
  fromRouteId: plain('fromRouteId', (exchange) => exchange.fromRoute?.id ?? null),
  stepId: plain('stepId', (exchange) => exchange.properties.get('CamelStepId') ?? null),
};
