import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const formulaNesting = defineSetting({
  key: 'camelts.limits.formulaNesting',
  summary: 'How deep the calls and brackets of a formula may nest.',
  schema: z.int().min(1).max(200).default(64),
});

export const formulaTextSize = defineSetting({
  key: 'camelts.limits.formulaTextSize',
  summary: 'How many characters a formula may make of a text by padding, replacing or joining.',
  schema: z.int().min(1).default(10_000_000),
});

export const formulaListSize = defineSetting({
  key: 'camelts.limits.formulaListSize',
  summary: 'How many elements a list that a formula makes may have.',
  schema: z.int().min(1).default(1_000_000),
});
