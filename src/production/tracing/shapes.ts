import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { Log } from '../../core/log.js';
import { fileAndLine } from '../../core/source.js';
import type { RouteInfo, StepInfo } from '../../core/trail.js';
import { baseUri, schemeOf } from '../endpoint-names.js';

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** What a span says, before masking. It never holds a body, and no header of the user's. */
export interface Shape {
  readonly name: string;
  readonly kind: 'SERVER' | 'CLIENT' | 'PRODUCER' | 'CONSUMER' | 'INTERNAL';
  readonly attributes: Attributes;
  readonly outcome?: (exchange: Exchange, error: Error | undefined) => Attributes;
}

const BROKERS = /kafka|jms|amqp|activemq|rabbitmq|paho|nats/;
const HTTP = /http|^(rest|undertow|jetty|servlet)/;
const IN_PROCESS =
  /^(direct|direct-vm|seda|vm|stub|log|bean|class|mock|kamelet|ref|language|dataformat|controlbus|browse|timer|cron|quartz|scheduler|once)$/;

function ofEndpoint(uri: string, log: Log): Attributes {
  const scheme = schemeOf(uri);
  const base = baseUri(uri, log);
  return {
    component: `camel-${scheme}`,
    'camel.uri': base,
    ...(BROKERS.test(scheme) && {
      'messaging.system': scheme,
      'messaging.destination.name': base.slice(scheme.length + '://'.length),
    }),
  };
}

const statusOf = ({ headers }: Exchange): number | undefined =>
  Number(headers.get('CamelHttpResponseCode')) || undefined;

export function routeShape(route: RouteInfo, log: Log): (exchange: Exchange) => Shape {
  const scheme = schemeOf(route.endpoint);
  const attributes = { ...ofEndpoint(route.endpoint, log), 'camel.route.id': route.id };
  const kind = IN_PROCESS.test(scheme) && scheme !== 'kamelet' ? 'INTERNAL' : 'CONSUMER';
  const plain: Shape = { name: route.id, kind, attributes };
  if (!HTTP.test(scheme)) return () => plain;
  return ({ headers }) => {
    const method = String(headers.get('CamelHttpMethod'));
    const [path] = String(headers.get('CamelHttpUri')).split('?', 1);
    return {
      name: `${method} ${route.id}`,
      kind: 'SERVER',
      attributes: { ...attributes, 'http.request.method': method, 'url.path': path },
      outcome: (exchange, error) => ({
        'http.response.status_code': error ? undefined : statusOf(exchange),
      }),
    };
  };
}

export function endpointShape({ uri, scheme, dynamic, log }: EndpointContext): Shape {
  const outward = BROKERS.test(scheme) ? 'PRODUCER' : 'CLIENT';
  return {
    name: dynamic ? scheme : baseUri(uri, log),
    kind: IN_PROCESS.test(scheme) ? 'INTERNAL' : outward,
    attributes: ofEndpoint(uri, log),
    ...(HTTP.test(scheme) && {
      outcome: (exchange, error) => ({
        'http.response.status_code': error ? undefined : statusOf(exchange),
      }),
    }),
  };
}

export function stepShape({ id, route, at }: StepInfo): () => Shape {
  const attributes = { 'camel.route.id': route.id, 'camel.source': fileAndLine(at) };
  const shape: Shape = { name: id, kind: 'INTERNAL', attributes };
  return () => shape;
}
