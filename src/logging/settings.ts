import * as z from 'zod';
import { defineSetting } from '../core/definitions.js';

export const maskKeys = defineSetting({
  key: 'camelts.mask.keys',
  summary: 'More keys whose values the log hides, separated by commas.',
  schema: z.string().default(''),
});

export const extraMaskKeys = defineSetting({
  key: 'camelts.mask.extraKeys',
  summary: 'The keys given with --mask, which add to camelts.mask.keys.',
  schema: z.string().default(''),
});

export const tracing = defineSetting({
  key: 'camel.main.tracing',
  summary: 'Logs the message before each step.',
  schema: z.boolean().default(false),
});

export const traceEnabled = defineSetting({
  key: 'camel.trace.enabled',
  summary: 'The same as camel.main.tracing.',
  schema: z.boolean().default(false),
});

export const tracingPattern = defineSetting({
  key: 'camel.main.tracingPattern',
  summary: 'The ids of the routes or steps to trace, separated by commas; * stands for any text.',
  schema: z.string().default('*'),
});
