import * as z from 'zod';
import { endsWithin } from '../core/awaitable.js';
import type { EndpointContext } from '../core/context.js';
import { type ComponentDefinition, defineBeanType, defineComponent } from '../core/definitions.js';
import { Exchange } from '../core/exchange.js';
import { complete, type Processor } from '../core/processor.js';
import { createClient } from '../support/http/client/client.js';
import { CLIENT_OPTIONS, CLIENT_TUNING } from '../support/http/client/options.js';
import { endpointUrl, urlProducer } from '../support/http/client/url-producer.js';

const OPTIONS = z
  .object({
    httpUri: z.string().describe('The host, port and path. Unknown options become the query.'),
    ...CLIENT_OPTIONS,
  })
  .meta({ tuning: CLIENT_TUNING });

type Options = z.output<typeof OPTIONS>;

async function produce(options: Options, endpoint: EndpointContext): Promise<Processor> {
  const { httpUri } = options;
  const protocol = endpoint.scheme.startsWith('https') ? 'https' : 'http';
  const whole = /^https?:\/\//i.test(httpUri)
    ? httpUri
    : `${protocol}://${httpUri.replace(/^\/\//, '')}`;
  const url = endpointUrl(whole, endpoint);
  const login = url.user !== undefined && { authUsername: url.user, authPassword: url.password };
  const call = await createClient(endpoint, { ...options, ...login });
  return urlProducer(call, url, options, endpoint);
}

function httpComponent(name: string, summary: string): ComponentDefinition<typeof OPTIONS> {
  const warnIfOld = (endpoint: EndpointContext): void => {
    if (name.endsWith('4'))
      endpoint.warn('deprecated', `"${name}" is an older spelling of "${name.slice(0, -1)}".`);
  };
  return defineComponent({
    name,
    summary,
    example: `- to:
    uri: ${name}://api.example.com/rates
    parameters: {httpMethod: GET, currency: EUR}`,
    path: 'httpUri',
    remote: true,
    lenient: true,
    options: OPTIONS,

    producer(options, endpoint) {
      warnIfOld(endpoint);
      return produce(options, endpoint);
    },

    async poller(options, endpoint) {
      warnIfOld(endpoint);
      const get = await produce({ ...options, httpMethod: options.httpMethod ?? 'GET' }, endpoint);
      return (timeout, trigger) => poll(get, timeout, trigger);
    },
  });
}

async function poll(
  get: Processor,
  timeout: number,
  trigger: Exchange,
): Promise<Exchange | undefined> {
  const exchange = new Exchange(undefined, undefined, trigger.transaction);
  const polled = Promise.resolve(get(exchange)).then(() => exchange);
  if (timeout <= 0 || (await endsWithin(timeout, polled))) return polled;
  polled.then(complete, () => undefined);
  return undefined;
}

export const http = httpComponent('http', 'Calls an HTTP server.');
export const https = httpComponent('https', 'Calls an HTTP server over TLS.');
export const http4 = httpComponent('http4', 'The name of http in Camel 2.');
export const https4 = httpComponent('https4', 'The name of https in Camel 2.');

export const noopHostnameVerifier = defineBeanType({
  name: 'org.apache.hc.client5.http.ssl.NoopHostnameVerifier',
  summary: 'As x509HostnameVerifier: accepts a trusted certificate whatever host it names.',
  options: z.object({}),
  create: () => ({}),
});
