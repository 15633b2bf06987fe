import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { runCli, startCli } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';

const replying = (text) =>
  `- from:\n    uri: platform-http:/\n    steps:\n      - setBody: {constant: "${text}"}\n`;
const TICKING = '- from: {uri: "timer:t?delay=0&period=5", steps: [{log: tick}]}';
const get = async (url) => (await fetch(url)).text();

async function upstream(handler) {
  const server = http.createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => (server.closeAllConnections(), server.close()));
  return server;
}

test('flags beat the environment, which beats the files', async () => {
  const cwd = temporaryFolder({
    'routes/a.yaml': replying('{{a}} {{b}} {{c}} {{d}} {{e}} {{f}}'),
    'routes/application.properties':
      'a=file\nb=file\nc=file\nd=file\ne=file\nf=file\n%prod.f=prefix\n%test.f=no',
    'application-prod.properties': 'd=profile',
    'more.properties': 'e=more',
  });
  const args = [
    'routes/a.yaml',
    '--prop',
    'a=flag=1',
    '--profile',
    'prod',
    '--properties',
    'more.properties',
  ];
  const { url } = await startCli(args, { cwd, env: { A: 'env', B: 'env' } });
  expect(await get(url)).toBe('flag=1 env file profile more prefix');
});

test.each([
  ['UTF-8 with a BOM', (text) => `\uFEFF${text}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  [
    'Windows-1252 with CRLF',
    (text) => Buffer.from(text.replaceAll('\n', '\r\n').replace('€', '\x80'), 'latin1'),
  ],
])('files saved as %s load as clean ones do', async (_, save) => {
  const cwd = temporaryFolder({
    'a.yaml': save(replying('Grüße {{price}}')),
    'application.properties': save('price=5 €\n'),
  });
  expect(await get((await startCli([], { cwd })).url)).toBe('Grüße 5 €');
});

test('a missing file, a faulty file and a taken port are one line each', async () => {
  const cwd = temporaryFolder({ 'a.yaml': replying('hi'), 'bad.yaml': replying('{{nope}}') });
  const { port } = (await upstream(() => {})).address();
  for (const [args, text] of [
    [['nope.yaml'], 'No such file'],
    [['bad.yaml'], 'bad.yaml:4:30 error unresolved'],
    [['a.yaml', '--host=127.0.0.1', `--port=${port}`], `${port}`],
  ]) {
    const { code, stdout, stderr } = await runCli(['run', ...args], { cwd });
    expect([code, (stdout + stderr).trim().split('\n')]).toEqual([
      1,
      [expect.stringContaining(text)],
    ]);
  }
});

test('--max-messages, --max-seconds and --max-idle-seconds end the run', async () => {
  const cwd = temporaryFolder({ 'tick.yaml': TICKING, 'quiet.yaml': '- from: {uri: "direct:a"}' });
  const [counted, timed, idle] = await Promise.all([
    runCli(['run', 'tick.yaml', '--max-messages=3'], { cwd }),
    runCli(['run', 'tick.yaml', '--max-seconds=1', '--logging-level=WARN'], { cwd }),
    runCli(['run', 'quiet.yaml', '--max-idle-seconds=1'], { cwd }),
  ]);
  expect([counted.code, counted.stdout.match(/"msg":"tick"/g).length]).toEqual([0, 3]);
  expect(timed).toMatchObject({ code: 0, stdout: '' });
  expect(idle).toMatchObject({ code: 0, stdout: expect.stringContaining('no message came') });
});

async function withRequestUnderWay(...args) {
  const server = await upstream(() => {});
  const route = `- from: {uri: "platform-http:/", steps: [{to: "http://127.0.0.1:${server.address().port}?bridgeEndpoint=true"}]}`;
  const running = await startCli(args, { cwd: temporaryFolder({ 'a.yaml': route }) });
  const arrived = once(server, 'request');
  const reply = get(running.url).catch(() => 'cut');
  const [, response] = await arrived;
  running.child.kill('SIGTERM');
  await running.waitFor('Stopping');
  return { running, reply, response };
}

test('a signal lets the request under way finish', async () => {
  const { running, reply, response } = await withRequestUnderWay();
  response.end('late');
  expect([await reply, await running.exited]).toEqual(['late', 0]);
});

test('a second signal forces the stop, and so does the time limit', async () => {
  const forced = await withRequestUnderWay();
  expect([await forced.running.kill('SIGINT'), await forced.reply]).toEqual([130, 'cut']);
  const timed = await withRequestUnderWay('--prop=camel.main.shutdownTimeout=1');
  expect([await timed.running.exited, timed.running.stdout]).toEqual([
    1,
    expect.stringContaining('Gave up on 1'),
  ]);
});

test('camel.main settings choose the profile, the files and the routes', async () => {
  const route = (id) => `- route: {id: ${id}, from: {uri: "direct:${id}"}}\n`;
  const cwd = temporaryFolder({
    'src/camel/a.yaml': ['kept', 'asleep', 'debug1'].map(route).join(''),
    'src/camel/draft.yaml': route('draft'),
    'other.yaml': route('other'),
    'application.properties': 'camel.main.profile=prod',
    'application-prod.properties': `camel.main.routes-include-pattern=classpath:camel/*
camel.main.routesExcludePattern=draft.*
camel.main.routeFilterExcludePattern=debug*
camel.main.autoStartupExcludePattern=direct:asl*`,
  });
  const { records } = await startCli([], { cwd });
  expect(records().map(({ msg }) => msg.split(' ', 4).join(' '))).toEqual([
    'Route kept takes messages',
    'Route asleep is stopped;',
    'Started 2 route(s) in',
  ]);
});
