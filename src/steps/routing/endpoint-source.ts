import type { Poller } from '../../core/consumer.js';
import type { RouteContext } from '../../core/context.js';
import type { EndpointModel, ExpressionModel } from '../../core/model.js';
import { type Expression, type Processor, withValue } from '../../core/processor.js';
import { computedEndpoint, isComputed, targetFrom, writtenUri } from './computed-endpoint.js';
import { resolver, type Rules } from './dynamic-target.js';

interface Roles {
  producer: Processor;
  poller: Poller;
}

/**
 * The producer or poller for each message, or undefined if there is none to use.
 * An endpoint that turns out to be fixed is compiled, and so checked in full, at load.
 */
export async function endpointSource<Role extends keyof Roles>(
  source: EndpointModel | ExpressionModel,
  role: Role,
  rules: Rules,
  route: RouteContext,
): Promise<Expression<Roles[Role] | undefined>> {
  const fixed = rules.ignoreInvalidEndpoint || rules.allowedSchemes ? undefined : fixedUri(source);
  if (fixed) {
    const endpoint = route[role](fixed) as Roles[Role];
    return () => endpoint;
  }
  const checked = rules.ignoreInvalidEndpoint ? undefined : role;
  const target = await (source.kind === 'endpoint'
    ? computedEndpoint(source, route, checked)
    : targetFrom(source, route, checked));
  const endpoints = route[role === 'poller' ? 'dynamicPollers' : 'dynamicProducers'](
    rules.cacheSize,
  );
  const resolve = resolver<Processor | Poller>(endpoints, rules, route);
  return withValue(target, (_, found) => resolve(found)) as Expression<Roles[Role] | undefined>;
}

function fixedUri(source: EndpointModel | ExpressionModel): EndpointModel | undefined {
  if (source.kind === 'endpoint') return isComputed(source) ? undefined : source;
  const { name, options, at, faulty } = source;
  const uri =
    name === 'constant' && !faulty ? String(options.expression).trim() : writtenUri(source);
  if (!uri || uri.startsWith('resource:')) return undefined;
  const endpoint = { kind: 'endpoint', uri, parameters: [], at, faulty: false } as const;
  return name === 'constant' || !isComputed(endpoint) ? endpoint : undefined;
}
