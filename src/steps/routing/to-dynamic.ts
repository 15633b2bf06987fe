import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { endpoint } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { DYNAMIC_TUNING, dynamicOptions, ignoreInvalid } from './dynamic-target.js';
import { endpointSource } from './endpoint-source.js';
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
    const source = await endpointSource(options.uri, 'producer', options, route);
    // The URI is computed from the message, before a variable takes the place of its body.
    return withValue(
      source,
      (exchange, producer) =>
        producer &&
        withVariables(withPattern(producer, options.pattern), options, route.application)(exchange),
    );
  },
});
