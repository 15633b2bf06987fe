import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { runCli, startCli } from '../support/cli.js';
import { readFolder, temporaryFolder } from '../support/routes.js';

test.each(['orders.camel.yaml', 'deep/orders.xml'])(
  'init writes %s, which runs, and never overwrites',
  async (file) => {
    const cwd = temporaryFolder();
    expect((await runCli(['init', file], { cwd })).code).toBe(0);
    const { url } = await startCli([file], { cwd });
    expect(await (await fetch(`${url}/orders?name=Ada`)).text()).toBe('Hello Ada');
    expect(await (await fetch(`${url}/orders`)).text()).toBe('Hello World');
    expect(await runCli(['init', file], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('exists already'),
    });
  },
);

test('init copies an example', async () => {
  const cwd = temporaryFolder();
  await runCli(['init', 'mine', '--example', 'weather'], { cwd });
  expect(readFolder(cwd)).toHaveProperty(['mine/weather.camel.yaml']);
  expect((await runCli(['init', 'x', '--example', 'wether'], { cwd })).stderr).toContain(
    'Did you mean "weather"?',
  );
});

test.each([
  [['-l', 'jsonpath', '$.lines[*].sku', 'order.json'], '["a","b"]'],
  [['--json', '--predicate', '${body[total]} > {{limit}}', 'order.json'], 'true'],
  [['${header.to}: ${body.toUpperCase()}', '--header', 'to=Ada'], 'Ada: PIPED'],
  [['-l', 'formula', '= ${rate} * 100', '--variable', 'rate=0.06'], '6'],
])('eval %j', async (args, result) => {
  const cwd = temporaryFolder({
    'order.json': '{"total": 10.0, "lines": [{"sku": "a"}, {"sku": "b"}]}',
    'application.properties': 'limit=5',
  });
  expect(await runCli(['eval', ...args], { cwd, input: 'piped' })).toEqual({
    code: 0,
    stdout: `${result}\n`,
    stderr: '',
  });
});

test('eval points at a fault, and says why an expression failed', async () => {
  const cwd = temporaryFolder();
  expect(await runCli(['eval', 'a ${bdy}'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^expression:1:\d+ error .*"body"/),
  });
  expect(await runCli(['eval', '--json', '${body}'], { cwd, input: '{' })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^camelts: .*line 1/),
  });
});

test.skipIf(process.platform === 'win32')(
  'bash completes commands, flags and their values',
  async () => {
    const { stdout: script } = await runCli(['completion', 'bash']);
    const complete = (...words) => {
      const call = `COMP_WORDS=(camelts ${words.join(' ')}); COMP_CWORD=${words.length}; _camelts; echo "\${COMPREPLY[@]}"`;
      return execFileSync('bash', ['-c', `${script}\n${call}`], { encoding: 'utf8' }).trim();
    };
    expect([
      complete('val'),
      complete('run', 'a.yaml', '--max-s'),
      complete('validate', '--format', 'g'),
    ]).toEqual(['validate', '--max-seconds', 'github']);
  },
);
