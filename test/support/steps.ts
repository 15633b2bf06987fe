import * as z from 'zod';
import { toText } from '../../src/core/convert.js';
import { defineComponent } from '../../src/core/definitions.js';
import { Exchange } from '../../src/core/exchange.js';
import { startRoutes } from './routes.js';

/* Shorthands for routes as plain objects, and endpoints that a test can watch and hold. */

export const from = (uri, ...steps) => ({ from: { uri, steps } });
export const setBody = (simple) => ({ setBody: { simple } });
export const to = (uri) => ({ to: { uri } });
export const tell = (uri) => ({ to: { uri, pattern: 'InOnly' } });
export const when = (simple, ...steps) => ({ filter: { simple, steps } });
export const fail = (exceptionType = 'java.lang.IllegalStateException') => ({
  throwException: { exceptionType, message: 'refused' },
});
export const strategy = (name) =>
  `#class:org.apache.camel.processor.aggregate.${name}AggregationStrategy`;

/** `watch:name` notes each body in `seen`, with its name before it. `watch:hold` also waits for `release`. */
export async function startWatched(routes, { files, ...options } = {}) {
  const seen = [];
  const held = [];
  let isOpen = false;
  const watch = defineComponent({
    name: 'watch',
    summary: 'Notes messages.',
    path: 'name',
    options: z.object({ name: z.string() }),
    producer:
      ({ name }) =>
      (exchange) => {
        seen.push(`${name} ${toText(exchange.body, exchange)}`);
        if (name === 'hold' && !isOpen) return new Promise((resolve) => held.push(resolve));
      },
  });
  const plugins = [{ components: { watch: () => watch } }];
  const text = JSON.stringify(routes);
  const running = await startRoutes({ 'route.yaml': text, ...files }, { ...options, plugins });
  return {
    ...running,
    seen,
    reload: (next) => running.reload(JSON.stringify(next)),
    /** Lets the messages that are held, and all later ones, go on. */
    release() {
      isOpen = true;
      for (const resolve of held.splice(0)) resolve();
    },
    /** Sends one way, and notes `acknowledged` or `rolled back` when the message completes. */
    async deliver(uri, body) {
      const exchange = new Exchange();
      exchange.body = body;
      exchange.onComplete(({ exception }) => {
        seen.push(`${exception ? 'rolled back' : 'acknowledged'} ${body}`);
      });
      await running.application.send(uri, exchange);
      return exchange;
    },
  };
}
