import * as z from 'zod';
import { andThen } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import { expression } from '../../core/options.js';
import { type Processor, withValue } from '../../core/processor.js';
import { useLatest } from '../../support/aggregation/built-in.js';
import { dynamicOptions, ignoreInvalid, resolver } from './dynamic-target.js';
import { compileFanOut, copiesFor, FAN_OUT_TUNING, fanOutOptions } from './fan-out.js';
import { uriList, withSlashes } from './uri-list.js';

export const recipientList = defineStep({
  name: 'recipientList',
  summary: 'Sends a copy of the message to each endpoint that an expression names.',
  example: '- recipientList: {header: targets, allowedSchemes: "direct,log"}',
  options: z
    .object({
      expression: expression(),
      delimiter: z.string().default(',').describe('Stands between URIs; `false` for none.'),
      ignoreInvalidEndpoints: ignoreInvalid,
      ...dynamicOptions,
      ...fanOutOptions.shape,
    })
    .meta({ tuning: FAN_OUT_TUNING }),
  async compile(options, route) {
    const uris = await uriList(options.expression, options.delimiter, route);
    const resolve = resolver(route.dynamicProducers(options.cacheSize), options, route);
    const fanOut = await compileFanOut(options, route, useLatest);

    // Looked up again, since a long list may have pushed the producer out of the cache.
    const sender =
      (uri: string): Processor =>
      (copy) => {
        copy.properties.set('CamelRecipientListEndpoint', withSlashes(uri));
        return andThen(resolve({ uri }), (producer) => producer?.(copy));
      };

    return withValue(uris, async (exchange, named) => {
      // Nothing is sent unless every recipient can be used.
      const senders: Processor[] = [];
      for (const uri of named) if (await resolve({ uri })) senders.push(sender(uri));
      await fanOut(exchange, copiesFor(exchange, senders));
    });
  },
});
