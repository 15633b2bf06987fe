import * as z from 'zod';
import { andThen, attempt } from '../core/awaitable.js';
import type { RouteContext } from '../core/context.js';
import { defineStep } from '../core/definitions.js';
import { claimBytes } from '../core/message-memory.js';
import { doNothing, type Expression, withValue } from '../core/processor.js';
import { camelLevel, toLogLevel } from '../support/logging/levels.js';
import { MASK } from '../support/logging/masks.js';
import { defaultLogLanguage } from '../support/logging/settings.js';
import { withShownParameters } from '../support/params/shown.js';

/** As text, masked, as JSON and as bytes. */
const COPIES_OF_A_RECORD = 5;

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
    const language = logLanguage ?? route.setting(defaultLogLanguage);
    const text = await compileMessage(message, language, route);
    const level = toLogLevel(loggingLevel);
    if (!level) return doNothing;
    const { log, at } = route;
    const name = logName ?? route.info.id;
    const fields = marker === undefined ? undefined : { marker };
    const write = withValue(text, (exchange, value) => {
      if (value) claimBytes(exchange, value.length, COPIES_OF_A_RECORD);
      log.write(level, value ?? 'null', { exchange, at, name, fields });
    });
    return (exchange) => (log.isEnabled(level, name) ? write(exchange) : undefined);
  },
});

/** The message sees the mask in place of each parameter that is not `visible`. */
async function compileMessage(
  message: string,
  language: string,
  route: RouteContext,
): Promise<Expression<string | null>> {
  const compile = async (expression: string): Promise<Expression<string | null>> =>
    route.text(await route.inline(language, { expression }, { option: 'message' }));
  const text = await compile(message);
  const isSimple = language === 'simple';
  const mayBeAny = !isSimple || /variables\b(?![.[:])|^resource:/.test(message);
  if (!mayBeAny && !message.includes('variable')) return text;
  const isWanted = (name: string): boolean => mayBeAny || message.includes(name);
  // What computes with a hidden value, as a date function does, cannot work on the mask.
  const withoutVariables = isSimple ? await compile(blankVariables(message)) : () => MASK;
  return (exchange) => {
    const shown = withShownParameters(route.log, exchange, isWanted);
    if (shown === exchange) return text(exchange);
    return attempt(
      () => text(shown),
      () => andThen(text(exchange), () => withoutVariables(exchange)),
    );
  };
}

/** Replaces each `${…}` that names a variable, at any depth within it. */
function blankVariables(message: string): string {
  let result = '';
  let start = 0;
  let depth = 0;
  for (const { 0: mark, index } of message.matchAll(/\$\{|\}/g)) {
    if (mark === '}' ? depth === 0 || --depth > 0 : depth++ > 0) continue;
    const end = mark === '}' ? index + 1 : index;
    const piece = message.slice(start, end);
    result += mark === '}' && piece.includes('variable') ? MASK : piece;
    start = end;
  }
  return result + message.slice(start);
}
