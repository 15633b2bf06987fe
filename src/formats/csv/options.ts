import * as z from 'zod';
import { commaList, flag, text } from '../../core/options.js';

/** Absent, it is as the `format` has it. */
const override = (description: string): z.ZodOptional<z.ZodBoolean> =>
  z.boolean().optional().describe(description);

export const csvOptions = z.object({
  format: z
    .enum([
      'DEFAULT',
      'EXCEL',
      'INFORMIX_UNLOAD',
      'INFORMIX_UNLOAD_CSV',
      'MONGODB_CSV',
      'MONGODB_TSV',
      'MYSQL',
      'ORACLE',
      'POSTGRESQL_CSV',
      'POSTGRESQL_TEXT',
      'RFC4180',
    ])
    .default('DEFAULT')
    .describe('The dialect that the other options start from.'),
  delimiter: text(
    'The character between values. Absent, a comma is written, and semicolons, tabs and bars are recognised too.',
  ),
  quote: text('The character around values; a double quote by default.'),
  quoteDisabled: flag(false, 'Quotes have no meaning.'),
  quoteMode: z
    .enum(['ALL', 'ALL_NON_NULL', 'MINIMAL', 'NON_NUMERIC', 'NONE'])
    .optional()
    .describe('Which values are written in quotes; by default those that need them.'),
  escape: text('The character that takes the meaning from the next one.'),
  escapeDisabled: flag(false, 'No character escapes.'),
  commentMarker: text('Lines that start with this character are skipped.'),
  commentMarkerDisabled: flag(false, 'No line is a comment.'),
  nullString: text('The text that stands for null.'),
  nullStringDisabled: flag(false, 'No text stands for null.'),
  recordSeparator: text('Written after each record; CRLF by default. Any line end is read.'),
  recordSeparatorDisabled: flag(false, 'Writes nothing after a record.'),
  header: commaList().optional().describe('The names of the columns, in their order.'),
  headerDisabled: flag(false, 'Sets `header` aside.'),
  skipHeaderRecord: flag(false, 'Skips the first record when reading, and writes no header.'),
  allowMissingColumnNames: override('Allows columns with no name in the header.'),
  ignoreHeaderCase: flag(
    false,
    'Names that differ only in letter case are one column, and maps are sorted by name.',
  ),
  ignoreEmptyLines: override('Skips lines that hold no value, as the DEFAULT format does.'),
  ignoreSurroundingSpaces: flag(false, 'Drops spaces around values, outside their quotes.'),
  trim: override('Drops spaces around values, inside their quotes too.'),
  trailingDelimiter: flag(false, 'Each record ends with a delimiter.'),
  lazyLoad: flag(false, 'Reads records as a split asks for them, in flat memory.'),
  useMaps: flag(false, 'Gives a map for each record, keyed by the header.'),
  useOrderedMaps: flag(false, 'The same as `useMaps`.'),
  captureHeaderRecord: flag(
    false,
    'Puts the names of the columns in the header `CamelCsvHeaderRecord`.',
  ),
  skipLines: z
    .int()
    .min(0)
    .optional()
    .describe('The lines above the table. Absent, a plain title above a header is skipped.'),
  decimalComma: flag(
    false,
    'Reads `1.234,56` as the text `1234.56`, and writes numbers with a comma.',
  ),
  escapeFormulas: flag(
    false,
    'Writes an apostrophe before text that a spreadsheet would run as a formula. Numbers such as -5 stay.',
  ),
});

export type CsvOptions = z.output<typeof csvOptions>;
