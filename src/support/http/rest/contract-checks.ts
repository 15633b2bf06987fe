import type { Exchange } from '../../../core/exchange.js';
import { parseJson, toPlain } from '../../../core/java/json.js';
import { isBinary, toDocumentText } from '../../../core/java/text.js';
import { StreamBody } from '../../../core/stream-body.js';
import { ATTACHMENTS } from '../../bodies/attachments.js';
import { essenceOf, typesOverlap } from '../media-types.js';
import { headerText } from '../wire-headers.js';
import type { Content, ContractParameter, Operation } from './contract.js';
import type { Schemas, SchemaUse } from './schemas.js';

/** Says what is wrong with a message; nothing if it is in order. */
export type MessageCheck = (exchange: Exchange) => string | undefined;

/** Gives the values that a message has for a parameter. */
export type ParameterSource = (exchange: Exchange, parameter: ContractParameter) => string[];

const FORM = 'application/x-www-form-urlencoded';

export function isEmptyBody({ body, properties }: Exchange): boolean {
  if (body === null) return !properties.has(ATTACHMENTS);
  if (body instanceof StreamBody) return body.size === 0;
  return (typeof body === 'string' || body instanceof Uint8Array) && body.length === 0;
}

export function firstComplaint(checks: readonly MessageCheck[]): MessageCheck {
  return (exchange) => {
    for (const check of checks) {
      const complaint = check(exchange);
      if (complaint !== undefined) return complaint;
    }
    return undefined;
  };
}

export function requestCheck(
  operation: Operation,
  schemas: Schemas,
  valuesOf: ParameterSource,
): MessageCheck {
  const body = bodyCheck(operation.consumes, schemas, 'request');
  const missing = operation.bodyRequired ? 'The request body is missing.' : undefined;
  return firstComplaint([
    ...operation.parameters.map((one) => parameterCheck(one, schemas, valuesOf)),
    (exchange) => (isEmptyBody(exchange) ? missing : body(exchange)),
  ]);
}

export function responseCheck({ responses }: Operation, schemas: Schemas): MessageCheck {
  const checks = new Map(
    [...responses].map(([status, content]) => [status, bodyCheck(content, schemas, 'response')]),
  );
  return (exchange) => {
    const isEmpty = isEmptyBody(exchange);
    const status = headerText(exchange, 'camelhttpresponsecode') ?? (isEmpty ? '204' : '200');
    const check = checks.get(status) ?? checks.get(`${status[0]}XX`) ?? checks.get('DEFAULT');
    if (check) return isEmpty ? undefined : check(exchange);
    return checks.size === 0 ? undefined : `The contract has no response ${status}.`;
  };
}

function parameterCheck(
  parameter: ContractParameter,
  schemas: Schemas,
  valuesOf: ParameterSource,
): MessageCheck {
  const { name, place, required, separator, schema } = parameter;
  const subject = `The ${place} parameter "${name}"`;
  const types = [schema.resolved().get('type').value].flat();
  // An object is spread over parameters of other names.
  if (types.includes('object')) return () => undefined;
  const isList = types.includes('array');
  const check = schemas.compile(schema, 'text', subject);
  return (exchange) => {
    const values = valuesOf(exchange, parameter);
    if (values.length === 0) return required ? `${subject} is missing.` : undefined;
    if (isList)
      return check(separator ? values.flatMap((value) => value.split(separator)) : values);
    return values.length > 1 ? `${subject} may be given only once.` : check(values[0]);
  };
}

/** JSON and forms are checked against their schemas; of other bodies only the type. */
function bodyCheck(content: Content, schemas: Schemas, use: SchemaUse): MessageCheck {
  if (content.size === 0) return () => undefined;
  const subject = `The ${use} body`;
  const kinds = [...content]
    .map(([written, media]) => {
      const type = essenceOf(written);
      const isChecked = type === FORM || /json|\*/.test(type);
      const schemaUse = type === FORM ? 'text' : use;
      return { type, check: isChecked && schemas.compile(media.get('schema'), schemaUse, subject) };
    })
    .sort((a, b) => a.type.split('*').length - b.type.split('*').length);
  return (exchange) => {
    const given = essenceOf(headerText(exchange, 'content-type') ?? '');
    const kind = kinds.find(({ type }) => typesOverlap([type], [given]));
    if (!kind) return `${subject} must be ${kinds.map(({ type }) => type).join(' or ')}.`;
    const { body } = exchange;
    if (!kind.check || !(given.includes('json') || given === FORM)) return undefined;
    if (typeof body !== 'string' && !isBinary(body)) return kind.check(toPlain(body));
    if (given === FORM) return undefined;
    const text = toDocumentText(body, exchange) ?? '';
    let value: unknown;
    try {
      value = toPlain(parseJson(text));
    } catch (error) {
      return `${subject} is not JSON: ${(error as Error).message}`;
    }
    return kind.check(value);
  };
}
