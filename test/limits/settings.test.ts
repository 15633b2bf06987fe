import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { startSteps, temporaryFolder, validateRoutes } from '../support/routes.js';
import { OK, route } from './support.js';

const messages = async (routes, properties) =>
  (await validateRoutes(JSON.stringify(routes), { properties })).map(({ message }) => message);

test('the limits on placeholders can be raised and lowered', async () => {
  const chain = Array.from({ length: 100 }, (_, index) => [`p${index}`, `{{p${index + 1}}}`]);
  const properties = { ...Object.fromEntries(chain), p100: 'x'.repeat(2000) };
  const routes = [route('direct:a', { log: '{{p0}}' })];
  expect(await messages(routes, properties)).toEqual([expect.stringMatching(/placeholderNesting/)]);
  properties['camelts.limits.placeholder-nesting'] = '200';
  expect(await messages(routes, properties)).toEqual([]);
  properties['camelts.limits.placeholderSize'] = '1KB';
  expect(await messages(routes, properties)).toEqual([expect.stringMatching(/placeholderSize/)]);
});

test('a misspelt limit gets a warning, and settings that work get none', async () => {
  const cwd = temporaryFolder({
    'route.yaml': JSON.stringify([route('direct:a', { log: 'a' })]),
    'application.properties': [
      'camelts.limits.mail-size=1MB',
      'camel.main.log-language=constant',
      'camelts.limits.messageMemmory=1GB',
      'camel.dataformat.jackson.pretty-print=true',
    ].join('\n'),
  });
  const args = ['validate', '--json', '--prop', 'camelts.limits.routeDeph=9'];
  expect(JSON.parse((await runCli(args, { cwd })).stdout).diagnostics).toMatchObject([
    { line: 4, code: 'no-effect' },
    { line: 3, message: 'There is no limit "messageMemmory". Did you mean "messageMemory"?' },
    { severity: 'warning', message: expect.stringMatching(/Did you mean "routeDepth"/) },
  ]);
});

test('what cannot be turned off says so', async () => {
  const routesWith = (value) => [
    { route: { logMask: value, streamCache: value, ...route('direct:a', OK) } },
    route('direct:b', { to: `log:b?logMask=${value}` }),
  ];
  expect(await messages(routesWith(true))).toEqual([]);
  expect(await messages(routesWith(false))).toEqual(
    ['logMask', 'streamCache', 'logMask'].map((name) => expect.stringContaining(`${name}: false`)),
  );
});

test('a script has a limit of size, which plain text has not', async () => {
  const properties = { 'camelts.limits.expressionSize': '1KB' };
  const text = `'${'x'.repeat(2000)}'`;
  const routes = [route('direct:a', { setBody: { groovy: text } }, { setBody: { simple: text } })];
  expect(await messages(routes, properties)).toEqual([expect.stringMatching(/expressionSize/)]);
});

test("a time limit beyond Node's timers does not run out at once", async () => {
  const slow = [{ delay: { constant: '20' } }, OK];
  const timeoutDuration = '1000h';
  const resilience4jConfiguration = { timeoutEnabled: true, timeoutDuration };
  for (const step of [
    { circuitBreaker: { resilience4jConfiguration, steps: slow } },
    {
      multicast: {
        parallelProcessing: true,
        timeout: timeoutDuration,
        steps: [{ pipeline: slow }],
      },
    },
  ])
    expect(await (await startSteps([step])).ask('late')).toBe('ok');
});
