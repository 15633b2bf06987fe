import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const rememberedFiles = defineSetting({
  key: 'camelts.limits.rememberedFiles',
  summary:
    'How many files an idempotent file endpoint remembers in memory; the oldest are forgotten.',
  schema: z.int().min(1).default(1_000_000),
});
