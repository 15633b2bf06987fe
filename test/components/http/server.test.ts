import { expect, test } from 'vitest';
import { answerOf, connectRaw, post, startBackend } from '../../support/http.js';
import { freePort, startRoutes } from '../../support/routes.js';

const route = (text, options = '') =>
  `- from: {uri: "platform-http:/a${options}", steps: [{setBody: {simple: "${text}"}}]}`;

test('a taken port is one clear line', async () => {
  const { port } = await startBackend();
  const starting = startRoutes(route('x'), { properties: { 'camel.server.port': `${port}` } });
  await expect(starting).rejects.toThrow(`Port ${port} is already in use`);
});

test('port 0 picks a port, and the log names it', async () => {
  const properties = { 'camel.server.port': '0', 'camel.server.path': '/app' };
  const { logs } = await startRoutes(route('x'), { properties });
  const [, url] = /Listening on (http:[^"]+)/.exec(JSON.stringify(logs));
  expect(await answerOf(`${url}/app/a`)).toBe('200 x');
});

test('no request fails while consumers are swapped', async () => {
  const { url, reload } = await startRoutes(route('v'));
  const answers = new Set();
  let busy = true;
  const callers = Array.from({ length: 4 }, async () => {
    while (busy) answers.add(await answerOf(`${url}/a`, post('x')));
  });
  for (let turn = 1; turn <= 12; turn++) {
    await reload(route('v', `?requestTimeout=${turn}000000`));
    answers.add(await answerOf(`${url}/a`));
  }
  busy = false;
  await Promise.all(callers);
  expect([...answers]).toEqual(['200 v']);
});

test('a body that is still arriving when its consumer stops is routed', async () => {
  const { url, port, reload } = await startRoutes(route('old ${body}'));
  const { socket, received } = connectRaw(port);
  socket.write(
    'POST /a HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: 4\r\n\r\nab',
  );
  await expect.poll(received).toContain('100 Continue');
  const reloading = reload(route('new', '?muteException=false'));
  await expect.poll(() => answerOf(`${url}/a`)).toBe('200 new');
  socket.write('cd');
  await expect.poll(received).toContain('old abcd');
  expect(await reloading).toEqual([]);
});

test('malformed, slow and vanished clients fail alone', async () => {
  const properties = { 'camelts.limits.requestTime': '300' };
  const { url, port, application } = await startRoutes(route('x'), { properties });
  const [malformed, slow, slowBody, gone] = Array.from({ length: 4 }, () => connectRaw(port));
  malformed.socket.write('NONSENSE\r\n\r\n');
  slow.socket.write('GET /a HTTP/1.1\r\n');
  slowBody.socket.write('POST /a HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nab');
  gone.socket.end('POST /a HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nab');
  await expect.poll(malformed.received).toContain(' 400 ');
  await expect.poll(slow.received, { timeout: 5000 }).toContain(' 408 ');
  await expect.poll(slowBody.received, { timeout: 5000 }).toContain(' 408 ');
  expect(await answerOf(`${url}/a/%zz`)).toMatch(/^40[04]$/);
  expect(await answerOf(`${url}/a`)).toBe('200 x');
  expect(await application.stop(5000)).toBe(true);
});

test('requests past the limit in flight get 503', async () => {
  const properties = { 'camelts.limits.requestsInFlight': '1' };
  const { url, port } = await startRoutes(route('x'), { properties });
  const { socket } = connectRaw(port);
  socket.write('POST /a HTTP/1.1\r\nHost: x\r\nContent-Length: 1\r\n\r\n');
  await expect.poll(() => answerOf(`${url}/a`)).toBe('503');
  socket.write('!');
  await expect.poll(() => answerOf(`${url}/a`)).toBe('200 x');
});

test('a stop closes idle connections', async () => {
  const { port, application } = await startRoutes(route('x'));
  const { socket, received } = connectRaw(port);
  socket.write('GET /a HTTP/1.1\r\nHost: x\r\n\r\n');
  await expect.poll(received).toContain('200 OK');
  await application.stop();
  await expect.poll(() => socket.destroyed).toBe(true);
});

test('passwords guard the paths that are named', async () => {
  const { url } = await startRoutes(
    {
      'route.yaml': route('x', '?matchOnUriPrefix=true'),
      'users.properties': 'user.ada=s3:cret,admin',
    },
    {
      properties: {
        'camel.server.authenticationEnabled': 'true',
        'camel.server.authenticationPath': '/a/private/*',
        'camel.server.basicPropertiesFile': 'users.properties',
      },
    },
  );
  const as = (login) => ({ headers: { Authorization: `Basic ${btoa(login)}` } });
  expect(await answerOf(`${url}/a/open`)).toBe('200 x');
  expect(await answerOf(`${url}/a//%70rivate`)).toBe('401');
  expect(await answerOf(`${url}/a/private/x`, as('ada:wrong'))).toBe('401');
  expect(await answerOf(`${url}/a/private/x`, as('ada:s3:cret'))).toBe('200 x');
});

test('static files are served from their folder alone', async () => {
  const files = {
    'route.yaml': route('x'),
    'public/index.html': 'home',
    'public/a.properties': '',
    'up.txt': '',
  };
  const { url } = await startRoutes(files, {
    properties: { 'camel.server.staticEnabled': 'true' },
  });
  const paths = ['/', '/a', '/a.properties', '/..%2Fup.txt'];
  expect(await Promise.all(paths.map((path) => answerOf(url + path)))).toEqual([
    '200 home',
    '200 x',
    '404',
    '404',
  ]);
});

test.each(['jetty', 'netty-http', 'undertow'])('%s listens on its own port', async (scheme) => {
  const port = await freePort();
  const { url } = await startRoutes(`
- from:
    uri: ${scheme}:http://127.0.0.1:${port}/shop?matchOnUriPrefix=true
    steps: [{setBody: {simple: "\${header.CamelHttpPath} \${header.CamelHttpUri} \${header.q}"}}]
- from:
    uri: servlet:/front?matchOnUriPrefix=true
    steps: [{to: "netty-http:http://127.0.0.1:${port}/shop?bridgeEndpoint=true"}]`);
  expect(await answerOf(`http://127.0.0.1:${port}/shop`, { method: 'OPTIONS' })).toBe('200');
  expect(await answerOf(`${url}/front/tea?q=1`)).toBe('200 /tea /shop/tea 1');
});
