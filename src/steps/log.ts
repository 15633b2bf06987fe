import * as z from 'zod';
import { defineStep } from '../core/definitions.js';
import { doNothing, withValue } from '../core/processor.js';
import { camelLevel, toLogLevel } from '../support/logging/levels.js';

export const log = defineStep({
  name: 'log',
  summary: 'Writes a line to the log, with secrets masked.',
  example: `- log: "Order \${header.id} has arrived"
- log: {message: "\${body}", loggingLevel: DEBUG, logName: audit}`,
  options: z
    .object({
      message: z.string().describe('What to write: a Simple template.'),
      loggingLevel: camelLevel().default('INFO').describe('The level of the record.'),
      logName: z.string().optional().describe("The logger's name; by default the route's id."),
      marker: z.string().optional().describe('A label, written as the field `marker`.'),
      logLanguage: z.string().optional().describe('The language of the message, if not Simple.'),
    })
    .meta({ shorthand: 'message' }),
  async compile({ message, loggingLevel, logName, marker, logLanguage }, route) {
    const language = logLanguage ?? route.property('camel.main.logLanguage') ?? 'simple';
    const model = await route.inline(language, { expression: message }, { option: 'message' });
    const text = route.text(model);
    const level = toLogLevel(loggingLevel);
    if (!level) return doNothing;
    const { log, at } = route;
    const name = logName ?? route.info.id;
    const fields = marker === undefined ? undefined : { marker };
    const write = withValue(text, (exchange, value) => {
      log.write(level, value ?? 'null', { exchange, at, name, fields });
    });
    return (exchange) => (log.isEnabled(level, name) ? write(exchange) : undefined);
  },
});
