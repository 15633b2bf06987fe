import { Chalk, type ChalkInstance } from 'chalk';
import type { Log } from '../core/log.js';
import type { Diagnostic } from '../core/problems.js';
import { type PlainDiagnostic, plainDiagnostic } from '../project/plain-diagnostic.js';

const WIDEST_FRAME = 160;

export function paletteFor(stream: NodeJS.WriteStream): ChalkInstance {
  return new Chalk({ level: stream.isTTY && stream.hasColors() ? 1 : 0 });
}

/** `orders.yaml:14:11 error unknown-step: ...` */
export function headline(
  diagnostic: Diagnostic,
  log: Log,
  chalk: ChalkInstance = new Chalk({ level: 0 }),
): string {
  const { file, line, column, severity, code, message } = plainDiagnostic(diagnostic, log);
  const place = diagnostic.at.file.text === '' ? file : `${file}:${line}:${column}`;
  const label = severity === 'error' ? chalk.red.bold(severity) : chalk.yellow.bold(severity);
  return `${chalk.cyan(place)} ${label} ${chalk.dim(`${code}:`)} ${printable(message)}`;
}

/** The headline, then the source line with the fault marked. */
export function withCodeFrame(diagnostic: Diagnostic, log: Log, chalk: ChalkInstance): string {
  const { file, offset, length } = diagnostic.at;
  const head = headline(diagnostic, log, chalk);
  if (file.text === '') return head;
  const { line, column } = file.locate(offset);
  const source = file.lineText(line);
  const shown = printable(log.mask(source)).replaceAll('\t', ' ');
  // Masking changes lengths, so the marks follow the masked text before them.
  const start = Math.min(
    shown === source ? column - 1 : log.mask(source.slice(0, column - 1)).length,
    shown.length,
  );
  const from = shown.length > WIDEST_FRAME ? Math.max(0, start - WIDEST_FRAME / 2) : 0;
  const window = shown.slice(from, from + WIDEST_FRAME);
  const marks = '^'.repeat(Math.max(1, Math.min(length, window.length - (start - from))));
  const gutter = (label: string): string => chalk.dim(`${label.padStart(5)} |`);
  return `${head}\n${gutter(String(line))} ${window}\n${gutter('')} ${' '.repeat(start - from)}${chalk.red(marks)}`;
}

/** A workflow command, which GitHub shows beside the line in a pull request. */
export function githubAnnotation({
  file,
  line,
  column,
  severity,
  code,
  message,
}: PlainDiagnostic): string {
  const escape = (text: string, marks: RegExp): string =>
    text.replace(marks, (mark) => encodeURIComponent(mark));
  const name = escape(file, /[%\r\n:,]/g);
  return `::${severity} file=${name},line=${line},col=${column},title=${code}::${escape(message, /[%\r\n]/g)}`;
}

/** A file's content must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}

export function printLine(text: string): void {
  process.stdout.write(`${text}\n`);
}
