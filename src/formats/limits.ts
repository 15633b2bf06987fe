import * as z from 'zod';
import { defineSetting } from '../core/definitions.js';
import { byteSize } from '../core/options.js';

const MB = 1024 * 1024;

export const csvRecord = defineSetting({
  key: 'camelts.limits.csvRecord',
  summary: 'The most characters in one CSV record, so that an unclosed quote cannot fill memory.',
  schema: byteSize()
    .min(1)
    .default(16 * MB),
});

export const documentNesting = defineSetting({
  key: 'camelts.limits.documentNesting',
  summary: 'How deep a message in the jacksonXml or yaml format may nest.',
  schema: z.int().min(1).max(1000).default(500),
});

export const expandedSize = defineSetting({
  key: 'camelts.limits.expandedSize',
  summary: 'The size that a zip, tar, gzip or deflated message may expand to.',
  schema: byteSize()
    .min(0)
    .default(1024 * MB),
});

export const archiveEntries = defineSetting({
  key: 'camelts.limits.archiveEntries',
  summary: 'The most entries in an archive or workbook that is read.',
  schema: z.int().min(1).default(100_000),
});

export const workbookSize = defineSetting({
  key: 'camelts.limits.workbookSize',
  summary: 'The size that a workbook may expand to. It is held in memory whole.',
  schema: byteSize()
    .min(0)
    .default(128 * MB),
});

export const workbookCells = defineSetting({
  key: 'camelts.limits.workbookCells',
  summary: 'The most cells in the rows of a workbook, counting the empty ones between values.',
  schema: z.int().min(1).default(10_000_000),
});

export const yamlSize = defineSetting({
  key: 'camelts.limits.yamlSize',
  summary:
    'The most characters in a message in the yaml format, and the most values that its aliases expand to.',
  schema: byteSize()
    .min(1)
    .default(3 * MB),
});
