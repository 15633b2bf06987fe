import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { exceptionClassOf } from '../../core/java/exceptions.js';
import { classNameOf } from '../../core/java/types.js';
import type { Log } from '../../core/log.js';
import { StreamBody } from '../../core/stream-body.js';
import { shownBody } from '../../support/logging/shown-body.js';
import { shownValues } from '../../support/logging/shown-values.js';
import { withShownParameters } from '../../support/params/shown.js';
import type { LogOptions } from './options.js';

const typeName = (value: unknown): string =>
  classNameOf(value)
    .replace(/^java\.lang\./, '')
    .replace('[B', 'byte[]');

const GENERIC_FILE = 'org.apache.camel.component.file.GenericFile';

/** The name of the consumed file that is the body; null if the body is something else. */
const fileNameOf = ({ body, headers }: Exchange): string | null =>
  body instanceof StreamBody ? toText(headers.get('CamelFileNameConsumed')) : null;

type Part = [label: string, text: string];

/** The failure that the options ask for, if the exchange has one. */
export function shownFailure(options: LogOptions, exchange: Exchange): Error | undefined {
  const { showAll, showException, showCaughtException } = options;
  if ((showAll || showException) && exchange.exception) return exchange.exception;
  const caught =
    (showAll || showCaughtException) && exchange.properties.get('CamelExceptionCaught');
  return caught instanceof Error ? caught : undefined;
}

/** `Exchange[BodyType: String, Body: hello]`. Each part is masked before any is cut or joined. */
export function formatExchange(options: LogOptions, log: Log, exchange: Exchange): string {
  const { plain, multiline, maxChars, style } = options;
  if (plain) return bodyText(options, log, exchange);
  const lines = partsOf(options, log, exchange).map(([label, text], index) => {
    if (style === 'Tab') return `\t${label}: ${text}`;
    if (style === 'Fixed') return `\t${label.padEnd(20)}${text}`;
    return `${multiline ? '  ' : index > 0 ? ', ' : ''}${label}: ${text}`;
  });
  const cut = (line: string): string =>
    maxChars > 0 && line.length > maxChars ? `${line.slice(0, maxChars)}...` : line;
  return `Exchange[${multiline ? `\n${lines.map(cut).join('\n')}\n` : cut(lines.join(''))}]`;
}

function partsOf(options: LogOptions, log: Log, exchange: Exchange): Part[] {
  const parts: Part[] = [];
  const add = (wanted: boolean, label: string, text: () => string): void => {
    if (wanted || options.showAll) parts.push([label, text()]);
  };
  const allProperties = options.showAll || options.showAllProperties;
  const properties = (): [string, unknown][] =>
    [...exchange.properties].filter(([name]) => allProperties || !name.startsWith('Camel'));

  add(options.showExchangeId, 'Id', () => exchange.id);
  add(options.showRouteGroup, 'RouteGroup', () => exchange.route?.group ?? 'null');
  add(options.showRouteId, 'RouteId', () => exchange.route?.id ?? 'null');
  add(options.showExchangePattern, 'ExchangePattern', () => exchange.pattern);
  add(options.showProperties || allProperties, 'Properties', () =>
    shownValues(log, exchange, properties()),
  );
  if (exchange.variables.size > 0)
    add(options.showVariables, 'Variables', () =>
      shownValues(log, exchange, withShownParameters(log, exchange).variables),
    );
  add(options.showHeaders, 'Headers', () => shownValues(log, exchange, exchange.headers));
  add(options.showBodyType, 'BodyType', () =>
    fileNameOf(exchange) === null ? typeName(exchange.body) : GENERIC_FILE,
  );
  add(options.showBody, 'Body', () => {
    const text = bodyText(options, log, exchange);
    return options.skipBodyLineSeparator ? text.replace(/\r?\n/g, '') : text;
  });

  const failure = shownFailure(options, exchange);
  if (!failure) return parts;
  const kind = failure === exchange.exception ? 'Exception' : 'CaughtException';
  parts.push(
    [`${kind}Type`, exceptionClassOf(failure)],
    [`${kind}Message`, log.mask(failure.message, exchange)],
  );
  return parts;
}

function bodyText(options: LogOptions, log: Log, exchange: Exchange): string {
  const { body } = exchange;
  if (body === null || body === undefined) return '[Body is null]';
  if (body instanceof StreamBody) {
    const file = fileNameOf(exchange);
    if (file !== null && !options.showFiles)
      return log.mask(`[Body is file based: GenericFile[${file}]]`, exchange);
    if (file === null && !options.showCachedStreams && !options.showStreams)
      return '[Body is instance of org.apache.camel.StreamCache]';
  }
  const limit = options.maxChars > 0 ? options.maxChars : Infinity;
  const { text, fullLength } = shownBody(log, exchange, limit);
  if (fullLength === undefined) return text;
  return `${text}... [Body clipped after ${text.length} chars, total length is ${fullLength}]`;
}
