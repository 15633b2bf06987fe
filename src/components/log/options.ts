import * as z from 'zod';
import { duration } from '../../core/options.js';
import { camelLevel } from '../../support/logging/levels.js';

const off = (words: string): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(false).describe(words);
const on = (words: string): z.ZodDefault<z.ZodBoolean> => z.boolean().default(true).describe(words);

export const LOG_OPTIONS = z
  .object({
    loggerName: z.string().min(1).describe('The name under which records are written.'),
    level: camelLevel().default('INFO').describe('The level of the records.'),
    marker: z.string().optional().describe('A label, written as the field `marker`.'),
    logMask: z
      .boolean()
      .optional()
      .describe('Always so, unless --no-mask is given. False gets a warning.'),
    sourceLocationLoggerName: off("Names the logger after the endpoint's file and line."),
    plain: off('Writes the body alone.'),
    groupSize: z.int().min(1).optional().describe('Writes only the rate, after so many messages.'),
    groupInterval: duration().min(1).optional().describe('Writes only the rate, this often.'),
    groupDelay: duration().min(0).default(0).describe('The wait before the first interval.'),
    groupActiveOnly: on('Skips an interval that had no messages.'),
    maxChars: z.int().default(10_000).describe('The longest line; 0 for no limit.'),
    multiline: off('Puts each part on a line of its own.'),
    style: z.enum(['Default', 'Tab', 'Fixed']).default('Default').describe('How labels are set.'),
    showAll: off('Shows every part.'),
    showExchangeId: off("Shows the exchange's id."),
    showRouteGroup: off("Shows the route's group."),
    showRouteId: off("Shows the route's id."),
    showExchangePattern: off('Shows InOnly or InOut.'),
    showProperties: off("Shows the route's own exchange properties."),
    showAllProperties: off("Shows Camel's exchange properties too."),
    showVariables: off('Shows the variables.'),
    showHeaders: off('Shows the headers.'),
    showBodyType: on("Shows the body's Java type."),
    showBody: on('Shows the body.'),
    skipBodyLineSeparator: on('Takes the line breaks out of the body.'),
    showFiles: off('Shows the content of a body that is a file, rather than its name.'),
    showCachedStreams: on('Shows the content of a streamed body.'),
    showStreams: off('Shows a streamed body, even with showCachedStreams off.'),
    showException: off("Shows the exchange's failure."),
    showCaughtException: off('Shows the failure that a handler caught.'),
    showStackTrace: off('Adds the causes and stack of a failure that is shown.'),
  })
  .meta({ tuning: ['lazyStartProducer', 'showFuture'] });

export type LogOptions = z.output<typeof LOG_OPTIONS>;
