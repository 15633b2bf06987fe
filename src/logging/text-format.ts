import { Chalk } from 'chalk';
import type { LogLevel } from '../core/log.js';
import type { ErrorRecord } from './errors.js';

interface LogRecord {
  readonly [field: string]: unknown;
  readonly level: LogLevel;
  readonly time: string;
  readonly msg: string;
  readonly routeId?: string;
  readonly logger?: string;
  readonly source?: string;
  readonly traceId?: string;
  readonly worker?: number;
  readonly error?: ErrorRecord;
}

const COLOURS = {
  trace: 'gray',
  debug: 'blue',
  info: 'green',
  warn: 'yellow',
  error: 'red',
} as const;
const IN_HEADING =
  /^(?:level|time|msg|routeId|logger|source|error|exchangeId|transactionId|traceId|spanId|worker)$/;
// Controls other than tab and line feed, line separators, and marks that reverse the text's direction.
const UNSAFE = /[^\P{Cc}\t\n]|[\u2028-\u202e\u2066-\u2069]/gu;
// Only a record starts at the margin, so no value can pass for one.
const CONTINUATION = '\n    | ';

/** Turns pino's line into text for people. */
export function textFormat(colour: boolean | undefined): (line: string) => string {
  const wanted = colour ?? (process.env.NO_COLOR ? false : undefined);
  const chalk = new Chalk(wanted === undefined ? {} : { level: wanted ? 1 : 0 });
  return (line) => {
    const record = JSON.parse(line) as LogRecord;
    const { level, time, msg, routeId, logger, source, error, traceId, worker } = record;
    const origin = [worker && `#${worker}`, logger ?? routeId, source, traceId]
      .filter(Boolean)
      .join(' ');
    const heading = [
      chalk.dim(clockTime(new Date(time))),
      chalk[COLOURS[level]](level.toUpperCase().padEnd(5)),
      ...(origin ? [chalk.cyan(harmless(`[${origin}]`))] : []),
      harmless(msg),
    ];
    const fields = Object.entries(record).filter(([name]) => !IN_HEADING.test(name));
    const details = [...(error ? errorLines(error, msg) : []), ...fields.flatMap(fieldLines)];
    return `${heading.join(' ')}${chalk.dim(details.map((text) => harmless(`\n${text}`)).join(''))}\n`;
  };
}

function harmless(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(UNSAFE, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replaceAll('\n', CONTINUATION);
}

function clockTime(time: Date): string {
  return `${time.toTimeString().slice(0, 8)}.${String(time.getMilliseconds()).padStart(3, '0')}`;
}

function errorLines(error: ErrorRecord, msg: string): string[] {
  const frames = ({ stack = [] }: ErrorRecord): string[] => stack.map((frame) => `  at ${frame}`);
  return [
    ...(msg.includes(error.message) ? [] : [`${error.type}: ${error.message}`]),
    ...frames(error),
    ...(error.causes ?? []).flatMap((cause) => [
      `Caused by ${cause.type}: ${cause.message}`,
      ...frames(cause),
    ]),
  ];
}

function fieldLines([name, value]: [string, unknown]): string[] {
  const show = (item: unknown): string => (typeof item === 'string' ? item : JSON.stringify(item));
  if (!Array.isArray(value)) return [`${name}: ${show(value)}`];
  return value.length === 0 ? [] : [`${name}:`, ...value.map((item) => `  ${show(item)}`)];
}
