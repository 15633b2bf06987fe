import * as z from 'zod';
import type { EndpointContext } from '../core/context.js';
import { defineComponent } from '../core/definitions.js';
import type { Exchange } from '../core/exchange.js';
import { toException } from '../core/java/exceptions.js';
import { duration } from '../core/options.js';
import type { Expression } from '../core/processor.js';
import { bridge, consumerExchange } from '../support/polling/exchanges.js';
import { consumerOptions } from '../support/polling/options.js';
import { backgroundConsumer, sleepUntil } from '../support/polling/schedule.js';

const RESOURCE = /^(?:resource:)?((?:file|classpath):.*)$/s;

const values = (prefix: string): z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodString>> =>
  z
    .record(z.string(), z.string())
    .optional()
    .describe(`A map, or ${prefix}.NAME options. Values are written as the body is.`)
    .meta({ aliases: [prefix] });

export const once = defineComponent({
  name: 'once',
  summary: 'Starts one message, with a given body and headers.',
  example: `- from:
    uri: once:start?body=Hello&header.count=3
    steps:
      - log: \${body} \${header.count}`,
  path: 'name',
  options: z.object({
    name: z.string().min(1).describe('A name of your choice.'),
    body: z
      .string()
      .optional()
      .describe('Text, a file (file:order.json) or an expression (language:simple:...).'),
    headers: values('header'),
    variables: values('variable'),
    exchangeProperties: values('exchangeProperty'),
    delay: duration().default(1000).describe('The wait before the message.'),
    languages: z.boolean().default(true).describe('If false, language: is ordinary text.'),
    ...consumerOptions,
  }),

  async consumer(options, endpoint) {
    const settings: [Expression, (exchange: Exchange, value: unknown) => void][] = [];
    const compile = (text: string, option: string): Promise<Expression> =>
      compileValue(text, option, options.languages, endpoint);
    for (const option of ['variables', 'exchangeProperties', 'headers'] as const) {
      const part = option === 'exchangeProperties' ? 'properties' : option;
      for (const [name, text] of Object.entries(options[option] ?? {}))
        settings.push([await compile(text, option), (to, value) => to[part].set(name, value)]);
    }
    if (options.body !== undefined)
      settings.push([await compile(options.body, 'body'), (to, value) => (to.body = value)]);

    return backgroundConsumer({
      async run(intake, signal) {
        await sleepUntil(Date.now() + Math.max(options.delay, 1), signal);
        if (signal.aborted) return;
        const exchange = consumerExchange(options);
        exchange.route = intake.route;
        try {
          for (const [value, set] of settings) set(exchange, await value(exchange));
        } catch (error) {
          return bridge(options, intake, toException(error));
        }
        return intake.dispatch(exchange);
      },
    });
  },
});

async function compileValue(
  written: string,
  option: string,
  languages: boolean,
  endpoint: EndpointContext,
): Promise<Expression> {
  const [, language, source = written] =
    (languages ? /^language:([\w-]+):(.*)$/s.exec(written) : null) ?? [];
  const location = RESOURCE.exec(source)?.[1];
  const text = location === undefined ? source : endpoint.resource(location, { option }).text;
  if (language !== undefined)
    return endpoint.expression(await endpoint.inline(language, { expression: text }, { option }));
  const value = typed(text);
  return () => value;
}

function typed(text: string): unknown {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  if (!/^-?\d{1,18}$/.test(text)) return text;
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}
