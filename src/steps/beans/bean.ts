import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import {
  compileInvocation,
  resultAsBody,
  targetOf,
  targetOptions,
} from '../../support/beans/invoke.js';

export const bean = defineStep({
  name: 'bean',
  summary: 'Calls a method of a bean. What it returns becomes the body.',
  example: `- bean:
    beanType: java.util.UUID
    method: randomUUID`,
  options: z.object(targetOptions).meta({ shorthand: 'ref', tuning: ['cache'] }),
  compile: async (options, route) =>
    resultAsBody(await compileInvocation(await targetOf(options, route), options, route)),
});
