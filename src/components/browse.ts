import * as z from 'zod';
import type { EndpointContext } from '../core/context.js';
import { defineComponent } from '../core/definitions.js';
import type { Processor } from '../core/processor.js';
import { toAll } from '../support/copies.js';

function listenersOf(name: string, endpoint: EndpointContext): Processor[] {
  const byName = endpoint.local('browse', () => new Map<string, Processor[]>());
  const listeners = byName.get(name) ?? [];
  if (!endpoint.dynamic) byName.set(name, listeners);
  return listeners;
}

export const browse = defineComponent({
  name: 'browse',
  summary:
    'Passes the message to the route that starts from the same name, if any; several each get a copy.',
  example: '- to: browse:orders',
  path: 'name',
  options: z
    .object({ name: z.string().min(1).describe('The name that senders and routes share.') })
    .meta({ tuning: ['browseLimit', 'lazyStartProducer'] }),

  consumer({ name }, endpoint) {
    listenersOf(name, endpoint).push((exchange) =>
      endpoint.info.stopped ? undefined : endpoint.enterRoute(exchange),
    );
    return { internal: true, start: () => undefined, stop: () => undefined };
  },

  producer({ name }, endpoint) {
    const listeners = listenersOf(name, endpoint);
    const publish = toAll(listeners);
    return (exchange) => (listeners.length === 1 ? listeners[0]?.(exchange) : publish(exchange));
  },
});
