import * as z from 'zod';
import type { Context } from '../../../core/context.js';
import { nodeOf } from '../../../core/nodes.js';
import { AlreadyReported } from '../../../core/problems.js';
import { wasWritten } from '../../../core/source.js';
import { looseName } from '../../../core/suggest.js';

export const SERVERS = ['platform-http', 'servlet', 'jetty', 'undertow', 'netty-http'] as const;

export const BINDING_MODE = z.enum(['off', 'auto', 'json', 'xml', 'json_xml']);

/** What a verb takes from its `rest`, and that from `restConfiguration`. */
export const INHERITED = {
  bindingMode: BINDING_MODE.optional().describe(
    'Parses requests and writes replies; by default off.',
  ),
  skipBindingOnErrorCode: z
    .boolean()
    .optional()
    .describe('Leaves the body of a reply of 300 or more as it is; by default true.'),
  clientRequestValidation: z
    .boolean()
    .optional()
    .describe('Answers 400 to a request that does not fit its declaration.'),
  clientResponseValidation: z
    .boolean()
    .optional()
    .describe('Answers 500 instead of a reply that does not fit its declaration.'),
  enableCORS: z
    .boolean()
    .optional()
    .meta({ aliases: ['enableCors'] })
    .describe('Adds CORS headers, and answers preflight requests.'),
  enableNoContentResponse: z
    .boolean()
    .optional()
    .describe('Answers 204 instead of an empty JSON list.'),
};

const KEY_VALUES = z.array(z.object({ key: z.string(), value: z.string() })).optional();

export const keyValues = (summary: string): typeof KEY_VALUES => KEY_VALUES.describe(summary);

export const REST_CONFIGURATION = z
  .object({
    component: z.enum(SERVERS).optional().describe('The server; by default platform-http.'),
    apiComponent: z.enum(['openapi', 'swagger']).optional().describe('Both give OpenAPI 3.'),
    producerComponent: z
      .enum(['http', 'vertx-http', 'undertow', 'netty-http'])
      .optional()
      .describe('All name the same HTTP client.'),
    scheme: z.enum(['http', 'https']).optional().describe('By default http.'),
    host: z.string().optional().describe('The address to listen on, or for producers to call.'),
    port: z.int().min(0).max(65_535).optional().describe('Its port.'),
    contextPath: z.string().optional().describe('A prefix for every REST path.'),
    apiContextPath: z.string().optional().describe('The path of the OpenAPI document.'),
    apiContextRouteId: z.string().optional().describe('The id of the route that serves it.'),
    apiHost: z.string().optional().describe('The host that the document names.'),
    useXForwardHeaders: z
      .boolean()
      .optional()
      .describe("Takes the document's server from X-Forwarded-* headers."),
    apiVendorExtension: z.boolean().optional().describe('Adds x-camelContextId to operations.'),
    ...INHERITED,
    xmlDataFormat: z
      .enum(['jaxb', 'jacksonXml'])
      .optional()
      .describe('With jacksonXml, XML is bound to maps.'),
    jsonDataFormat: z
      .enum(['jackson', 'json-jackson', 'gson', 'jsonb', 'fastjson'])
      .optional()
      .describe('All bind JSON to maps and lists.'),
    componentProperty: keyValues("Options of the server's endpoints."),
    endpointProperty: keyValues('Likewise.'),
    consumerProperty: keyValues('Likewise.'),
    dataFormatProperty: keyValues(
      'Options of the formats that bind, such as prettyPrint or json.out.include.',
    ),
    apiProperty: keyValues('Fields of the OpenAPI document, such as api.title.'),
    corsHeaders: keyValues('CORS headers, in place of the defaults.'),
  })
  .meta({ tuning: ['inlineRoutes', 'hostNameResolver', 'bindingPackageScan'] });

export type RestConfiguration = z.output<typeof REST_CONFIGURATION>;

/** The `restConfiguration` elements of all files. */
export const declaredConfigurations = (context: Context): RestConfiguration[] =>
  context.local('rest configurations', () => []);

/** The `camel.rest.*` properties, overridden by the elements. */
export async function restConfiguration(context: Context): Promise<RestConfiguration> {
  const merged = { ...(await context.local('camel.rest', () => fromProperties(context))) };
  for (const declared of declaredConfigurations(context))
    Object.assign(
      merged,
      Object.fromEntries(Object.entries(declared).filter(([name]) => wasWritten(declared, name))),
    );
  return merged;
}

async function fromProperties(context: Context): Promise<RestConfiguration> {
  const names = Object.keys(REST_CONFIGURATION.shape);
  const written: Record<string, string | { key: string; value: string }[]> = {};
  for (const [property, value] of context.propertiesUnder('camel.rest.')) {
    const [, head = property, key] = /^([^.[]+)[.[](.+?)\]?$/.exec(property) ?? [];
    const loose = looseName(head).replace(/properties$/, 'property');
    const name = names.find((one) => looseName(one) === loose) ?? head;
    const earlier = written[name];
    written[name] =
      key === undefined ? value : [...(Array.isArray(earlier) ? earlier : []), { key, value }];
  }
  const read = await context.read(
    REST_CONFIGURATION,
    nodeOf(written, context.at, true),
    'camel.rest',
  );
  if (!read) throw new AlreadyReported();
  return read;
}
