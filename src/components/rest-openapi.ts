import * as z from 'zod';
import type { EndpointContext } from '../core/context.js';
import { toText } from '../core/convert.js';
import { defineComponent } from '../core/definitions.js';
import { Exchange } from '../core/exchange.js';
import { JavaException } from '../core/java/exceptions.js';
import { toDocumentText } from '../core/java/text.js';
import { LoadError } from '../core/problems.js';
import { complete, type Processor } from '../core/processor.js';
import { SourceFile } from '../core/source.js';
import { didYouMean } from '../core/suggest.js';
import { parseUrl } from '../support/http/client/address.js';
import { type HttpClient, inheritedClient } from '../support/http/client/client.js';
import { joinPaths } from '../support/http/paths.js';
import { type RestConfiguration, restConfiguration } from '../support/http/rest/configuration.js';
import {
  type Contract,
  type ContractParameter,
  producedTypes,
  readContract,
} from '../support/http/rest/contract.js';
import { requestCheck } from '../support/http/rest/contract-checks.js';
import { ContractFile } from '../support/http/rest/contract-file.js';
import { hostOf, parameterOf, restProducer } from '../support/http/rest/producer.js';
import { Schemas } from '../support/http/rest/schemas.js';
import { TLS_CHOICE } from '../support/tls/choice.js';
import { refuseCamelOptions } from '../support/http/undeclared.js';

const OPTIONS = z
  .object({
    operation: z
      .string()
      .optional()
      .describe('The contract and the operation: petstore.json#getPet.'),
    specificationUri: z.string().default('openapi.json').describe('The contract: a file or a URL.'),
    operationId: z.string().optional().describe('The operation to call.'),
    host: z.string().optional().describe("The server to call; by default the contract's."),
    basePath: z.string().optional().describe("The start of the path; by default the contract's."),
    consumes: z.string().optional().describe("The Accept header; by default the contract's."),
    produces: z.string().optional().describe("The Content-Type header; by default the contract's."),
    requestValidationEnabled: z
      .boolean()
      .default(false)
      .describe('Checks each call against the contract first.'),
    ...TLS_CHOICE,
  })
  .meta({ tuning: ['lazyStartProducer', 'componentName'] });

type Options = z.output<typeof OPTIONS>;

export const restOpenApi = defineComponent({
  name: 'rest-openapi',
  summary: 'Calls an operation of an OpenAPI contract. Headers fill its parameters.',
  example: `- to: rest-openapi:https://pets.example.com/openapi.json#getPet`,
  path: 'operation',
  remote: true,
  lenient: true,
  options: OPTIONS,

  consumer() {
    throw new LoadError(
      'unsupported',
      'To serve a contract, write "- rest: {openApi: {specification: FILE}}".',
    );
  },

  async producer(written, endpoint) {
    refuseCamelOptions(endpoint);
    const [, location, id] = /^(?:([^#]*)#)?(.*)$/s.exec(written.operation ?? '') ?? [];
    const options = {
      ...written,
      specificationUri: location || written.specificationUri,
      operationId: id || written.operationId,
    };
    const { specificationUri, operationId, sslContextParameters } = options;
    if (!operationId)
      throw new LoadError(
        'missing-option',
        'rest-openapi needs an operationId, as in api.json#getPet.',
      );
    const config = await restConfiguration(endpoint);
    const schemas = options.requestValidationEnabled ? await Schemas.load(endpoint) : undefined;
    const tls = {
      sslContextParameters,
      useGlobalSslContextParameters: options.useGlobalSslContextParameters || undefined,
    };
    const client = (origin: string): Promise<HttpClient> => inheritedClient(endpoint, origin, tls);
    const url = parseUrl(specificationUri);
    if (!url) {
      const contract = readContract(ContractFile.load(endpoint, specificationUri, {}).root);
      const origin = hostOf(options.host ?? contract.origin, config)?.origin ?? '';
      return operationCall(contract, options, config, schemas, await client(origin), endpoint);
    }
    // Fetched for the first message, since loading routes uses no network.
    const call = await client(url.origin);
    let ready: Promise<Processor> | undefined;
    const prepare = async (): Promise<Processor> => {
      const fetched = new Exchange();
      await call(fetched, url, 'GET');
      const source = new SourceFile(specificationUri, toDocumentText(fetched.body, fetched) ?? '');
      await complete(fetched);
      const contract = readContract(new ContractFile(source).root);
      const located = { ...contract, origin: contract.origin ?? url.origin };
      return operationCall(located, options, config, schemas, call, endpoint);
    };
    return async (exchange) => {
      ready ??= prepare().catch((error: unknown) => {
        ready = undefined;
        throw error;
      });
      await (
        await ready
      )(exchange);
    };
  },
});

function operationCall(
  contract: Contract,
  options: Options,
  config: RestConfiguration,
  schemas: Schemas | undefined,
  call: HttpClient,
  { extraParameters }: EndpointContext,
): Processor {
  const { operationId = '' } = options;
  const operation = contract.operations.find(({ id }) => id === operationId);
  if (!operation) {
    const suggestion = didYouMean(
      operationId,
      contract.operations.flatMap(({ id }) => id ?? []),
    );
    throw new LoadError(
      'invalid-value',
      `The contract has no operation "${operationId}".${suggestion}`,
    );
  }
  const host = hostOf(options.host ?? contract.origin, config);
  if (!host)
    throw new LoadError(
      'missing-option',
      'The contract names no server, so this call needs a "host".',
    );
  const fixed = new Map(extraParameters);
  const inQuery = operation.parameters.filter(({ place }) => place === 'query');
  const types = [...operation.consumes.keys()];
  const contentType = options.produces ?? types.find((type) => type.includes('json')) ?? types[0];
  const send = restProducer(call, {
    method: operation.method,
    host,
    path:
      joinPaths(options.basePath ?? config.contextPath ?? contract.basePath).replace(/\/$/, '') +
      operation.path,
    query: [
      ...inQuery.map(({ name, required }) => [name, `{${name}${required ? '' : '?'}}`] as const),
      ...extraParameters.filter(([name]) => operation.parameters.every((one) => one.name !== name)),
    ],
    contentType,
    accept: options.consumes ?? (producedTypes(operation).join(', ') || undefined),
    bindsRequest: (config.bindingMode ?? 'off') !== 'off',
    bindsResponse: false,
  });
  const check = schemas && requestCheck(operation, schemas, valuesOf);
  return (exchange) => {
    const { headers } = exchange;
    for (const { name } of operation.parameters)
      if (fixed.has(name)) headers.set(name, fixed.get(name));
    if (contentType && !headers.has('Content-Type')) headers.set('Content-Type', contentType);
    const complaint = check?.(exchange);
    if (complaint === undefined) return send(exchange);
    throw new JavaException(
      'org.apache.camel.component.rest.openapi.RestOpenApiValidationException',
      complaint,
    );
  };
}

function valuesOf(exchange: Exchange, { name }: ContractParameter): string[] {
  return [parameterOf(exchange, name) ?? []].flat().map((value) => toText(value, exchange) ?? '');
}
