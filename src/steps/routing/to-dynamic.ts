import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { endpoint } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { computedEndpoint, isComputed } from './computed-endpoint.js';
import {
  DYNAMIC_TUNING,
  dynamicOptions,
  ignoreInvalid,
  resolver,
  using,
} from './dynamic-target.js';
import {
  pattern,
  variableReceive,
  variableSend,
  withPattern,
  withVariables,
} from './variable-transfer.js';

export const toD = defineStep({
  name: 'toD',
  summary: 'Sends the message to an endpoint whose URI is computed from it.',
  example: '- toD: "log:orders.${header.region}"',
  options: z
    .object({
      uri: endpoint(),
      pattern,
      variableSend,
      variableReceive,
      ignoreInvalidEndpoint: ignoreInvalid,
      ...dynamicOptions,
    })
    .meta({ shorthand: 'uri', tuning: DYNAMIC_TUNING }),
  async compile(options, route) {
    const { application } = route;
    if (!isComputed(options.uri) && !options.ignoreInvalidEndpoint && !options.allowedSchemes)
      return withVariables(
        withPattern(route.producer(options.uri), options.pattern),
        options,
        application,
      );
    const checked = options.ignoreInvalidEndpoint ? undefined : 'producer';
    const target = await computedEndpoint(options.uri, route, checked);
    const resolve = resolver(route.dynamicProducers(options.cacheSize), options, route);
    // The URI is computed from the message, not from the variable that is sent.
    return withValue(target, (exchange, found) =>
      using(resolve, found, (producer) =>
        withVariables(withPattern(producer, options.pattern), options, application)(exchange),
      ),
    );
  },
});
