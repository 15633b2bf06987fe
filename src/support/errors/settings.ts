import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';
import { duration } from '../../core/options.js';

export const retriesAtShutdown = defineSetting({
  key: 'camelts.limits.retriesAtShutdown',
  summary: 'How long redeliveries and saga actions go on being retried once shutdown has begun.',
  schema: duration().default(5000),
});

export const openSagas = defineSetting({
  key: 'camelts.limits.openSagas',
  summary: 'How many sagas may be under way at once.',
  schema: z.int().min(1).default(100_000),
});
