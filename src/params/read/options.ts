import * as z from 'zod';
import { secret, unread } from '../../core/options.js';
import { LOG_OPTION } from '../names.js';

export const PARAMETER = z.object({
  name: z
    .string()
    .min(1)
    .describe('Where the value is kept: `a.b` nests, `rows[].id` fills a list.'),
  from: z
    .enum(['body', 'header', 'query', 'path'])
    .default('body')
    .describe('The part of the message that holds it.'),
  path: z.string().optional().describe('Where it is in that part; by default the name.'),
  where: z.string().optional().describe("Keeps the list elements that match: `kind == 'Fee'`."),
  type: z
    .enum(['text', 'integer', 'float', 'boolean', 'date', 'image', 'hash', 'object'])
    .default('text')
    .describe('What the value must be.'),
  required: z.boolean().default(false).describe('An absent or null value is refused.'),
  default: unread().optional().describe('Used when the value is absent.'),
  minLength: z.int().min(0).optional().describe('The fewest characters, or digits of a number.'),
  maxLength: z.int().min(0).optional().describe('The most characters, or digits of a number.'),
  min: z.string().optional().describe('The lowest number or earliest date.'),
  max: z.string().optional().describe('The highest number or latest date.'),
  regex: z.string().optional().describe('A pattern that the whole value must match.'),
  format: z.string().optional().describe("A date's SimpleDateFormat pattern; by default ISO 8601."),
  map: z
    .record(z.string(), z.string())
    .optional()
    .describe('Values to replace, before the type and rules are checked.'),
  algorithm: z
    .enum(['MD5', 'SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'])
    .optional()
    .describe("A hash's algorithm."),
  expression: z.string().optional().describe('What a hash covers: `${account}+${amount}`.'),
  salt: secret().optional().describe('Text that is appended before hashing.'),
  create: z.boolean().default(false).describe('Computes the hash.'),
  verify: z.boolean().default(false).describe('Compares the received hash with the computed one.'),
  log: LOG_OPTION,
  label: z.string().optional().describe('Free text for people.'),
});

export type ParameterOptions = z.output<typeof PARAMETER>;

export const READ_OPTIONS = z
  .object({
    params: z
      .array(PARAMETER)
      .describe('The parameters to read.')
      .meta({ aliases: ['param'] }),
    contentType: z.string().optional().describe("The body's media type, whatever its header says."),
    onInvalid: z
      .int()
      .min(400)
      .max(599)
      .default(400)
      .describe('The HTTP status for a broken rule; 502 suits a downstream response.'),
  })
  .meta({ shorthand: 'params' });
