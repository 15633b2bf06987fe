import * as z from 'zod';
import { defineSetting } from '../core/definitions.js';
import { byteSize } from '../core/options.js';

export interface PlaceholderLimits {
  nesting: number;
  size: number;
}

/** They hold until the settings are read, which may have placeholders themselves. */
export const FIRST_PLACEHOLDER_LIMITS: Readonly<PlaceholderLimits> = {
  nesting: 64,
  size: 16 * 1024 * 1024,
};

export const placeholderNesting = defineSetting({
  key: 'camelts.limits.placeholderNesting',
  summary: 'How deep placeholders may nest, or lead from one property to the next.',
  schema: z.int().min(1).max(500).default(FIRST_PLACEHOLDER_LIMITS.nesting),
});

export const placeholderSize = defineSetting({
  key: 'camelts.limits.placeholderSize',
  summary: 'The size that the placeholders of one value may expand to.',
  schema: byteSize().min(1).default(FIRST_PLACEHOLDER_LIMITS.size),
});
