import * as z from 'zod';

const blank = z.enum(['keep', 'omit', 'empty', 'null']);

/** What becomes of a whole field or element whose value is absent, or empty. */
export type Blank = z.output<typeof blank>;

const OUTPUT = z.object({
  name: z.string().min(1).describe('The parameter.'),
  path: z.string().optional().describe('Where it goes; by default the name.'),
  to: z
    .enum(['body', 'header', 'query'])
    .default('body')
    .describe('The body, a header, or the query of the next HTTP call.'),
  format: z.string().optional().describe('The SimpleDateFormat pattern for a date.'),
  orderBy: z.string().optional().describe('Sorts a list by this field; `-field` is descending.'),
  ifNull: blank.optional().describe("As the step's option, for this parameter."),
  ifEmpty: blank.optional().describe("As the step's option, for this parameter."),
  label: z.string().optional().describe('Free text for people.'),
});

export type OutputOptions = z.output<typeof OUTPUT>;

export const WRITE_OPTIONS = z
  .object({
    template: z.string().optional().describe('The new body, with references such as `${amount}`.'),
    params: z
      .array(OUTPUT)
      .optional()
      .describe('Without a template, the fields of the body; with one, their options.')
      .meta({ aliases: ['param'] }),
    contentType: z
      .string()
      .optional()
      .describe('By default XML if the template starts with `<`, else JSON.'),
    ifNull: blank.default('keep').describe('What becomes of a field whose value is absent.'),
    ifEmpty: blank.default('keep').describe('What becomes of a field whose value is empty.'),
  })
  .meta({ shorthand: 'params' });

export type WriteOptions = z.output<typeof WRITE_OPTIONS>;
