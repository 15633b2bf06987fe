import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { endpoint } from '../../core/options.js';
import {
  pattern,
  variableReceive,
  variableSend,
  withPattern,
  withVariables,
} from './variable-transfer.js';

export const to = defineStep({
  name: 'to',
  summary: 'Sends the message to an endpoint.',
  example: '- to: log:audit',
  options: z
    .object({ uri: endpoint(), pattern, variableSend, variableReceive })
    .meta({ shorthand: 'uri' }),
  compile(options, route) {
    const call = withPattern(route.producer(options.uri), options.pattern);
    return withVariables(call, options, route.application);
  },
});
