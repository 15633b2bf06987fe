import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const parallelism = defineSetting({
  key: 'camelts.limits.parallelism',
  summary:
    'How many parts of one message a parallel split, multicast or recipient list runs at once.',
  schema: z.int().min(1).default(20),
});

export const wireTaps = defineSetting({
  key: 'camelts.limits.wireTaps',
  summary: 'How many copies one wire tap may have under way before its callers wait.',
  schema: z.int().min(1).default(1000),
});
