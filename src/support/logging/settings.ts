import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const logPayloads = defineSetting({
  key: 'camelts.logPayloads',
  summary: 'Writes PAYLOAD and PARAM records at info, rather than at debug.',
  schema: z.boolean().default(false),
});

export const loggedPayloadLength = defineSetting({
  key: 'camelts.limits.loggedPayload',
  summary: 'The most characters of a body that a trace or PAYLOAD record shows.',
  schema: z.int().min(1).default(65_536),
});

export const defaultLogLanguage = defineSetting({
  key: 'camel.main.logLanguage',
  summary: 'The language of the log steps that name none.',
  schema: z.string().default('simple'),
});
