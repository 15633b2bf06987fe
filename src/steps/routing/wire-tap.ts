import * as z from 'zod';
import { andThen, ensure } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import { endpoint } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { detachedCopy } from '../../support/copies.js';
import { WaitingMemory } from '../../support/waiting/memory.js';
import { DYNAMIC_TUNING, dynamicOptions, ignoreInvalid } from './dynamic-target.js';
import { endpointSource } from './endpoint-source.js';
import { wireTaps } from './limits.js';
import { compilePrepare, onPrepare } from '../../support/bean-calls.js';
import { variableReceive, variableSend, withVariables } from './variable-transfer.js';

export const wireTap = defineStep({
  name: 'wireTap',
  summary: 'Sends a copy of the message to an endpoint, and goes on without waiting.',
  example: '- wireTap: log:audit',
  options: z
    .object({
      uri: endpoint(),
      copy: z.boolean().default(true).describe('If false, the tap shares headers and properties.'),
      dynamicUri: z.boolean().default(true).describe('Evaluates Simple expressions in the URI.'),
      onPrepare,
      variableSend,
      variableReceive,
      ignoreInvalidEndpoint: ignoreInvalid,
      ...dynamicOptions,
    })
    .meta({
      shorthand: 'uri',
      tuning: [...DYNAMIC_TUNING, 'executorService', 'executorServiceRef'],
    }),
  async compile(options, route) {
    const { application } = route;
    const send = options.dynamicUri
      ? withValue(
          await endpointSource(options.uri, 'producer', options, route),
          (tap, producer) => producer && withVariables(producer, options, application)(tap),
        )
      : withVariables(route.producer(options.uri), options, application);
    const prepare = await compilePrepare(options.onPrepare, route);
    const limit = route.setting(wireTaps);
    const memory = WaitingMemory.of(route);
    let underWay = 0;

    return (exchange) => {
      const tap = detachedCopy(exchange);
      tap.pattern = 'InOnly';
      if (!options.copy) [tap.headers, tap.properties] = [exchange.headers, exchange.properties];
      const run = async (): Promise<void> => {
        await andThen(prepare?.(tap), () => new Promise(setImmediate));
        await send(tap);
      };
      const isBehind = ++underWay > limit || (underWay > 1 && memory.isFull);
      memory.hold(tap);
      const done = ensure(
        () => route.runDetached(tap, run),
        () => underWay--,
      );
      // Past a limit the caller waits for its own tap, which slows down whatever feeds it.
      return isBehind ? done : undefined;
    };
  },
});
