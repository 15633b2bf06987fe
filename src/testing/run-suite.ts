import type { Log } from '../core/log.js';
import type { Diagnostic } from '../core/problems.js';
import type { Coverage } from './coverage.js';
import type { LogRecord } from './expectations.js';
import type { Failure } from './failure.js';
import type { Suite, TestRequest } from './suite.js';
import { TestRun } from './test-run.js';

export interface TestResult {
  readonly name: string;
  readonly outcome: 'passed' | 'failed' | 'skipped';
  readonly failures: readonly Failure[];
  /** The errors that kept its routes from loading. */
  readonly diagnostics: readonly Diagnostic[];
  readonly records: readonly LogRecord[];
  readonly milliseconds: number;
  /** Masks by the rules of its routes. */
  readonly log: Log;
}

/** Runs a file's tests one after another, since the clock is the whole process's. */
export async function* runSuite(
  { file, folder, log }: Suite,
  request: TestRequest,
  coverage: Coverage,
  nameFilter = '',
): AsyncGenerator<TestResult> {
  if (!file) return;
  for (const test of file.tests) {
    if (!test.name.toLowerCase().includes(nameFilter.toLowerCase())) continue;
    const began = performance.now();
    const run = test.skip ? undefined : new TestRun(test, file, folder, request, coverage);
    const failures = (await run?.run()) ?? [];
    yield {
      name: log.mask(test.name),
      outcome: !run ? 'skipped' : failures.length > 0 ? 'failed' : 'passed',
      failures,
      diagnostics: run?.diagnostics ?? [],
      records: run?.records ?? [],
      milliseconds: performance.now() - began,
      log: run?.log ?? log,
    };
  }
}
