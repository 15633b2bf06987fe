import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../core/problems.js';
import type { TestRequest } from '../testing/suite.js';
import {
  loadExtras,
  type ProjectFlags,
  projectRequest,
  withProjectFlags,
} from './project-flags.js';

interface TestFlags extends ProjectFlags {
  readonly watch?: boolean;
  readonly junit?: string;
  readonly name?: string;
  readonly logs?: boolean;
}

const HELP = `
Example:
  camelts test routes/ --junit reports/routes.xml

A test file, such as hello.test.yaml beside the routes:
  tests:
    - name: greets by name
      send: GET /hello?name=Ada
      expect: {status: 200, body: Hello Ada}`;

export function addTest(program: Command): void {
  const command = withProjectFlags(program.command('test'))
    .description('Run the *.test.yaml files beside the routes')
    .option('--watch', 'run again on each save')
    .option('--junit <file>', 'also write a JUnit XML report')
    .option('--name <text>', 'run only the tests whose names contain this')
    .option('--logs', 'show the log of tests that pass too')
    .addHelpText('after', HELP)
    .action(test);
  for (const argument of command.registeredArguments)
    argument.description = 'test files, and folders to search (default: this folder)';
}

async function test(paths: string[], flags: TestFlags, command: Command): Promise<void> {
  const request: TestRequest = {
    ...projectRequest(paths, command),
    pluginFiles: loadExtras(flags).pluginFiles ?? [],
    mask: flags.mask !== false,
  };
  if (flags.watch) {
    const { ROUND, watchTests } = await import('../testing/watch.js');
    if (!process.env[ROUND]) await watchTests(request, flags.junit && path.resolve(flags.junit));
  }
  // A test's messages must not show up among real traces.
  process.env.OTEL_SDK_DISABLED = 'true';
  const passed = await runTests(request, flags);
  // The user's beans may have left timers or sockets behind.
  process.stdout.write('', () => process.exit(passed ? 0 : 1));
}

async function runTests(request: TestRequest, flags: TestFlags): Promise<boolean> {
  const { findTestFiles, readSuite } = await import('../testing/suite.js');
  const { runSuite } = await import('../testing/run-suite.js');
  const { Coverage } = await import('../testing/coverage.js');
  const { TestReport } = await import('./test-report.js');
  const files = findTestFiles(request);
  if (files.length === 0)
    throw new UserError('No *.test.yaml file was found. "camelts test --help" shows one.');
  const [report, coverage] = [new TestReport(flags.logs === true), new Coverage()];
  for (const file of files) {
    const suite = await readSuite(file, request);
    report.begin(suite);
    for await (const result of runSuite(suite, request, coverage, flags.name)) report.add(result);
  }
  if (report.count() === 0) throw new UserError(`No test has "${flags.name}" in its name.`);
  report.end(coverage, performance.now());
  if (flags.junit !== undefined) {
    const { junitReport } = await import('../testing/junit.js');
    fs.mkdirSync(path.dirname(flags.junit), { recursive: true });
    fs.writeFileSync(flags.junit, junitReport(report.suites));
  }
  return report.count('failed') + report.count('error') === 0;
}
