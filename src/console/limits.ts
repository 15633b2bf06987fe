import * as z from 'zod';
import { defineSetting } from '../core/definitions.js';
import { byteSize } from '../core/options.js';

export const historyLength = defineSetting({
  key: 'camelts.limits.consoleMessages',
  summary: 'How many recent messages the console keeps.',
  schema: z.int().min(1).default(100),
});

export const historySize = defineSetting({
  key: 'camelts.limits.consoleMemory',
  summary: "The size of the console's history. One message may take a quarter of it.",
  schema: byteSize().default(64 * 1024 * 1024),
});

export const stepsKept = defineSetting({
  key: 'camelts.limits.consoleSteps',
  summary: 'How many steps of one message the console keeps. Later ones are only counted.',
  schema: z.int().min(1).default(200),
});

export const shownLength = defineSetting({
  key: 'camelts.limits.consoleShownBody',
  summary: 'The most characters of a body or header that the console shows.',
  schema: z.int().min(1).default(16_384),
});

export const keptSize = defineSetting({
  key: 'camelts.limits.consoleKeptBody',
  summary: 'The size of a body that the console sends, replays or tries an expression on.',
  schema: byteSize().default(1024 * 1024),
});
