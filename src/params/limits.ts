import * as z from 'zod';
import { defineSetting } from '../core/definitions.js';

export const regexInput = defineSetting({
  key: 'camelts.limits.regexInput',
  summary:
    "The most characters that a parameter's regex is tried on, and fewer for a large pattern; a longer value breaks the rule.",
  schema: z.int().min(1).default(1_000_000),
});
