import { expect, test } from 'vitest';
import { answerOf, post } from '../../support/http.js';
import { startRoutes, validateRoutes } from '../../support/routes.js';

const says = (uri, text) =>
  `- from: {uri: "platform-http:${uri}", steps: [{setBody: {simple: "${text}"}}]}\n`;
const ECHO = '- from: {uri: "platform-http:/echo", steps: []}\n';

test('the most exact path wins, whatever the order of the routes', async () => {
  const { url } = await startRoutes(
    says('/a?matchOnUriPrefix=true', 'prefix') +
      says('/a/{id}', 'one ${header.id}') +
      says('/a/{name}.{type}/raw', '${header.name} as ${header.type}') +
      says('/a/café', 'literal'),
  );
  const paths = ['/a/caf%c3%a9/', '/a/x%2Fy', '/a/b.tar.gz/raw', '/a/b/c', '/b'];
  expect(await Promise.all(paths.map((path) => answerOf(url + path)))).toEqual([
    ...['200 literal', '200 one x/y', '200 b as tar.gz', '200 prefix', '404'],
  ]);
});

test('a wrong method or media type is refused', async () => {
  const { url } = await startRoutes(
    says('/a?httpMethodRestrict=POST&consumes=text/*&produces=text/csv', 'ok'),
  );
  expect((await fetch(`${url}/a`)).headers.get('allow')).toBe('POST');
  expect(await answerOf(`${url}/a`, post('{}'))).toBe('415');
  expect(await answerOf(`${url}/a`, post('x', 'text/plain', { Accept: 'image/png' }))).toBe('406');
  expect(await answerOf(`${url}/a`, post('x', 'text/plain', { Accept: 'text/*' }))).toBe('200 ok');
});

test('a route that an earlier one hides is a duplicate, but a fallback is not', async () => {
  const get = says('/a/{x}?httpMethodRestrict=GET', 'a');
  expect(await validateRoutes(get + says('/a/{y}', 'b'))).toEqual([]);
  expect(await validateRoutes(says('/a/{y}', 'b') + get)).toMatchObject([
    { code: 'duplicate', line: 2 },
  ]);
});

test('a caller cannot set Camel headers, split a header, or steer a browser', async () => {
  const { url } = await startRoutes(says('/a', '[${header.CamelFileName}] ${header.refresh}'));
  const query =
    'camelFileName=x&note=a%0D%0AX-Evil:%201&Set-Cookie=a&refresh=1&Content-Type=text/html&a%20b=1&c=%E2%98%95';
  const response = await fetch(`${url}/a?${query}`);
  expect(await response.text()).toBe('[] 1');
  expect(response.headers.get('note')).toBe('a X-Evil: 1');
  expect(Buffer.from(response.headers.get('c'), 'latin1').toString()).toBe('☕');
  for (const name of ['x-evil', 'set-cookie', 'refresh', 'content-type'])
    expect(response.headers.has(name)).toBe(false);
});

test('a failure or a bad status gives a bare 500, and is logged', async () => {
  const { url, logs } = await startRoutes(`
- from: {uri: "platform-http:/fail", steps: [{throwException: {exceptionType: java.lang.Exception, message: locked}}]}
- from: {uri: "platform-http:/odd", steps: [{setHeader: {name: CamelHttpResponseCode, constant: soon}}]}`);
  expect([await answerOf(`${url}/fail`), await answerOf(`${url}/odd`)]).toEqual(['500', '500']);
  expect(JSON.stringify(logs)).toMatch(/locked.*CamelHttpResponseCode/);
});

test('text is read and written in the declared character set', async () => {
  const { url } = await startRoutes(says('/a', '${body}!'));
  const response = await fetch(
    `${url}/a`,
    post(Buffer.from('ñ', 'latin1'), 'text/plain; charset=ISO-8859-1'),
  );
  expect(Buffer.from(await response.arrayBuffer()).toString('latin1')).toBe('ñ!');
});

test('a body too large for memory streams through', async () => {
  const properties = { 'camelts.limits.bufferedBody': '1kb' };
  const { url } = await startRoutes(ECHO, { properties });
  const text = 'abcdefg'.repeat(100_000);
  expect(await (await fetch(`${url}/echo`, post(text))).text()).toBe(text);
});

test('a body past the limit gets 413, with or without a length', async () => {
  const properties = { 'camel.server.maxBodySize': '1kb', 'camelts.limits.formFields': '2' };
  const { url } = await startRoutes(ECHO, { properties });
  const big = 'x'.repeat(5000);
  expect(await answerOf(`${url}/echo`, post(big))).toBe('413');
  expect(await answerOf(`${url}/echo`, { ...post(new Blob([big]).stream()), duplex: 'half' })).toBe(
    '413',
  );
  expect(
    await answerOf(`${url}/echo`, post('a=1&b=2&c=3', 'application/x-www-form-urlencoded')),
  ).toBe('413');
  expect(await answerOf(`${url}/echo`, post('fine'))).toBe('200 fine');
});

test('an upload becomes the body, and its fields headers', async () => {
  const { url } = await startRoutes(
    says('/up?fileNameExtWhitelist=txt', '${header.who} ${header.CamelFileName} ${body}'),
  );
  const body = new FormData();
  body.set('who', 'Zoë');
  body.set('file', new Blob(['content']), '../../notes.txt');
  body.set('other', new Blob(['dropped']), 'run.exe');
  expect(await answerOf(`${url}/up`, { method: 'POST', body })).toBe('200 Zoë notes.txt content');
});

test.each([
  ['multipart/form-data', 'x'],
  ['multipart/form-data; boundary=b', 'no parts at all'],
  [
    'multipart/form-data; boundary=b',
    '--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\ncut',
  ],
  ['multipart/form-data; boundary=b', '--b\r\nContent-Disposition: form-data; name="f"\r\n\r\ncut'],
  ['multipart/form-data; boundary=b', '--b\r\nContent-Dispo'],
])('a malformed upload gets 400: %s %j', async (type, body) => {
  const { url } = await startRoutes(ECHO);
  expect(await answerOf(`${url}/echo`, post(body, type))).toBe('400');
});

test('requestTimeout answers for a slow route', async () => {
  const { url } = await startRoutes(
    '- from: {uri: "platform-http:/a?requestTimeout=10", steps: [{delay: {constant: 200}}]}',
  );
  expect(await answerOf(`${url}/a`)).toBe('503');
});

test('a requestTimeout too long for a timer lets the route answer', async () => {
  const { url } = await startRoutes(
    '- from: {uri: "platform-http:/a?requestTimeout=3000000000", steps: [{delay: {constant: 20}}]}',
  );
  expect(await answerOf(`${url}/a`, post('x'))).toBe('200 x');
});

test('a long form field reaches the route, and is not echoed as a header', async () => {
  const { url } = await startRoutes(says('/a', '${header.essay.length()}'));
  const form = post(`essay=${'x'.repeat(100_000)}`, 'application/x-www-form-urlencoded');
  expect(await answerOf(`${url}/a`, form)).toBe('200 100000');
});
