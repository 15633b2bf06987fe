import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { nodeOf } from '../core/nodes.js';
import { LoadError } from '../core/problems.js';
import { parseUri, percentDecode } from '../core/uri.js';
import { mediaTypesOf } from '../support/http/media-types.js';
import { joinPaths } from '../support/http/paths.js';
import { BINDING_MODE, restConfiguration, SERVERS } from '../support/http/rest/configuration.js';
import { refuseCamelOptions, refuseExtraOptions } from '../support/http/undeclared.js';

export const rest = defineComponent({
  name: 'rest',
  summary: 'Serves or calls one REST operation.',
  example: `- from:
    uri: rest:get:/users/{id}
    steps:
      - to: rest:get:people/{id}?host=directory.example.com`,
  path: 'method:path:uriTemplate',
  remote: true,
  lenient: true,
  options: z
    .object({
      method: z
        .enum(['get', 'post', 'put', 'delete', 'patch', 'head', 'trace', 'options'])
        .describe('The HTTP method.'),
      path: z.string().default('/').describe('The path. Each {name} stands for a header.'),
      uriTemplate: z.string().optional().describe('The rest of the path.'),
      consumes: z.string().optional().describe('The media types that this side reads.'),
      produces: z.string().optional().describe('The media types that this side writes.'),
      description: z.string().optional().describe('For people.'),
      consumerComponentName: z.enum(SERVERS).optional().describe('The server to use.'),
      host: z.string().optional().describe('The server to call, such as https://example.com:8443.'),
      queryParameters: z
        .string()
        .optional()
        .describe(
          'The query of a call: a={name} takes a header, and b={name?} one that may be absent.',
        ),
      bindingMode: BINDING_MODE.optional().describe(
        'For calls: json writes maps and lists as JSON.',
      ),
      inType: z.string().optional().describe("The name of the request's type."),
      outType: z.string().optional().describe('With binding, any name here parses the response.'),
    })
    .meta({ tuning: ['lazyStartProducer', 'producerComponentName', 'bridgeErrorHandler'] }),

  async consumer(options, endpoint) {
    refuseExtraOptions(endpoint);
    const config = await restConfiguration(endpoint);
    const path = joinPaths(config.contextPath, options.path, options.uriTemplate);
    const named = options.consumerComponentName ?? config.component ?? 'platform-http';
    // As in Camel's CLI, the main server's port yields to this one unless it is set itself.
    const isOwnPort = config.port && endpoint.property('camel.server.port') === undefined;
    const server = named === 'platform-http' && isOwnPort ? 'netty-http' : named;
    const host = named === 'platform-http' ? endpoint.property('camel.server.host') : config.host;
    const authority = `${config.scheme ?? 'http'}://${host ?? '0.0.0.0'}${config.port ? `:${config.port}` : ''}`;
    const own = server === 'platform-http' || server === 'servlet' ? '' : authority;
    const extras = [config.componentProperty, config.endpointProperty, config.consumerProperty];
    const parameters = nodeOf(
      {
        ...Object.fromEntries(
          extras.flatMap((list) => list ?? []).map(({ key, value }) => [key, value]),
        ),
        httpMethodRestrict: options.method,
        consumes: typesAmong(options.consumes),
        produces: typesAmong(options.produces),
      },
      endpoint.at,
      true,
    );
    return endpoint.consumer({
      kind: 'endpoint',
      uri: `${server}:${own}${percentDecode(path)}`,
      parameters: parameters.kind === 'map' ? parameters.entries : [],
      at: endpoint.at,
      faulty: false,
    });
  },

  async producer(options, endpoint) {
    refuseCamelOptions(endpoint);
    const { hostOf, restProducer } = await import('../support/http/rest/producer.js');
    const { inheritedClient } = await import('../support/http/client/client.js');
    const config = await restConfiguration(endpoint);
    const host = hostOf(options.host, config);
    if (!host)
      throw new LoadError(
        'missing-option',
        'A rest call needs a "host", here or in restConfiguration.',
      );
    const mode = options.bindingMode ?? config.bindingMode ?? 'off';
    if (mode === 'xml')
      throw new LoadError('needs-java', 'JAXB binds XML to Java classes. Use marshal instead.');
    const listed = parseUri(`rest:?${options.queryParameters ?? ''}`)?.query ?? [];
    const sorted = endpoint.extraParameters.toSorted(([a], [b]) => +(a > b) - +(a < b));
    const slash = (options.uriTemplate ?? options.path).endsWith('/') ? '/' : '';
    return restProducer(await inheritedClient(endpoint, host.origin), {
      method: options.method,
      host,
      path: joinPaths(options.path, options.uriTemplate) + slash,
      query: [...listed.map(({ name, value }) => [name, value] as const), ...sorted],
      contentType: options.produces,
      accept: options.consumes,
      bindsRequest: mode !== 'off',
      bindsResponse: mode !== 'off' && options.outType !== undefined,
    });
  },
});

// Older files say `produces: json`, which names no media type to match.
function typesAmong(written: string | undefined): string | undefined {
  return (
    mediaTypesOf(written)
      .filter((type) => type.includes('/'))
      .join() || undefined
  );
}
