import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runCli, spawnCli } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/routes.js';

const greeting = (word) => `- from:
    uri: direct:greet
    steps:
      - setBody: {constant: ${word}}
- from:
    uri: direct:other
    steps:
      - log: other
`;
const FILES = {
  'greet.yaml': greeting('Hello'),
  'greet.test.yaml': `tests:
  - {name: says <hello>, send: direct:greet, expect: {body: Hello}}
  - {name: says hi, send: direct:greet, expect: {body: Hi}}
  - {name: later, skip: true, expect: {}}
`,
};

test('every example has a test, and all of them pass', async () => {
  const examples = path.join(ROOT, 'routes-examples');
  const listing = () => fs.readdirSync(examples, { recursive: true }).sort();
  const before = listing();
  const { code, stdout } = await runCli(['test'], { cwd: examples });
  expect(stdout).not.toContain('FAIL');
  expect(code).toBe(0);
  for (const entry of fs.readdirSync(examples, { withFileTypes: true }))
    if (entry.isDirectory())
      expect(stdout).toMatch(new RegExp(`^${entry.name}/.*\\.test\\.yaml`, 'm'));
  expect(listing()).toEqual(before);
}, 120_000);

test('it prints differences and unreached steps, and writes JUnit', async () => {
  const cwd = temporaryFolder(FILES);
  const { code, stdout } = await runCli(['test', '--junit', 'out/junit.xml'], { cwd });
  expect(code).toBe(1);
  expect(stdout).toMatch(/FAIL says hi\n +greet.test.yaml:3 .*\n +- Hi\n +\+ Hello/);
  expect(stdout).toContain('greet.yaml:8 log');
  expect(stdout).toContain('1 passed, 1 failed, 1 skipped; 1 of 2 steps reached');
  const junit = fs.readFileSync(path.join(cwd, 'out/junit.xml'), 'utf8');
  expect(junit).toContain('tests="3" failures="1" errors="0" skipped="1"');
  expect(junit).toContain('name="says &#60;hello&#62;"');
});

test.each([
  [['greet.yaml', '--name', 'hello'], 0, '1 passed'],
  [['--name', 'nothing'], 1, 'No test has "nothing"'],
  [['gret.test.yaml'], 1, 'Did you mean "greet.test.yaml"?'],
  [['--junit'], 2, 'argument missing'],
])('test %j exits with %i', async (args, exitCode, words) => {
  const { code, stdout, stderr } = await runCli(['test', ...args], { cwd: temporaryFolder(FILES) });
  expect(stdout + stderr).toContain(words);
  expect(code).toBe(exitCode);
});

test('--watch runs again after a save', async () => {
  const cwd = temporaryFolder(FILES);
  const running = spawnCli(['test', '--watch', '--name', 'hi'], { cwd });
  await running.waitFor(/1 failed[^]*Waiting/);
  writeFiles(cwd, { 'greet.yaml': greeting('Hi') });
  await expect.poll(running.output).toMatch(/1 passed;[^]*Waiting/);
});
