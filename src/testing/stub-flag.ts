import type { Context, EndpointContext } from '../core/context.js';
import type { ComponentDefinition } from '../core/definitions.js';
import { standInsOf } from '../core/stand-ins.js';
import { addressOf, endpointMatcher } from './endpoint-pattern.js';

/** As in Camel's CLI, these go on working under `all` and `remote`. */
const KEPT = /^(stub|bean|class|direct|kamelet|log|platform-http|seda|vm)$/;

/** `run --stub`: the chosen endpoints become queues of the stub component, one for each address. */
export function stubEndpoints(load: Context, patterns: readonly string[]): void {
  const isAll = patterns.some((pattern) => /^(all|(component:)?\*)$/.test(pattern));
  const isRemote = patterns.includes('remote');
  const matchers = patterns
    .filter((pattern) => !/^(all|remote|(component:)?\*)$/.test(pattern))
    .map((pattern) => endpointMatcher(pattern.replace(/^component:/, '')));
  const isNamed = (uri: string): boolean => matchers.some((matches) => matches(uri));
  const standIns = standInsOf(load);
  standIns.covers = (uri) => isAll || isRemote || isNamed(uri);
  standIns.replace = (real, { uri }) => {
    if (real.name === 'stub') return real;
    if (isNamed(uri)) return asQueue(real);
    if (KEPT.test(real.name) || !(isAll || (isRemote && real.remote))) return real;
    // A REST operation is still served; only calls to one are stubbed.
    return real.name.startsWith('rest') ? { ...real, producer: queueProducer } : asQueue(real);
  };
}

const queueOf = ({ uri }: EndpointContext): string => `stub:${addressOf(uri)}`;

// The route's policies wrap the endpoint as it was written, and must not see each message twice.
const queueProducer: NonNullable<ComponentDefinition['producer']> = (_, endpoint) =>
  endpoint.without(() => true).producer(queueOf(endpoint));

function asQueue(real: ComponentDefinition): ComponentDefinition {
  return {
    ...real,
    producer: queueProducer,
    poller: (_, endpoint) => endpoint.poller(queueOf(endpoint)),
    consumer: (_, endpoint) => endpoint.consumer(queueOf(endpoint)),
  };
}
