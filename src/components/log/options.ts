import * as z from 'zod';
import { duration, flag } from '../../core/options.js';
import { camelLevel } from '../../support/logging/levels.js';

export const LOG_OPTIONS = z
  .object({
    loggerName: z.string().min(1).describe('The name under which records are written.'),
    level: camelLevel().default('INFO').describe('The level of the records.'),
    marker: z.string().optional().describe('A label, written as the field `marker`.'),
    logMask: z
      .boolean()
      .optional()
      .describe('Always so, unless --no-mask is given. False gets a warning.'),
    sourceLocationLoggerName: flag(false, "Names the logger after the endpoint's file and line."),
    plain: flag(false, 'Writes the body alone.'),
    groupSize: z.int().min(1).optional().describe('Writes only the rate, after so many messages.'),
    groupInterval: duration().min(1).optional().describe('Writes only the rate, this often.'),
    groupDelay: duration().min(0).default(0).describe('The wait before the first interval.'),
    groupActiveOnly: flag(true, 'Skips an interval that had no messages.'),
    maxChars: z.int().default(10_000).describe('The longest line; 0 for no limit.'),
    multiline: flag(false, 'Puts each part on a line of its own.'),
    style: z.enum(['Default', 'Tab', 'Fixed']).default('Default').describe('How labels are set.'),
    showAll: flag(false, 'Shows every part.'),
    showExchangeId: flag(false, "Shows the exchange's id."),
    showRouteGroup: flag(false, "Shows the route's group."),
    showRouteId: flag(false, "Shows the route's id."),
    showExchangePattern: flag(false, 'Shows InOnly or InOut.'),
    showProperties: flag(false, "Shows the route's own exchange properties."),
    showAllProperties: flag(false, "Shows Camel's exchange properties too."),
    showVariables: flag(false, 'Shows the variables.'),
    showHeaders: flag(false, 'Shows the headers.'),
    showBodyType: flag(true, "Shows the body's Java type."),
    showBody: flag(true, 'Shows the body.'),
    skipBodyLineSeparator: flag(true, 'Takes the line breaks out of the body.'),
    showFiles: flag(false, 'Shows the content of a body that is a file, rather than its name.'),
    showCachedStreams: flag(true, 'Shows the content of a streamed body.'),
    showStreams: flag(false, 'Shows a streamed body, even with showCachedStreams off.'),
    showException: flag(false, "Shows the exchange's failure."),
    showCaughtException: flag(false, 'Shows the failure that a handler caught.'),
    showStackTrace: flag(false, 'Adds the causes and stack of a failure that is shown.'),
  })
  .meta({ tuning: ['lazyStartProducer', 'showFuture'] });

export type LogOptions = z.output<typeof LOG_OPTIONS>;
