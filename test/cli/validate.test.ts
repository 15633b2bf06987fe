import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';

const GOOD = '- from: {uri: "direct:a", steps: [{log: hi}]}\n';
const TYPO =
  '- from:\n    uri: direct:b\n    steps:\n      - setBdy: {constant: "password=hunter22"}\n';
const validate = (files, ...args) => runCli(['validate', ...args], { cwd: temporaryFolder(files) });

test('a fault has its place, a masked code frame and the nearest name', async () => {
  const { code, stdout } = await validate({ 'orders.yaml': TYPO }, 'orders.yaml');
  expect(code).toBe(1);
  expect(stdout.split('\n').slice(0, 3)).toEqual([
    'orders.yaml:4:9 error unknown-step: "setBdy" is not a step. Did you mean "setBody"?',
    '    4 |       - setBdy: {constant: "password=**********"}',
    '      |         ^^^^^^',
  ]);
});

test('--json is one document, also for a missing file', async () => {
  const { code, stdout } = await validate(
    { 'orders.yaml': TYPO },
    '--json',
    'order.yaml',
    'orders.yaml',
  );
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    valid: false,
    diagnostics: [
      { file: 'order.yaml', code: 'unreadable', message: expect.stringContaining('"orders.yaml"') },
      { file: 'orders.yaml', line: 4, column: 9, severity: 'error', code: 'unknown-step' },
    ],
  });
});

test('--format github prints annotations', async () => {
  const { stdout } = await validate({ 'a,b.yaml': TYPO }, '--format', 'github');
  expect(stdout).toMatch(/^::error file=a%2Cb.yaml,line=4,col=9,title=unknown-step::"setBdy"/);
});

test('warnings fail only with --strict', async () => {
  const files = {
    'a.yaml': GOOD,
    'application.properties': '# JVM\ncamel.main.jmxEnabled=true\ncamel.main.name=shop',
  };
  const lenient = await validate(files);
  expect([lenient.code, lenient.stdout]).toEqual([
    0,
    expect.stringMatching(/^application.properties:2:1 warning no-effect.*\n.*\n.*\n\nValid/),
  ]);
  expect((await validate(files, '--strict')).code).toBe(1);
});

test('a folder gives its route files, at any depth, and nothing else', async () => {
  const { stdout } = await validate({
    'deep/er/a.yaml': GOOD,
    'compose.yaml': 'services: {}',
    'data/order.xml': '<order/>',
    'node_modules/x/route.yaml': TYPO,
  });
  expect(stdout).toBe('Valid: 1 route in 1 file; 0 errors, 0 warnings.\n');
});

test('no route file is a failure, and wrong usage is another', async () => {
  expect(await validate({})).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('No route file'),
  });
  expect(await validate({}, '--stric')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--strict'),
  });
});
