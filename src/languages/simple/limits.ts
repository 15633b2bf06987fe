import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const simpleNesting = defineSetting({
  key: 'camelts.limits.simpleNesting',
  summary: 'How deep the functions and conditions of a Simple expression may nest.',
  schema: z.int().min(1).max(500).default(64),
});

export const simpleGeneratedSize = defineSetting({
  key: 'camelts.limits.simpleGeneratedSize',
  summary: "How many items Simple's range(), or characters its pad(), may produce.",
  schema: z.int().min(1).default(10_000_000),
});
