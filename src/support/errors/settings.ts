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

export const parallelCompletions = defineSetting({
  key: 'camelts.limits.parallelCompletions',
  summary:
    'How many runs of one parallel onCompletion may be under way before messages wait for theirs.',
  schema: z.int().min(0).default(1000),
});
