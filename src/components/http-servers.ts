import * as z from 'zod';
import type { Consumer } from '../core/consumer.js';
import type { EndpointContext } from '../core/context.js';
import { type ComponentDefinition, defineComponent } from '../core/definitions.js';
import { commaList, duration } from '../core/options.js';
import { LoadError } from '../core/problems.js';
import type { Processor } from '../core/processor.js';
import { type ConsumerOptions, HttpConsumer } from '../support/http/consumer.js';
import {
  ADDRESS_PARTS,
  type EndpointAddress,
  parseAddress,
  urlOf,
} from '../support/http/listen-address.js';
import { joinPaths } from '../support/http/paths.js';
import { replyBare } from '../support/http/reply.js';
import { mainSite, type Site, siteAt } from '../support/http/site.js';
import { headerText } from '../support/http/wire-headers.js';
import { TLS_CHOICE } from '../support/tls/choice.js';
import { refuseExtraOptions } from '../support/http/undeclared.js';

const SERVING = {
  httpMethodRestrict: commaList().optional().describe('The methods to serve; by default all.'),
  matchOnUriPrefix: z.boolean().default(false).describe('Also serves longer paths.'),
  muteException: z.boolean().default(true).describe("Keeps a failure's text out of the reply."),
  traceEnabled: z
    .boolean()
    .default(false)
    .describe('Routes TRACE requests, which otherwise get 405.'),
  optionsEnabled: z
    .boolean()
    .default(false)
    .describe('Routes OPTIONS requests, which the server otherwise answers.'),
  consumes: z.string().optional().describe('The content types to take. Others get 415.'),
  produces: z.string().optional().describe('The content types of replies.'),
  fileNameExtWhitelist: z.string().optional().describe('The extensions of the uploads to keep.'),
  exchangePattern: z.enum(['InOnly', 'InOut']).optional().describe('By default InOut.'),
};

const ON_A_PORT = z.object({
  httpUri: z.string().optional().describe('Such as http://0.0.0.0:8081/orders.'),
  protocol: z.enum(['http', 'https']).optional().describe('The protocol, if the URI has none.'),
  ssl: z.boolean().default(false).describe('Uses TLS, as https does.'),
  sync: z.boolean().default(true).describe('Only true: every request has a reply.'),
  ...ADDRESS_PARTS,
  ...SERVING,
  ...TLS_CHOICE,
  bridgeEndpoint: z.boolean().optional().describe('For calls: passes on an incoming request.'),
  throwExceptionOnFailure: z
    .boolean()
    .optional()
    .describe('For calls: fails on a bad status; by default true.'),
  okStatusCodeRange: z
    .string()
    .optional()
    .describe('For calls: the good statuses; by default 200-299.'),
  connectTimeout: duration().optional().describe('For calls: how long connecting may take.'),
  requestTimeout: duration().optional().describe('For calls: how long the server may stay silent.'),
});

type Serving = z.output<z.ZodObject<typeof SERVING>> & { readonly path: string };
type OnAPort = z.output<typeof ON_A_PORT>;

const TUNING = [
  ...['bridgeErrorHandler', 'lazyStartProducer', 'disableStreamCache', 'useStreaming', 'chunked'],
  ...['async', 'synchronous', 'useContinuation', 'continuationTimeout', 'responseBufferSize'],
  ...['enableJmx', 'sendServerVersion', 'sendDateHeader', 'logException'],
  ...['enableMultipartFilter', 'attachmentMultipartBinding', 'keepAlive', 'tcpNoDelay', 'backlog'],
  ...['reuseAddress', 'reuseAddresses', 'bossCount', 'workerCount', 'usingExecutorService'],
  ...['chunkedMaxContentLength', 'maxChunkSize', 'receiveBufferSize', 'sendBufferSize'],
  ...[
    'nativeTransport',
    'producerPoolEnabled',
    'minThreads',
    'maxThreads',
    'servletName',
    'sendToAll',
    'disconnect',
  ],
];

/** These servers give the path after the endpoint's own, the URI without its query, and a form as it came. */
function serve(site: Site, options: Serving, endpoint: EndpointContext): Consumer {
  const own = joinPaths(site.prefix, options.path.replace(/\*$/, ''));
  const cut = own === '/' || own.includes('{') ? 0 : own.length;
  const prepare: ConsumerOptions['prepare'] = (exchange, { path }) => {
    exchange.headers.set('CamelHttpPath', path.slice(cut));
    for (const key of ['camelhttpuri', 'camelhttpurl'])
      exchange.headers.set(key, headerText(exchange, key)?.split('?')[0]);
  };
  const populateBodyWithForm = endpoint.scheme === 'undertow' || 'as sent';
  return new HttpConsumer(
    { ...site, guard: guardOf(site, options) },
    { ...options, requestTimeout: undefined, prepare, populateBodyWithForm },
    endpoint,
  );
}

function guardOf({ guard }: Site, options: Serving): Site['guard'] {
  if (options.httpMethodRestrict) return guard;
  const allowed = 'GET, HEAD, POST, PUT, DELETE, OPTIONS, PATCH';
  return (request, response, path) => {
    if (request.method === 'TRACE' && !options.traceEnabled)
      replyBare(response, 405, 'Allow', allowed);
    else if (request.method === 'OPTIONS' && !options.optionsEnabled)
      replyBare(response, 200, 'Allow', allowed);
    else return guard?.(request, response, path) ?? true;
    return false;
  };
}

function addressOf(options: OnAPort): EndpointAddress {
  if (!options.sync)
    throw new LoadError('unsupported', 'HTTP without replies is not supported.', {
      option: 'sync',
    });
  const address = parseAddress(options.httpUri, options);
  return { ...address, isSecure: address.isSecure || options.ssl || options.protocol === 'https' };
}

async function listen(options: OnAPort, endpoint: EndpointContext): Promise<Consumer> {
  refuseExtraOptions(endpoint);
  if (/^wss?:/i.test(options.httpUri ?? ''))
    throw new LoadError('unsupported', 'For WebSockets, use vertx-websocket.');
  const { host = '0.0.0.0', port, path, isSecure } = addressOf(options);
  const site = await siteAt(endpoint, host, port, isSecure ? options : undefined);
  return serve(site, { ...options, path }, endpoint);
}

async function call(options: OnAPort, endpoint: EndpointContext): Promise<Processor> {
  const { inheritedClient } = await import('../support/http/client/client.js');
  const { endpointUrl, urlProducer } = await import('../support/http/client/url-producer.js');
  const url = endpointUrl(urlOf(addressOf(options), 'http'), endpoint);
  const client = await inheritedClient(endpoint, url.origin, {
    ...options,
    responseTimeout: options.requestTimeout,
  });
  return urlProducer(client, url, options, endpoint);
}

function onAPort(name: string, calls: boolean): ComponentDefinition<typeof ON_A_PORT> {
  return defineComponent({
    name,
    summary: `Serves HTTP on a port of its own${calls ? ', or calls a server' : ''}.`,
    example: `- from:
    uri: ${name}:http://0.0.0.0:8081/ping
    steps:
      - setBody: {constant: pong}`,
    path: 'httpUri',
    remote: true,
    lenient: calls,
    options: ON_A_PORT.meta({ tuning: TUNING }),
    consumer: listen,
    ...(calls && { producer: call }),
  });
}

export const jetty = onAPort('jetty', false);
export const nettyHttp = onAPort('netty-http', true);
export const undertow = onAPort('undertow', true);

export const servlet = defineComponent({
  name: 'servlet',
  summary: "Serves HTTP requests on the application's own server, as platform-http does.",
  example: `- from:
    uri: servlet:/ping
    steps:
      - setBody: {constant: pong}`,
  path: 'contextPath',
  options: z
    .object({ contextPath: z.string().default('/').describe('The path to serve.'), ...SERVING })
    .meta({ tuning: TUNING }),
  async consumer(options, endpoint) {
    const site = await mainSite(endpoint);
    const mapping = ['context-path', 'contextPath']
      .map((name) => endpoint.property(`camel.servlet.mapping.${name}`))
      .find(Boolean);
    const prefix = joinPaths(site.prefix, mapping?.replace(/\*$/, ''));
    return serve({ ...site, prefix }, { ...options, path: options.contextPath }, endpoint);
  },
});
