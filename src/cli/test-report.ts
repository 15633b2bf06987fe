import { Chalk, type ChalkInstance } from 'chalk';
import { fileAndLine } from '../core/source.js';
import { counted } from '../core/words.js';
import type { Coverage } from '../testing/coverage.js';
import { type Failure } from '../testing/failure.js';
import type { JunitCase, JunitSuite } from '../testing/junit.js';
import type { TestResult } from '../testing/run-suite.js';
import type { Suite } from '../testing/suite.js';
import { headline, paletteFor, printable, withCodeFrame } from './diagnostics.js';

const MOST_RECORDS = 20;
const PLAIN = new Chalk({ level: 0 });

const indented = (text: string, width: number): string =>
  text.replace(/^(?=.)/gm, ' '.repeat(width));

/** Prints results as they come, and keeps them for the summary and for JUnit. */
export class TestReport {
  readonly suites: (JunitSuite & { cases: JunitCase[] })[] = [];
  private readonly chalk = paletteFor(process.stdout);
  private readonly shownDiagnostics = new Set<string>();

  constructor(private readonly showsLogs: boolean) {}

  count(outcome?: JunitCase['outcome']): number {
    const cases = this.suites.flatMap((suite) => suite.cases);
    return cases.filter((one) => (outcome ?? one.outcome) === one.outcome).length;
  }

  begin({ source, file, diagnostics, log }: Suite): void {
    const frames = (chalk: ChalkInstance): string =>
      diagnostics.map((one) => withCodeFrame(one, log, chalk)).join('\n');
    const [name, message] = [source.name, 'The test file is faulty.'];
    const fault = {
      name,
      outcome: 'error',
      milliseconds: 0,
      message,
      details: frames(PLAIN),
    } as const;
    this.suites.push({ name, cases: file ? [] : [fault] });
    this.print(this.chalk.bold(printable(name)));
    if (diagnostics.length > 0) this.print(frames(this.chalk));
  }

  add(result: TestResult): void {
    const { chalk } = this;
    const { name, outcome, milliseconds, failures, diagnostics, log } = result;
    const mark = {
      passed: chalk.green('ok  '),
      failed: chalk.red.bold('FAIL'),
      skipped: chalk.yellow('skip'),
    };
    this.print(`  ${mark[outcome]} ${printable(name)}`);
    // Every test of a file meets the same faults in its routes.
    const fresh = diagnostics.filter((one) => !this.shownDiagnostics.has(headline(one, log)));
    for (const one of fresh) this.shownDiagnostics.add(headline(one, log));
    const explanation = this.explain({ ...result, diagnostics: fresh }, chalk);
    if (explanation) this.print(`${indented(explanation, 7)}\n`);
    const message = failures[0]?.message ?? '';
    const details = this.explain(result, PLAIN);
    this.suites.at(-1)?.cases.push({ name, outcome, milliseconds, message, details });
  }

  end({ all }: Coverage, milliseconds: number): void {
    const { chalk } = this;
    const missed = all.filter(({ isReached }) => !isReached);
    if (missed.length > 0) this.print(`\n${chalk.bold('Steps that no test reached')}`);
    for (const { at, name } of missed)
      this.print(`  ${chalk.cyan(printable(fileAndLine(at)))} ${name}`);
    const [failed, skipped, faulty] = [
      this.count('failed'),
      this.count('skipped'),
      this.count('error'),
    ];
    const counts = [
      chalk.green(`${this.count('passed')} passed`),
      failed > 0 && chalk.red(`${failed} failed`),
      skipped > 0 && chalk.yellow(`${skipped} skipped`),
      faulty > 0 && chalk.red(counted(faulty, 'faulty test file')),
    ];
    const reach = `${all.length - missed.length} of ${counted(all.length, 'step')} reached`;
    this.print(
      `\n${counts.filter(Boolean).join(', ')}; ${reach}; ${(milliseconds / 1000).toFixed(1)} s.`,
    );
  }

  private explain(
    { failures, diagnostics, records, log }: TestResult,
    chalk: ChalkInstance,
  ): string {
    const shown = this.showsLogs
      ? records
      : failures.length > 0
        ? records.slice(-MOST_RECORDS)
        : [];
    const lines = shown.map(({ level, msg }) => `  ${level.padEnd(5)} ${printable(msg)}`);
    const title = shown.length < records.length ? 'The end of the log:' : 'The log:';
    return [
      ...failures.map((failure) => describe(failure, chalk)),
      ...diagnostics.map((one) => withCodeFrame(one, log, chalk)),
      ...(lines.length > 0 ? [chalk.dim([title, ...lines].join('\n'))] : []),
    ].join('\n');
  }

  private print(text: string): void {
    process.stdout.write(`${text}\n`);
  }
}

function describe({ at, message, details = [] }: Failure, chalk: ChalkInstance): string {
  const coloured = details
    .map(printable)
    .map((line) =>
      line.startsWith('-') ? chalk.green(line) : line.startsWith('+') ? chalk.red(line) : line,
    );
  const place = at ? `${chalk.cyan(printable(fileAndLine(at)))} ` : '';
  return [place + printable(message), ...coloured].join('\n');
}
