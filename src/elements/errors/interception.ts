import { andThen } from '../../core/awaitable.js';
import type { RouteContext, RoutePolicy } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { doNothing, type Predicate, type Processor, withValue } from '../../core/processor.js';
import { normalUri, uriMatcher } from './uri-pattern.js';
import type { InterceptFromOptions, InterceptOptions, InterceptSendOptions } from './intercepts.js';

interface Detour {
  readonly applies: Predicate;
  readonly run: Processor;
}

/** Finds the policies that an intercept's own steps must be free of. */
type IsOwn = (policy: RoutePolicy) => boolean;

function compileDetour({ onWhen, steps }: InterceptOptions, route: RouteContext): Detour {
  return { applies: onWhen ? route.predicate(onWhen) : () => true, run: route.pipeline(steps) };
}

/** Takes the detour if it applies, and then goes on with `after`; else with `otherwise`. */
function intercepting(
  detour: Detour,
  properties: Readonly<Record<string, string | undefined>>,
  after: Processor,
  otherwise = after,
): Processor {
  const entries = Object.entries(properties).filter(([, value]) => value !== undefined);
  const decide = withValue(detour.applies, (exchange, applies) =>
    applies ? thenUnlessStopped(exchange, detour.run, after) : otherwise(exchange),
  );
  return (exchange) => {
    exchange.properties.setAll(entries);
    return decide(exchange);
  };
}

function thenUnlessStopped(
  exchange: Exchange,
  first: Processor,
  second: Processor,
): ReturnType<Processor> {
  return andThen(first(exchange), () => (exchange.stopped ? undefined : second(exchange)));
}

function placeProperties({ info, step }: RouteContext): Record<string, string | undefined> {
  return {
    CamelInterceptedRouteId: info.id,
    CamelInterceptedRouteEndpointUri: normalUri(info.endpoint),
    CamelInterceptedNodeId: step?.id,
  };
}

export function interceptSteps(options: InterceptOptions, isOwn: IsOwn): RoutePolicy {
  let detour: Detour | undefined;
  return {
    order: 5,
    watchesOwnSteps: true,
    wrapStep(processor, step, route) {
      if (step.name === 'doTry') return processor;
      detour ??= compileDetour(options, route.without(isOwn));
      return intercepting(detour, placeProperties(route), processor);
    },
  };
}

/** `uri` is that of the route's `from`. */
export function interceptEntry(
  options: InterceptFromOptions,
  uri: string,
  isOwn: IsOwn,
): RoutePolicy {
  const matches = uriMatcher(options.uri ?? '*');
  return {
    order: 5,
    wrapRoute(processor, route) {
      const detour = compileDetour(options, route.without(isOwn));
      if (!matches(uri)) return processor;
      const intercepted = intercepting(detour, placeProperties(route), processor);
      return (exchange) => {
        // As in Camel, it is where the message came in, also in a route that another has called.
        const { fromRoute = route.info } = exchange;
        exchange.properties.set(
          'CamelInterceptedEndpoint',
          fromRoute.id === route.info.id ? uri : normalUri(fromRoute.endpoint),
        );
        return intercepted(exchange);
      };
    },
  };
}

export function interceptSends(options: InterceptSendOptions, isOwn: IsOwn): RoutePolicy {
  const matches = uriMatcher(options.uri);
  // A send may compile before the route has been wrapped, but none runs until then.
  let detour: Detour = { applies: () => false, run: doNothing };
  let receipt = doNothing;
  const lateDetour: Detour = {
    applies: (exchange) => detour.applies(exchange),
    run: (exchange) => detour.run(exchange),
  };
  return {
    order: 5,
    wrapRoute(processor, route) {
      const free = route.without(isOwn);
      detour = compileDetour(options, free);
      if (options.afterUri) receipt = free.producer(options.afterUri);
      return processor;
    },
    wrapProducer(send, endpoint) {
      if (!matches(endpoint.uri)) return send;
      const properties = {
        ...placeProperties(endpoint),
        CamelInterceptedEndpoint: normalUri(endpoint.uri),
      };
      const after: Processor = options.skipSendToOriginalEndpoint
        ? doNothing
        : (exchange) => thenUnlessStopped(exchange, send, receipt);
      return intercepting(lateDetour, properties, after, send);
    },
  };
}
