import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const xmlNesting = defineSetting({
  key: 'camelts.limits.xmlNesting',
  summary: 'How deep the elements of an XML message may nest.',
  schema: z.int().min(1).max(2000).default(1000),
});

export const xmlEntityExpansion = defineSetting({
  key: 'camelts.limits.xmlEntityExpansion',
  summary: 'How many characters the entities that an XML message declares may expand to.',
  schema: z.int().min(0).default(1_000_000),
});
