import { toDocumentText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { parseJson, writeJson } from '../../core/java/json.js';
import { isMap, type JavaMap, mapEntries, mapGet, mapOf } from '../../core/java/maps.js';
import { LoadError } from '../../core/problems.js';
import { withValue } from '../../core/processor.js';
import { StreamBody } from '../../core/stream-body.js';
import type { ParameterValues } from '../templates/template.js';
import { type KameletFamily, optional, required, textIn } from './built-in.js';

/* Actions on the fields of a JSON body. Text stays text, and a parsed body stays parsed. */

const isText = (body: unknown): boolean =>
  typeof body === 'string' || Buffer.isBuffer(body) || body instanceof StreamBody;

function dataOf(exchange: Exchange): unknown {
  const { body } = exchange;
  return isText(body) ? parseJson(toDocumentText(body, exchange) ?? '') : body;
}

function setData(exchange: Exchange, data: unknown): void {
  if (isText(exchange.body)) {
    exchange.body = writeJson(data);
    exchange.headers.set('Content-Type', 'application/json');
  } else exchange.body = data;
}

function asObject(data: unknown): JavaMap {
  if (isMap(data)) return data;
  throw new JavaException(
    'org.apache.camel.InvalidPayloadException',
    'The body is not a JSON object.',
  );
}

type Fields = (readonly [string, unknown])[];

const fieldsOf = (data: unknown): Fields =>
  mapEntries(asObject(data)).map(([name, value]) => [String(name), value]);

const changing =
  (change: (fields: Fields) => Fields) =>
  (exchange: Exchange): undefined => {
    setData(exchange, mapOf(change(fieldsOf(dataOf(exchange)))));
  };

const listIn = (values: ParameterValues, name: string): string[] =>
  textIn(values, name)
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '' && item !== 'none');

function flagIn(values: ParameterValues, name: string): boolean {
  const text = textIn(values, name).toLowerCase();
  if (text === 'true' || text === 'false') return text === 'true';
  throw new LoadError('invalid-value', `The parameter "${name}" is true or false, not "${text}".`);
}

export const fields: KameletFamily = {
  'insert-field-action': {
    summary: 'Adds a field, whose value is a Simple template. An array gets the value at its end.',
    parameters: [required('field'), required('value')],
    async compile(values, route) {
      const field = textIn(values, 'field');
      const template = await route.inline('simple', { expression: textIn(values, 'value') });
      return withValue(route.text(template), (exchange, value) => {
        const data = dataOf(exchange);
        setData(
          exchange,
          Array.isArray(data)
            ? [...(data as unknown[]), value]
            : mapOf([...fieldsOf(data), [field, value] as const]),
        );
      });
    },
  },
  'drop-field-action': {
    summary: 'Removes a field.',
    parameters: [required('field')],
    compile: (values) => changing((all) => all.filter(([name]) => name !== values.get('field'))),
  },
  'hoist-field-action': {
    summary: 'Wraps the body in an object, as its one field.',
    parameters: [required('field')],
    compile: (values) => (exchange) => {
      setData(exchange, mapOf([[textIn(values, 'field'), dataOf(exchange)] as const]));
    },
  },
  'mask-field-action': {
    summary: 'Replaces the values of fields.',
    parameters: [required('fields'), required('replacement')],
    compile(values) {
      const masked = new Set(listIn(values, 'fields'));
      const replacement = textIn(values, 'replacement');
      return changing((all) =>
        all.map(([name, value]) => [
          name,
          masked.has(name) && value !== null ? replacement : value,
        ]),
      );
    },
  },
  'replace-field-action': {
    summary: 'Renames fields (`old:new`), and keeps or drops some.',
    parameters: [
      optional('renames', 'none'),
      optional('enabled', 'all'),
      optional('disabled', 'none'),
    ],
    compile(values) {
      const [enabled, disabled] = [listIn(values, 'enabled'), listIn(values, 'disabled')];
      const pairs = listIn(values, 'renames').map((pair) => pair.split(':'));
      if (pairs.some((pair) => pair.length !== 2))
        throw new LoadError('invalid-value', 'The parameter "renames" is a list of old:new.');
      const renames = new Map(pairs as [string, string][]);
      const keepsAll = enabled.length === 0 || enabled.includes('all');
      return changing((all) =>
        all
          .filter(([name]) => (keepsAll || enabled.includes(name)) && !disabled.includes(name))
          .map(([name, value]) => [renames.get(name) ?? name, value]),
      );
    },
  },
  'extract-field-action': {
    summary: "Makes one field's value the body, or a header.",
    parameters: [
      required('field'),
      optional('headerOutput', 'false'),
      optional('headerOutputName', 'none'),
      optional('strictHeaderCheck', 'false'),
      optional('trimField', 'false'),
    ],
    compile(values) {
      const [header = 'CamelKameletsExtractFieldName'] = listIn(values, 'headerOutputName');
      const [toHeader, isStrict, trims] = ['headerOutput', 'strictHeaderCheck', 'trimField'].map(
        (name) => flagIn(values, name),
      );
      return (exchange) => {
        const value = mapGet(asObject(dataOf(exchange)), values.get('field'));
        if (toHeader && !(isStrict && exchange.headers.has(header)))
          exchange.headers.set(header, value);
        else if (trims && typeof value === 'string') exchange.body = value.trim();
        else setData(exchange, value);
      };
    },
  },
};
