import * as z from 'zod';
import { encode } from '../core/charsets.js';
import { charsetOf, toText } from '../core/convert.js';
import { defineBeanType, defineFormat, defineLanguage } from '../core/definitions.js';
import type { Exchange } from '../core/exchange.js';
import { LoadError } from '../core/problems.js';
import { source, sourceReader } from '../support/expressions/source.js';
import { statedCharset, toHl7 } from '../support/hl7/bodies.js';
import { hl7Failure, type Hl7Message, type Place } from '../support/hl7/message.js';

const HEADERS: Readonly<Record<string, readonly [field: number, component?: number]>> = {
  SendingApplication: [3],
  SendingFacility: [4],
  ReceivingApplication: [5],
  ReceivingFacility: [6],
  Timestamp: [7],
  Security: [8],
  MessageType: [9, 1],
  TriggerEvent: [9, 2],
  MessageControl: [10],
  ProcessingId: [11],
  VersionId: [12],
  Charset: [18],
};

function bodyOf(exchange: Exchange, validates: boolean): Hl7Message {
  const message = toHl7(exchange.body, exchange);
  const fault = validates ? message.fault() : undefined;
  if (fault !== undefined) throw hl7Failure(fault);
  return message;
}

export const hl7 = defineFormat({
  name: 'hl7',
  summary: 'HL7 version 2 messages. Reading one sets the CamelHL7 headers from its MSH segment.',
  example: '- unmarshal: {hl7: {}}',
  options: z.object({
    validate: z
      .boolean()
      .default(true)
      .describe('Checks the names of segments, the message type and the version.'),
  }),
  unmarshal:
    ({ validate }) =>
    (exchange) => {
      const message = bodyOf(exchange, validate);
      exchange.body = message;
      for (const [name, place] of Object.entries(HEADERS))
        exchange.headers.set(`CamelHL7${name}`, message.header(...place));
    },
  marshal:
    ({ validate }) =>
    (exchange) => {
      const text = bodyOf(exchange, validate).encode();
      const charset = statedCharset(text) ?? charsetOf(exchange);
      exchange.body = encode(text, charset);
      if (charset !== charsetOf(exchange)) exchange.headers.set('CamelCharsetName', charset);
    },
});

const TERSER_PATH =
  /^((?:[^/]*\/)*)\.?([A-Z][A-Z\d]{2})(?:\((\d+)\))?-([1-9]\d*)(?:\((\d+)\))?(?:-([1-9]\d*))?(?:-([1-9]\d*))?$/;

function placeOf(path: string): Place {
  const [, groups = '', segment, ...numbers] = TERSER_PATH.exec(path) ?? [];
  if (segment === undefined) {
    const message = `"${path}" is not a path such as PID-5-1 or /.OBX(1)-5.`;
    throw new LoadError('invalid-expression', message);
  }
  if (/\((?!0\))/.test(groups)) {
    const message = `camelts knows no HL7 groups. Count the segment through the message instead: ${segment}(1).`;
    throw new LoadError('unsupported', message);
  }
  const [occurrence = 0, field = 1, repetition = 0, component = 1, subcomponent = 1] = (
    numbers as (string | undefined)[]
  ).map((digits) => (digits === undefined ? undefined : Number(digits)));
  return { segment, occurrence, field, repetition, component, subcomponent };
}

export const hl7terser = defineLanguage({
  name: 'hl7terser',
  summary: 'One value of an HL7 message: SEGMENT(occurrence)-field(repetition)-component.',
  example: '- setHeader: {name: surname, hl7terser: PID-5-1}',
  options: z
    .object({ expression: z.string().describe('The path.'), source })
    .meta({ shorthand: 'expression' }),
  compile(options, route) {
    const place = placeOf(options.expression.trim());
    const read = sourceReader(options.source, route.application);
    return (exchange) => toHl7(read(exchange), exchange).valueAt(place);
  },
});

export const ackExpression = defineBeanType({
  name: 'org.apache.camel.component.hl7.AckExpression',
  summary: 'Gives the acknowledgement of the HL7 body: AA, or AE while a failure is being handled.',
  options: z.object({
    acknowledgementCode: z
      .enum(['AA', 'AE', 'AR', 'CA', 'CE', 'CR'])
      .optional()
      .describe('The code to give instead.'),
    errorMessage: z.string().optional().describe('The text of the ERR segment.'),
  }),
  constructorOptions: ['acknowledgementCode', 'errorMessage'],
  create({ acknowledgementCode, errorMessage }, { log }) {
    function evaluate(exchange: Exchange): Hl7Message {
      const caught = exchange.properties.get('CamelExceptionCaught');
      const cause = caught instanceof Error ? caught.message : toText(caught);
      const error = errorMessage ?? (cause === null ? undefined : log.mask(cause, exchange));
      const code = acknowledgementCode ?? (error === undefined ? 'AA' : 'AE');
      return toHl7(exchange.body, exchange).acknowledge(code, code.endsWith('A') ? {} : { error });
    }
    return { process: evaluate, evaluate };
  },
});
