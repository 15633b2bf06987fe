import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { jsonNesting } from '../../core/java/limits.js';
import { LoadError } from '../../core/problems.js';
import { keyOf, printPath, valueAt } from '../../support/params/paths.js';
import { declareLog, hideValue } from '../../support/params/secrecy.js';
import { xmlNesting } from '../../support/xml/limits.js';
import { compileEach, invalid } from '../faults.js';
import { type Notation, notationOf } from '../media.js';
import { storeParameter } from '../names.js';
import { parameterRecorder } from '../records.js';
import { clash, closeGaps, plant } from '../trees.js';
import {
  bodyDocument,
  type Document,
  headerDocument,
  type Nesting,
  queryDocument,
} from './documents.js';
import { type Digest, isSameDigest } from './hashes.js';
import { READ_OPTIONS } from './options.js';
import { Parameter } from './parameter.js';
import { inOrder, ParameterValidationException, type Violation, violation } from './violations.js';

export const readParams = defineStep({
  name: 'readParams',
  summary: "Reads a message's declared fields into variables, and checks their types and rules.",
  example: `- readParams:
    - {name: amount, type: float, required: true, min: 0.01}
    - {name: pan, path: card.number, regex: '\\d{12,19}', log: secret}
    - {name: "lines[].sku", path: "items[].code"}`,
  options: READ_OPTIONS,
  async compile({ params, contentType, onInvalid }, route) {
    const earlier: Parameter[] = [];
    const parameters = await compileEach(route, params, async (options) => {
      const parameter = await Parameter.compile(options, route);
      const rival = earlier.find(({ name }) => clash(name, parameter.name))?.options.name;
      if (rival !== undefined)
        throw invalid(options, 'name', `"${options.name}" and "${rival}" cannot both be kept.`);
      checkPathParameter(parameter, route);
      checkSecretField(parameter, route);
      earlier.push(parameter);
      return parameter;
    });
    const nesting = { json: route.setting(jsonNesting), xml: route.setting(xmlNesting) };
    const read = reader(parameters, forcedNotation(contentType), nesting);
    const names = params.map(({ name }) => name);
    const record = parameterRecorder(route);

    return (exchange) => {
      const broken = read(exchange);
      for (const { name, path } of record ? parameters : []) {
        record?.(exchange, name, printPath(path), keyOf(path));
      }
      if (broken.size > 0)
        throw new ParameterValidationException(inOrder(broken, names), onInvalid);
    };
  },
});

function checkPathParameter({ options, header }: Parameter, route: RouteContext): void {
  const { uri } = route.model.from;
  if (
    options.from !== 'path' ||
    !/^(?:platform-http|rest):.*\//.test(uri) ||
    uri.includes(`{${header}}`)
  )
    return;
  const message = `The route's address has no {${header}}, so a caller's header of that name would be read.`;
  route.warn('suspicious', message, { in: options, option: 'from' });
}

function checkSecretField({ options, path }: Parameter, route: RouteContext): void {
  if (options.log !== 'secret' || options.create || keyOf(path) !== undefined) return;
  const message =
    'The path names no field, so a payload that is logged before this step shows the value.';
  route.warn('suspicious', message, { in: options, option: 'log' });
}

function forcedNotation(contentType: string | undefined): Notation | undefined {
  const notation = contentType === undefined ? undefined : notationOf(contentType);
  if (notation || contentType === undefined) return notation;
  const message = `"contentType" must be JSON, XML or application/x-www-form-urlencoded, not "${contentType}".`;
  throw new LoadError('invalid-value', message, { option: 'contentType' });
}

/** Reads and stores all parameters, and gives the rules that they break. */
function reader(
  parameters: readonly Parameter[],
  forced: Notation | undefined,
  nesting: Nesting,
): (exchange: Exchange) => Set<Violation> {
  const received = parameters.filter(({ options }) => !options.create);
  const lists = received.filter(({ withinHolder }) => withinHolder.length > 0);
  const hashes = parameters.filter(({ digest }) => digest);
  // Parameters that share a list fill one tree, which is known by the first of them.
  const owners = new Map(
    lists.map((one) => [one, lists.find(({ holder }) => holder.join() === one.holder.join())]),
  );

  return (exchange) => {
    const broken = new Set<Violation>();
    const trees = new Map<Parameter | undefined, unknown>();
    let body: Document | undefined;
    let query: Document | undefined;
    for (const parameter of received) {
      const { from, log, name } = parameter.options;
      let document: Document;
      if (from === 'body') document = body ??= bodyDocument(exchange, forced, nesting);
      else if (from === 'query') document = query ??= queryDocument(exchange);
      else if (from === 'header') document = headerDocument(exchange, parameter.header);
      else document = { root: exchange.headers.get(parameter.header), notation: 'form' };

      declareLog(exchange.transaction, parameter.fields, log);
      if (document.fault) broken.add(violation(name, 'type', `cannot be read: ${document.fault}`));
      const value = document.fault ? undefined : parameter.read(exchange, document, broken);
      const owner = owners.get(parameter);
      if (owner) trees.set(owner, plant(trees.get(owner), parameter.withinHolder, value));
      else storeParameter(exchange, parameter.holder, value);
    }
    for (const parameter of lists) {
      const tree = trees.get(owners.get(parameter));
      closeGaps(tree, parameter.withinHolder);
      storeParameter(exchange, parameter.holder, tree);
    }
    // Last, since a hash may cover parameters that are declared after it.
    for (const parameter of hashes) applyHash(parameter, exchange, broken);
    return broken;
  };
}

function applyHash(parameter: Parameter, exchange: Exchange, broken: Set<Violation>): void {
  const { name, verify, log } = parameter.options;
  const { transaction } = exchange;
  const readsBefore = transaction.secretReads;
  const digest = (parameter.digest as Digest)(exchange);
  const value = verify ? valueAt(exchange.variables, parameter.name) : digest;
  // A card number has too few possible values for its hash to hide it.
  const option = transaction.secretReads > readsBefore ? 'secret' : log;
  declareLog(transaction, parameter.fields, option);
  if (option === 'secret') hideValue(transaction, value);
  if (!verify) storeParameter(exchange, parameter.holder, parameter.check(digest, 'json', broken));
  else if (!isSameDigest(value, digest)) {
    const isUnread = value === null && [...broken].some(({ parameter }) => parameter === name);
    if (!isUnread) broken.add(violation(name, 'hash', 'does not match the values that it covers'));
  }
}
