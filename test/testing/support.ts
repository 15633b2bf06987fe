import { fileAndLine } from '../../src/core/source.js';
import { Coverage } from '../../src/testing/coverage.js';
import { runSuite } from '../../src/testing/run-suite.js';
import { findTestFiles, readSuite } from '../../src/testing/suite.js';
import { temporaryFolder } from '../support/routes.js';

/** One route from `from`, as YAML. */
export const route = (from, ...steps) => `- ${JSON.stringify({ from: { uri: from, steps } })}\n`;

/** Runs a test file in this process. `said` has, for each test, 'passed' or its failures as text. */
export async function runTests(routes, tests, files = {}) {
  const text = typeof tests === 'string' || Buffer.isBuffer(tests) ? tests : JSON.stringify(tests);
  const folder = temporaryFolder({ 'route.yaml': routes, 'route.test.yaml': text, ...files });
  const request = { folder, paths: [], pluginFiles: [], mask: true };
  const suite = await readSuite(findTestFiles(request)[0], request);
  const coverage = new Coverage();
  const said = [];
  for await (const { outcome, failures, diagnostics } of runSuite(suite, request, coverage)) {
    const lines = [...failures, ...diagnostics].flatMap((one) => [
      one.message,
      ...(one.details ?? []),
    ]);
    said.push(lines.join('\n') || outcome);
  }
  const faults = suite.diagnostics.map(
    ({ at, code, message }) => `${fileAndLine(at)} ${code} ${message}`,
  );
  return { said, faults, folder, coverage };
}

/** The verdict on one test. */
export async function verdict(routes, test, files) {
  const { said, faults } = await runTests(routes, { tests: [{ name: 'it', ...test }] }, files);
  return [...faults, ...said].join('\n');
}
