import * as z from 'zod';
import { defineSetting } from '../definitions.js';
import { duration } from '../options.js';
import { DEFAULT_JSON_DEPTH, JSON_DEPTH_KEY } from './json-parser.js';

export const jsonNesting = defineSetting({
  key: JSON_DEPTH_KEY,
  summary: 'How deep the arrays and objects of a message in the json format may nest.',
  schema: z.int().min(1).max(2000).default(DEFAULT_JSON_DEPTH),
});

export const scriptTime = defineSetting({
  key: 'camelts.limits.scriptTime',
  summary: 'How long one run of a Groovy script or JSONata query may take.',
  schema: duration().default(30_000),
});

export const yamlTokens = defineSetting({
  key: 'camelts.limits.yamlTokens',
  summary: 'How many words, marks and runs of space a YAML route file or message may have.',
  schema: z.int().min(1).default(1_200_000),
});

export const DEFAULT_EXPRESSION_DEPTH = 200;

export const expressionNesting = defineSetting({
  key: 'camelts.limits.expressionNesting',
  summary: 'How deep a Groovy script, a JSONPath, an XPath or a Velocity template may nest.',
  schema: z.int().min(1).max(400).default(DEFAULT_EXPRESSION_DEPTH),
});
