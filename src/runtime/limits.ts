import * as z from 'zod';
import { defineSetting } from '../core/definitions.js';
import { yamlTokens } from '../core/java/limits.js';
import { byteSize } from '../core/options.js';
import type { TreeLimits } from '../dsl/yaml.js';

export const routeFileSize = defineSetting({
  key: 'camelts.limits.routeFileSize',
  summary: 'The size of one route file; 64 MB at most.',
  schema: byteSize().default(16 * 1024 * 1024),
});

export const routeFileElements = defineSetting({
  key: 'camelts.limits.routeFileElements',
  summary: 'How many elements and attributes an XML route file may have.',
  schema: z.int().min(1).default(300_000),
});

export const routeFileNesting = defineSetting({
  key: 'camelts.limits.routeFileNesting',
  summary: 'How deep the YAML or XML of a route file may nest.',
  schema: z.int().min(1).default(200),
});

export const aliasedNodes = defineSetting({
  key: 'camelts.limits.aliasedNodes',
  summary: 'How many nodes the aliases of one YAML document may add to it.',
  schema: z.int().min(0).default(100_000),
});

/** For YAML that is read with no settings at hand. */
export const defaultTreeLimits = (): TreeLimits => ({
  nesting: routeFileNesting.schema.parse(undefined),
  tokens: yamlTokens.schema.parse(undefined),
  aliasedNodes: aliasedNodes.schema.parse(undefined),
});

export const routeDepth = defineSetting({
  key: 'camelts.limits.routeDepth',
  summary: 'How deep routes may call each other.',
  schema: z.int().min(1).default(250),
});

export const messageMemory = defineSetting({
  key: 'camelts.limits.messageMemory',
  summary:
    'The memory that all large messages under way may take once they are read whole and parsed, as estimated from their text. Waiting messages count too.',
  schema: byteSize()
    .min(1)
    .default(384 * 1024 * 1024),
});

export const expressionSize = defineSetting({
  key: 'camelts.limits.expressionSize',
  summary: 'The size of one script or query. Constants and Simple templates may be longer.',
  schema: byteSize()
    .min(1)
    .default(1024 * 1024),
});
