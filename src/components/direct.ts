import * as z from 'zod';
import { sleep } from '../core/awaitable.js';
import type { EndpointContext } from '../core/context.js';
import { defineComponent } from '../core/definitions.js';
import type { Exchange } from '../core/exchange.js';
import { JavaException } from '../core/java/exceptions.js';
import { duration } from '../core/options.js';
import { LoadError } from '../core/problems.js';
import { fileAndLine, wasWritten } from '../core/source.js';
import { didYouMean } from '../core/suggest.js';

const RETRY_MS = 20;

// One table a set of routes, so that work in flight during a reload ends on the old routes.
const routesOf = (endpoint: EndpointContext): Map<string, EndpointContext> =>
  endpoint.local('direct', () => new Map<string, EndpointContext>());

export const direct = defineComponent({
  name: 'direct',
  summary: 'Calls another route and waits for it.',
  example: `- from:
    uri: direct:greet
    steps:
      - setBody: {constant: Hello}`,
  path: 'name',
  options: z
    .object({
      name: z.string().min(1).describe('The name that caller and route share.'),
      block: z.boolean().default(true).describe('Waits for a stopped route to start.'),
      timeout: duration().default(30_000).describe('How long to wait for that.'),
      failIfNoConsumers: z
        .boolean()
        .default(true)
        .describe('Fails the message if no route takes it.'),
    })
    .meta({ tuning: ['synchronous', 'lazyStartProducer'] }),

  consumer({ name }, endpoint) {
    const routes = routesOf(endpoint);
    const earlier = routes.get(name);
    if (earlier)
      throw new LoadError(
        'duplicate',
        `The route at ${fileAndLine(earlier.at)} also starts from direct:${name}.`,
      );
    routes.set(name, endpoint);
    return { internal: true, start: () => undefined, stop: () => undefined };
  },

  producer(options, endpoint) {
    const { name, block, timeout, failIfNoConsumers } = options;
    const routes = routesOf(endpoint);
    const expectsAbsence = ['block', 'timeout', 'failIfNoConsumers'].some((option) =>
      wasWritten(options, option),
    );
    let target: EndpointContext | undefined;
    endpoint.afterCompile(() => {
      target = routes.get(name);
      if (target || expectsAbsence || endpoint.dynamic) return;
      throw new LoadError(
        'unresolved',
        `No route starts from direct:${name}.${didYouMean(name, routes.keys())}`,
      );
    });

    async function whenStarted(exchange: Exchange): Promise<void> {
      const { stopping } = endpoint.application;
      const deadline = Date.now() + (block ? timeout : 0);
      while (target?.info.stopped && Date.now() < deadline && !stopping.aborted)
        await sleep(RETRY_MS);
      if (target && !target.info.stopped) return target.enterRoute(exchange);
      if (!failIfNoConsumers) return undefined;
      const className = 'org.apache.camel.component.direct.DirectConsumerNotAvailableException';
      throw new JavaException(className, `No consumers available on endpoint: direct://${name}`);
    }

    return (exchange) =>
      target && !target.info.stopped ? target.enterRoute(exchange) : whenStarted(exchange);
  },
});
