import http from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DevConsole } from '../../src/console/index.js';
import { SourceFile } from '../../src/core/source.js';
import { Properties } from '../../src/dsl/properties.js';
import { createLog } from '../../src/logging/log.js';
import { Application } from '../../src/runtime/application.js';
import { MASK } from '../../src/support/logging/masks.js';
import { freePort, readFolder, temporaryFolder } from '../support/routes.js';
import { SHOP } from './support.js';

async function startConsole(routes, settings = {}) {
  const port = await freePort();
  const folder = temporaryFolder();
  const lines = [];
  const log = createLog({ destination: { write: (line) => lines.push(line) } });
  const given = { 'camel.server.port': `${port}`, 'camel.server.host': '127.0.0.1', ...settings };
  const properties = new Properties({ files: new Map(Object.entries(given)) });
  const devConsole = new DevConsole();
  const application = new Application({ log, folder, plugins: devConsole.plugins });
  onTestFinished(() => application.stop(2000).then(() => devConsole.close()));
  devConsole.attach(application, properties);
  const set = await application.load({ files: [new SourceFile('route.yaml', routes)], properties });
  expect(set.diagnostics.map(({ message }) => message)).toEqual([]);
  await application.activate(set);

  const url = `http://127.0.0.1:${port}`;
  async function api(path, input) {
    const post = {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(input),
    };
    const response = await fetch(`${url}/q/dev/api/${path}`, input && post);
    return { code: response.status, ...(await response.json()) };
  }
  const send = async (input) => api(`messages/${(await api('send', input)).id}`);
  return { url, api, send, folder, lines };
}

const route = (...steps) =>
  JSON.stringify([{ route: { id: 'main', from: { uri: 'direct:main', steps } } }]);

const shown = ({ values }, snapshot) => ({
  body: values[snapshot.body].text,
  headers: Object.fromEntries(snapshot.headers.map(([name, at]) => [name, values[at].text])),
  variables: Object.fromEntries(snapshot.variables.map(([name, at]) => [name, values[at].text])),
});

describe('watching', () => {
  test('records what each step changed, with its source, and counts', async () => {
    const { url, api } = await startConsole(SHOP);
    for (const total of [250, 9000])
      await fetch(`${url}/orders`, {
        method: 'POST',
        body: JSON.stringify({ id: 7, customer: 'Ada', total }),
      });
    const { messages, tallies } = await api('state');
    expect(messages.map(({ status }) => status)).toEqual(['failed', 'done']);

    const message = await api(`messages/${messages[1].id}`);
    expect(message.visits.map(({ name }) => name).join(' ')).toBe(
      'from unmarshal setVariable choice setHeader to from validate setHeader script log marshal',
    );
    const [, , variable, , , , , validate, , script] = message.visits;
    expect(shown(message, variable.before).variables).toEqual({});
    expect(shown(message, variable.after).variables).toEqual({ customer: 'Ada' });
    expect(variable.source).toMatchObject({ file: 'route.yaml', line: 7 });
    // The step changes the map in place.
    expect(shown(message, script.before).body).not.toContain('paid');
    expect(shown(message, script.after).body).toContain('paid');
    expect(tallies[validate.box]).toMatchObject({ count: 2, failures: 1 });
    expect((await api('diagram')).svg).toContain(`data-box="${validate.box}"`);
  });

  test('shows each attempt, and the steps of the handler', async () => {
    const { send } = await startConsole(`
- onException:
    exception: [java.io.IOException]
    redeliveryPolicy: {maximumRedeliveries: 1, redeliveryDelay: 0}
    handled: {constant: true}
    steps: [{setBody: {constant: sorry}}]
- route: {id: main, from: {uri: "direct:main", steps: [{throwException: {exceptionType: java.io.IOException, message: No disk}}]}}`);
    const { status, visits } = await send({ route: 'main' });
    expect(status).toBe('recovered');
    expect(visits.map(({ name, error }) => error ?? name)).toEqual([
      'from',
      'java.io.IOException: No disk',
      'java.io.IOException: No disk',
      'setBody',
    ]);
    expect(visits[3].box).toBeDefined();
  });

  test('bounds messages, steps and bodies', async () => {
    const { api, send } = await startConsole(
      route({ split: { tokenize: ',', steps: [{ setHeader: { name: 'a', constant: 'b' } }] } }),
      {
        'camelts.limits.consoleMessages': '2',
        'camelts.limits.consoleSteps': '5',
        'camelts.limits.consoleShownBody': '10',
        'camelts.limits.consoleKeptBody': '500',
      },
    );
    for (const body of ['a', 'b']) await send({ route: 'main', body });
    const message = await send({ route: 'main', body: 'x,'.repeat(20) });
    expect(message).toMatchObject({ visits: { length: 5 }, omitted: 17 });
    expect(message.values[message.visits[0].before.body]).toMatchObject({
      text: 'x,x,x,x,x,',
      partial: true,
    });
    expect((await api('state')).messages.map(({ id }) => id)).toEqual([3, 2]);
    expect(await api('messages/1')).toMatchObject({ code: 404 });
    expect(await api('send', { route: 'main', body: 'x'.repeat(501) })).toMatchObject({
      code: 413,
    });
  });
});

describe('secrets', () => {
  const ROUTE = route(
    { setHeader: { name: 'X-Api-Key', constant: 'key-in-source' } },
    { setHeader: { name: 'copy', header: 'Authorization' } },
    { setVariable: { name: 'copy', jsonpath: '$.password' } },
    { setBody: { simple: '${header.Authorization}|${body}' } },
    { to: 'file:out?fileName=last.txt' },
  );
  const body = '{"user":"ada","password":"hunter22","card":"4111111111111111","pin":"123"}';
  const first = { route: 'main', body, headers: [['Authorization', 'open-sesame']] };

  test('appear nowhere in what the page reads', async () => {
    const { api, send } = await startConsole(ROUTE);
    const message = await send(first);
    const evaluate = (language, expression) =>
      api('evaluate', { language, expression, message: message.id });
    const trials = [
      await evaluate('jsonpath', '$.password'),
      await evaluate('jsonpath', '$.pin'),
      await evaluate('header', 'Authorization'),
    ];
    expect(trials.map(({ text }) => text)).toEqual([MASK, MASK, MASK]);
    const all = JSON.stringify([message, await api('state'), await api('diagram')]);
    expect(all).not.toMatch(/hunter22|4111111111111111|open-sesame|key-in-source/);
  });

  test('are replayed as they were, beside an edit', async () => {
    const { api, send, folder } = await startConsole(ROUTE);
    const message = await send(first);
    const masked = shown(message, message.visits[0].before);
    const replay = (edited, headers = Object.entries(masked.headers)) =>
      api('send', { route: 'main', message: message.id, body: edited, headers });
    const written = () => readFolder(folder)['out/last.txt'];

    await replay(masked.body.replace('ada', 'grace'));
    expect(written()).toBe(`open-sesame|${body.replace('ada', 'grace')}`);
    await replay(masked.body.replace(MASK, 'typed'), [['Authorization', 'other']]);
    expect(written()).toBe(`other|${body.replace('hunter22', 'typed')}`);
    expect(await replay(`{"note":"${MASK}"}`)).toMatchObject({
      code: 422,
      error: expect.stringContaining('unclear'),
    });
  });
});

describe('acting', () => {
  test('tries expressions before and after a step', async () => {
    const { api, send } = await startConsole(route({ unmarshal: { json: {} } }));
    const { id } = await send({ route: 'main', body: '{"total": 12}' });
    const trial = { language: 'simple', message: id, visit: 1, moment: 'after' };
    expect(
      await api('evaluate', { ...trial, expression: '${body[total]} > 10', predicate: true }),
    ).toMatchObject({ type: 'Boolean', text: 'true' });
    expect(
      await api('evaluate', { ...trial, moment: 'before', expression: '${body}' }),
    ).toMatchObject({ type: 'String' });
    expect((await api('evaluate', { ...trial, expression: '${bodyy}' })).error).toContain('bodyy');
  });

  test('stops and starts a route', async () => {
    const { url, api } = await startConsole(SHOP);
    const order = async () =>
      (await fetch(`${url}/orders`, { method: 'POST', body: '{"total":1}' })).status;
    await api('route', { route: 'orders', running: false });
    expect((await api('state')).routes[0]).toMatchObject({ id: 'orders', stopped: true });
    expect(await order()).toBe(404);
    await api('route', { route: 'orders', running: true });
    expect(await order()).toBe(200);
    expect(await api('route', { route: 'none', running: true })).toMatchObject({ code: 404 });
    expect(await api('route', { route: 'orders' })).toMatchObject({
      code: 400,
      error: expect.stringContaining('running'),
    });
  });
});

describe('access', () => {
  test('is for its own page only', async () => {
    const { url } = await startConsole(route());
    const status = (path, headers, method = 'GET') =>
      new Promise((resolve, reject) => {
        const request = http.request(url + path, { method, headers }, (response) =>
          resolve(response.resume().statusCode),
        );
        request.on('error', reject).end();
      });
    expect(await status('/q/dev', { Origin: url })).toBe(200);
    expect(await status('/q/dev/main.js', { Host: 'localhost:1' })).toBe(200);
    expect(await status('/q/dev', { Host: 'localhost.example.org' })).toBe(403);
    expect(await status('/q/dev/api/state', { Origin: 'http://example.org' })).toBe(403);
    expect(await status('/q/dev/api/state', { Origin: 'http://127.0.0.1:1' })).toBe(403);
    expect(await status('/q/dev/api/state', { 'Sec-Fetch-Site': 'cross-site' })).toBe(403);
    expect(await status('/q/dev/api/state', { 'X-Forwarded-For': '192.0.2.1' })).toBe(403);
    expect(await status('/q/dev/api/send', { 'Content-Type': 'text/plain' }, 'POST')).toBe(415);
    expect(await status('/q/dev/missing.js', {})).toBe(404);
    const { headers } = await fetch(`${url}/q/dev`);
    expect(headers.get('Content-Security-Policy')).toMatch(/^default-src 'none'(?!.*unsafe)/);
  });

  test('is not taken over by a route for every path', async () => {
    const paths = ['/?matchOnUriPrefix=true', '/{a}/{b}', '/{a}/{b}/{c}/{d}'];
    const routes = paths.map((path) => ({ from: { uri: `platform-http:${path}`, steps: [] } }));
    const { url, api } = await startConsole(JSON.stringify(routes));
    expect(await (await fetch(`${url}/q/dev`)).text()).toContain('camelts console');
    expect((await api('state')).routes).toHaveLength(3);
  });

  test.each(['0.0.0.0', 'elsewhere.invalid'])(
    'opens its own port on loopback, not on %s',
    async (host) => {
      const { url, lines } = await startConsole(route(), { 'camel.server.host': host });
      expect(lines.join()).toContain(`Listening on ${url}`);
      expect((await fetch(`${url}/q/dev`)).status).toBe(200);
    },
  );
});
