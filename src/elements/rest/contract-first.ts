import type { LoadContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { isInternalHeader } from '../../core/headers.js';
import type { EndpointModel } from '../../core/model.js';
import { nodeOf } from '../../core/nodes.js';
import { LoadError } from '../../core/problems.js';
import { placeOf } from '../../core/source.js';
import { parseUri } from '../../core/uri.js';
import { joinPaths } from '../../support/http/paths.js';
import { forEachPair } from '../../support/http/query.js';
import { restConfiguration } from '../../support/http/rest/configuration.js';
import {
  type ContractParameter,
  type Operation,
  producedTypes,
  readContract,
} from '../../support/http/rest/contract.js';
import { requestCheck, responseCheck } from '../../support/http/rest/contract-checks.js';
import { ContractFile } from '../../support/http/rest/contract-file.js';
import { Schemas } from '../../support/http/rest/schemas.js';
import { headerText, NOT_RETURNED } from '../../support/http/wire-headers.js';
import { serveDocument } from './api-route.js';
import { mockAnswer } from './mocks.js';
import { RestRoutes } from './operations.js';
import { inherit, type Inherited, OPEN_API, type OpenApiOptions } from './options.js';

/** Serves the contract that `--open-api` names. Its operations need not all have routes yet. */
export async function serveContractFile(specification: string, load: LoadContext): Promise<void> {
  const routes = RestRoutes.of(load, await restConfiguration(load));
  await addContract(
    OPEN_API.parse({ specification, missingOperation: 'ignore' }),
    {},
    routes,
    load,
  );
}

/** Adds a route for each operation of a contract, to `direct:<operationId>`. */
export async function addContract(
  options: OpenApiOptions,
  rest: Inherited & { path?: string | undefined },
  routes: RestRoutes,
  load: LoadContext,
): Promise<void> {
  const where = { in: options, option: 'specification' };
  if (/^https?:/.test(options.specification))
    throw new LoadError('unsupported', 'A contract to serve must be a file, not a URL.', where);
  const contract = readContract(ContractFile.load(load, options.specification, where).root);
  const { config } = routes;
  const settings = inherit({ clientRequestValidation: true }, config, rest);
  const checks =
    settings.clientRequestValidation === true || settings.clientResponseValidation === true;
  const schemas = checks ? await Schemas.load(load) : undefined;
  const base = config.contextPath ? rest.path : (rest.path ?? contract.basePath);
  const at = placeOf(options, 'specification') ?? load.at;
  const implemented = new Set(load.routes.map(({ from }) => directName(from)));
  const missing: string[] = [];

  // A contract's own OPTIONS come first, so that no preflight route takes their place.
  const isOptions = ({ method }: Operation): number => +(method === 'options');
  for (const operation of contract.operations.toSorted((a, b) => isOptions(b) - isOptions(a))) {
    const { method, path, id = generatedId(operation) } = operation;
    const isMissing = !implemented.has(id) && options.missingOperation !== 'fail';
    if (isMissing) missing.push(id);
    const standIn = (): ReturnType<typeof mockAnswer> =>
      options.missingOperation === 'mock'
        ? mockAnswer(operation, options.mockIncludePattern, load)
        : notImplemented;
    await routes.add({
      ...settings,
      method,
      path: joinPaths(base, path),
      routeId: options.routeId && `${options.routeId}-${id}`,
      consumes: operation.bodyRequired
        ? [...operation.consumes.keys()].join() || undefined
        : undefined,
      produces: producedTypes(operation).join() || undefined,
      defaults: defaultsOf(operation),
      checkRequest:
        schemas && settings.clientRequestValidation
          ? requestCheck(operation, schemas, valuesOf)
          : undefined,
      checkResponse:
        schemas && settings.clientResponseValidation && !isMissing
          ? responseCheck(operation, schemas)
          : undefined,
      ...(isMissing
        ? { answer: standIn() }
        : { steps: nodeOf([{ to: `direct:${id}` }], at, true) }),
      at,
    });
  }
  if (missing.length > 0 && options.missingOperation === 'ignore')
    load.warn(
      'unresolved',
      `These operations have no direct: route, and answer 501: ${missing.join(', ')}.`,
      { at },
    );
  const documentPath = options.apiContextPath ?? config.apiContextPath;
  if (documentPath === undefined) return;
  const servers = [{ url: joinPaths(config.contextPath, base) }];
  const document = contract.root.value as object;
  await serveDocument(
    routes,
    documentPath,
    'openapi' in document ? { ...document, servers } : document,
    at,
  );
}

function notImplemented(exchange: Exchange): void {
  exchange.headers.set('CamelHttpResponseCode', 501);
  exchange.body = null;
}

/** As Camel names an operation that has no id. */
function generatedId({ method, path }: Operation): string {
  return `GENOPID_${method.toUpperCase()}${path.replaceAll('/', '.').replace(/[{}]/g, '_')}`;
}

function directName({ uri, parameters }: EndpointModel): string | undefined {
  const parsed = parseUri(uri);
  if (parsed?.scheme !== 'direct') return undefined;
  const name = parameters.find(({ key }) => key === 'name')?.value;
  return (name?.kind === 'scalar' && name.value) || parsed.path;
}

function defaultsOf({ parameters }: Operation): [string, string][] {
  return parameters.flatMap(({ name, place, schema }): [string, string][] => {
    const { value } = schema.resolved().get('default');
    const applies = value !== undefined && (place === 'query' || place === 'header');
    return applies
      ? [
          [
            name,
            [value]
              .flat()
              .map((item) => toText(item))
              .join(),
          ],
        ]
      : [];
  });
}

/** Headers, query and path all feed one message header, so every value that reaches the route is checked. */
function valuesOf(exchange: Exchange, { name, place }: ContractParameter): string[] {
  if (place === 'cookie') {
    const cookies = (headerText(exchange, 'cookie') ?? '').split(/;\s*/);
    return cookies
      .filter((one) => one.startsWith(`${name}=`))
      .map((one) => one.slice(name.length + 1));
  }
  // A name such as "host" is also an HTTP header, and one such as "camelId" never becomes a header.
  const key = name.toLowerCase();
  if (place === 'query' && (NOT_RETURNED.has(key) || isInternalHeader(key))) {
    const values: string[] = [];
    forEachPair(headerText(exchange, 'camelhttpquery') ?? '', (given, value) => {
      if (given === name) values.push(value);
    });
    return values;
  }
  return [exchange.headers.get(name) ?? []].flat().map((value) => toText(value) ?? '');
}
