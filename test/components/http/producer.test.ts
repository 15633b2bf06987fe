import { createHash } from 'node:crypto';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { answerOf, post, startBackend } from '../../support/http.js';
import { freePort, startRoutes, startSteps, validateRoutes } from '../../support/routes.js';

const calling = (uri, options) => startSteps([{ to: uri }], options);

test('the method, path and query follow the URI and the headers', async () => {
  const { url, requests } = await startBackend();
  await (await calling(`${url}/a b?z=1%2B1&a=x y`)).ask('ignored');
  const { ask } = await calling(`${url}/a`);
  await ask('text');
  await ask('text', { CamelHttpMethod: 'put', CamelHttpPath: '/é?#', CamelHttpQuery: 'q=a b' });
  expect(requests.map(({ method, url, body }) => `${method} ${url} ${body}`)).toEqual([
    'GET /a%20b?a=x+y&z=1%2B1 ',
    'POST /a text',
    'PUT /a/%C3%A9%3F%23?q=a%20b text',
  ]);
});

test('message headers cannot inject, and Camel headers pass neither way', async () => {
  const { url, requests } = await startBackend((_, response) =>
    response.setHeader('CamelFileName', 'x').setHeader('X-Mixed', 'y').end(),
  );
  const { send } = await calling(url);
  const { headers } = await send(null, {
    Note: 'a\r\nEvil: 1',
    'bad name': 1,
    CamelSecret: 1,
    Host: 'other',
  });
  expect(requests[0].headers).toMatchObject({ note: 'a Evil: 1', host: url.slice(7) });
  expect(Object.keys(requests[0].headers).join()).not.toMatch(/evil|camel|bad/);
  expect(headers.keys()).toContain('X-Mixed');
  expect(headers.has('CamelFileName')).toBe(false);
  expect((await send(null, { CamelHttpMethod: 'GET / HTTP/1.1\r\n' })).exception.message).toContain(
    'no HTTP method',
  );
});

test('a bad status fails with the fields of the response, and is not retried', async () => {
  const { url, requests } = await startBackend((_, response) =>
    response.writeHead(503, { 'Retry-After': '1' }).end('busy'),
  );
  const { exception, body } = await (await calling(`${url}/x`)).send('mine');
  expect(exception).toMatchObject({
    statusCode: 503,
    statusText: 'Service Unavailable',
    responseBody: 'busy',
    uri: `${url}/x`,
  });
  expect([exception.responseHeaders.get('Retry-After'), body, requests.length]).toEqual([
    '1',
    'mine',
    1,
  ]);
});

test('failures of the connection have the classes that routes catch', async () => {
  const silent = await startBackend(() => undefined);
  const cut = await startBackend((_, response) =>
    response.writeHead(200, { 'Content-Length': 9 }).write('a', () => response.destroy()),
  );
  const failureOf = async (uri) => (await (await calling(uri)).send()).exception.className;
  expect(await failureOf(`http://127.0.0.1:${await freePort()}`)).toMatch(
    /HttpHostConnectException$/,
  );
  expect(await failureOf(`${silent.url}?httpClient.responseTimeout=30`)).toBe(
    'java.net.SocketTimeoutException',
  );
  expect(await failureOf(cut.url)).toMatch(/NoHttpResponseException$/);
});

test.each([
  ['gzip', zlib.gzipSync],
  ['deflate', zlib.deflateSync],
  ['deflate', zlib.deflateRawSync],
  ['br', zlib.brotliCompressSync],
])('a %s response is undone, up to the limit', async (encoding, compress) => {
  const { url } = await startBackend(({ body }, response) =>
    response
      .setHeader('Content-Encoding', encoding)
      .end(body === 'junk' ? 'xxjunkjunk' : compress('x'.repeat(+body))),
  );
  const { ask } = await calling(url, { properties: { 'camelts.limits.responseSize': '100kb' } });
  expect(await ask('50000')).toHaveLength(50_000);
  await expect(ask('500000')).rejects.toThrow('camelts.limits.responseSize');
  await expect(ask('junk')).rejects.toThrow('failed');
});

test('a bridge passes on large bodies, forms and the query', async () => {
  const backend = await startBackend(({ bytes }, response) => response.end(bytes));
  const { url } = await startRoutes(
    `- from: {uri: "platform-http:/in/{id}", steps: [{toD: "${backend.url}/out/\${header.id}?bridgeEndpoint=true"}]}`,
    { properties: { 'camelts.limits.bufferedBody': '1kb' } },
  );
  const text = '0123456789'.repeat(50_000);
  expect(await answerOf(`${url}/in/7?q=1`, post(text))).toBe(`200 ${text}`);
  expect(
    await answerOf(`${url}/in/8`, post('a=1&a=%26', 'application/x-www-form-urlencoded')),
  ).toBe('200 a=1&a=%26');
  expect(backend.requests.map((one) => one.url)).toEqual(['/out/7?q=1', '/out/8']);
});

test('a body can go compressed, or as an upload', async () => {
  const { url, requests } = await startBackend();
  await (await calling(url)).ask('squeeze', { 'Content-Encoding': 'gzip' });
  await (
    await calling(`${url}?multipartUpload=true`)
  ).ask('content', { CamelFileName: 'in/a.txt' });
  expect(zlib.gunzipSync(requests[0].bytes).toString()).toBe('squeeze');
  const file = (
    await new Response(requests[1].bytes, { headers: requests[1].headers }).formData()
  ).get('data');
  expect([file.name, await file.text()]).toEqual(['a.txt', 'content']);
});

test('redirects are followed on request, and credentials stay with the first origin', async () => {
  const other = await startBackend();
  const first = await startBackend((_, response) =>
    response.writeHead(303, { Location: `${other.url}/b` }).end(),
  );
  expect((await (await calling(first.url)).send()).exception.redirectLocation).toBe(
    `${other.url}/b`,
  );
  expect(
    await (await calling(`${first.url}?followRedirects=true&authBearerToken=t0ken`)).ask('x'),
  ).toBe('ok');
  expect(first.requests[1].headers.authorization).toBe('Bearer t0ken');
  expect([other.requests[0].method, other.requests[0].headers.authorization]).toEqual([
    'GET',
    undefined,
  ]);
});

test('Basic and Digest challenges are answered', async () => {
  const md5 = (text) => createHash('md5').update(text).digest('hex');
  const { url } = await startBackend(({ url, headers: { authorization = '' } }, response) => {
    const cnonce = /cnonce="(\w+)"/.exec(authorization)?.[1];
    const digest = md5(`${md5('ada:shop:pw')}:n1:00000001:${cnonce}:auth:${md5('GET:/digest')}`);
    const challenge =
      url === '/digest' ? 'Digest realm="shop", nonce="n1", qop="auth"' : 'Basic realm="shop"';
    if (authorization.includes(url === '/digest' ? digest : btoa('ada:pw'))) response.end('in');
    else response.writeHead(401, { 'WWW-Authenticate': challenge }).end();
  });
  for (const path of ['basic', 'digest'])
    expect(await (await calling(`${url}/${path}?authUsername=ada&authPassword=pw`)).ask()).toBe(
      'in',
    );
});

test('an OAuth token is fetched once, and again when it is refused', async () => {
  const issuer = await startBackend((_, response) =>
    response.end(`{"access_token": "t${issuer.requests.length}", "expires_in": 600}`),
  );
  let valid = 'Bearer t1';
  const api = await startBackend(({ headers }, response) =>
    response.writeHead(headers.authorization === valid ? 200 : 401).end('in'),
  );
  const oauth = `oauth2ClientId=id&oauth2ClientSecret=hush&oauth2Scope=read&oauth2CacheTokens=true&oauth2TokenEndpoint=${issuer.url}`;
  const { ask } = await calling(`${api.url}?${oauth}`);
  expect(await Promise.all([ask(), ask(), ask()])).toEqual(['in', 'in', 'in']);
  valid = 'Bearer t2';
  expect(await Promise.all([ask(), ask()])).toEqual(['in', 'in']);
  expect(issuer.requests).toHaveLength(2);
  expect(issuer.requests[0]).toMatchObject({
    body: 'grant_type=client_credentials&scope=read',
    headers: { authorization: `Basic ${btoa('id:hush')}` },
  });
});

test('a proxy gets the whole URL, except for nonProxyHosts', async () => {
  const [proxy, target] = [await startBackend(), await startBackend()];
  const via = `${target.url}/a?proxyHost=127.0.0.1&proxyPort=${proxy.port}&proxyAuthUsername=u&proxyAuthPassword=pass`;
  await (await calling(via)).ask();
  await (await calling(`${via}&nonProxyHosts=127.*`)).ask();
  expect(proxy.requests).toMatchObject([
    { url: `${target.url}/a`, headers: { 'proxy-authorization': `Basic ${btoa('u:pass')}` } },
  ]);
  expect(target.requests.map(({ headers }) => headers['proxy-authorization'])).toEqual([undefined]);
});

test('dynamic endpoints share connections', async () => {
  const { url, server } = await startBackend();
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket));
  const { ask } = await startSteps([{ toD: `${url}/\${body}?connectionsPerRoute=2` }]);
  await Promise.all(Array.from({ length: 20 }, (_, index) => ask(index)));
  expect(sockets.size).toBeLessThanOrEqual(2);
});

test('pollEnrich fetches a URL', async () => {
  const { url } = await startBackend(({ method }, response) => response.end(method));
  expect(await (await startSteps([{ pollEnrich: { constant: url } }])).ask('x')).toBe('GET');
});

test.each([
  ['http4://host/a', 'deprecated'],
  ['http://bad host/a', 'invalid-uri'],
  ['http://host?okStatusCodeRange=ok', 'invalid-value'],
  ['http://host?oauth2ClientId=a', 'missing-option'],
  ['http://host?cookieHandler=#jar', 'unsupported'],
])('%s is reported as %s', async (uri, code) => {
  expect(await validateRoutes(`- from: {uri: "direct:a", steps: [{to: "${uri}"}]}`)).toMatchObject([
    { code },
  ]);
});
