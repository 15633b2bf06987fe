import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { Exchange } from '../../src/core/exchange.js';
import { complete } from '../../src/core/processor.js';
import { StreamBody } from '../../src/core/stream-body.js';
import { FileBody } from '../../src/support/bodies/file-body.js';
import { readPlainBody } from '../../src/support/http/request-body.js';
import { startRoutes, startSteps, temporaryFolder } from '../support/routes.js';
import { fill, MB, OK, route } from './support.js';

const READ = { unmarshal: { json: {} } };
// About 6 MB once it is parsed.
const LARGE = `[${fill('{},', 220_000)}0]`;
const properties = { 'camelts.limits.messageMemory': '10MB' };

test('a message counts once, however often it is read, and only until it ends', async () => {
  const routes = await startSteps([{ multicast: { steps: [READ, READ] } }, READ, OK], {
    properties,
  });
  for (let count = 0; count < 3; count++) expect(await routes.ask(LARGE)).toBe('ok');
  await expect(routes.ask(`[${LARGE},${LARGE}]`)).rejects.toThrow(
    /needs about 12 MB of memory, and camelts.limits.messageMemory is 10 MB/,
  );
});

test('large messages under way share the limit, and small ones still pass', async () => {
  const wait = { pollEnrich: { constant: 'seda:go' } };
  const routes = await startRoutes(
    JSON.stringify([
      route('direct:wait', READ, { log: 'waiting' }, wait),
      route('direct:read', READ, OK),
      route('direct:go', { to: 'seda:go?waitForTaskToComplete=Never' }),
    ]),
    { properties },
  );
  const first = routes.ask('direct:wait', LARGE);
  await expect.poll(() => routes.logs.map(({ msg }) => msg)).toContain('waiting');
  await expect(routes.ask('direct:read', LARGE)).rejects.toThrow(/others under way hold 6 MB/);
  expect(await routes.ask('direct:read', '[1]')).toBe('ok');
  await routes.send('direct:go', 'go');
  await first;
  expect(await routes.ask('direct:read', LARGE)).toBe('ok');
});

test('a streaming split takes a file that would not fit', async () => {
  const split = { split: { tokenize: '\n', streaming: true, steps: [READ] } };
  const routes = await startSteps([split, OK], { properties });
  expect(await routes.ask(Buffer.from(`${LARGE}\n`.repeat(4)))).toBe('ok');
});

test('uploads go to disk while many others are held in memory', async () => {
  const held = [];
  const read = () => {
    const exchange = new Exchange();
    const request = Object.assign(Readable.from([Buffer.alloc(MB)]), { headers: {} });
    held.push(exchange);
    const rules = { maxBodySize: MB, spoolThreshold: MB, bufferedBody: MB };
    return readPlainBody(request, exchange, rules).then(() => exchange.body instanceof StreamBody);
  };
  const onDisk = [];
  while (onDisk.length < 70) onDisk.push(await read());
  for (const exchange of held.splice(0)) await complete(exchange);
  expect([onDisk[0], onDisk.at(-1), await read()]).toEqual([false, true, false]);
  await complete(held[0]);
});

test('YAML with too many tokens is refused', async () => {
  const routes = await startSteps([{ unmarshal: { yaml: {} } }, OK], {
    properties: { 'camelts.limits.yamlTokens': '1000' },
  });
  expect(await routes.ask(`[${'1,'.repeat(300)}]`)).toBe('ok');
  await expect(routes.ask(`[${'1,'.repeat(400)}]`)).rejects.toThrow(/yamlTokens/);
});

test('a split that lists its parts first, and a log record, count too', async () => {
  const lines = fill('a\n', MB);
  const split = await startSteps([{ split: { tokenize: '\n', steps: [OK] } }], { properties });
  expect(await split.ask(lines.slice(0, 20_000))).toHaveLength(20_000);
  await expect(split.ask(lines)).rejects.toThrow(/messageMemory/);
  const log = await startSteps([{ log: '${body}' }], { properties });
  await expect(log.ask(fill('x', 3 * MB))).rejects.toThrow(/messageMemory/);
});

test('forms that memory has no room for get 503', async () => {
  const { url } = await startRoutes(JSON.stringify([route('platform-http:/form', OK)]), {
    properties,
  });
  const post = async (body, size) => {
    body.set('field', fill('x', size));
    return (await fetch(`${url}/form`, { method: 'POST', body })).status;
  };
  for (const Form of [URLSearchParams, FormData])
    expect([await post(new Form(), 5 * MB), await post(new Form(), MB)]).toEqual([503, 200]);
});

test('a reply of text, and a message to store, count too', async () => {
  const aggregate = {
    correlationExpression: { constant: 'all' },
    aggregationStrategy: '#class:org.apache.camel.processor.aggregate.UseLatestAggregationStrategy',
    completionSize: 1,
    steps: [OK],
  };
  const routes = await startRoutes(
    JSON.stringify([
      route('platform-http:/text', { setBody: { simple: '${pad(${routeId},${header.size})}' } }),
      route('direct:store', { aggregate }),
    ]),
    { properties: { ...properties, 'camelts.state': 'sqlite:state.db' } },
  );
  const get = (size) => fetch(`${routes.url}/text?size=${size}`, { method: 'HEAD' });
  expect([(await get(6 * MB)).status, (await get(MB)).status]).toEqual([500, 200]);
  await expect(routes.ask('direct:store', fill('x', 2 * MB))).rejects.toThrow(/messageMemory/);
});

test.each([
  ['YAML', [{ unmarshal: { yaml: {} } }], `[${'1234,'.repeat(30_000)}]`],
  ['XML for XQuery', [{ setBody: { xquery: '1' } }], `<a>${'<bbb/>'.repeat(30_000)}</a>`],
  [
    'a workbook',
    [{ marshal: { excel: {} } }, { unmarshal: { excel: {} } }],
    Array(3000).fill(Array(10).fill(1)),
  ],
])('%s counts by what its library takes', async (_, steps, body) => {
  const routes = await startSteps([...steps, OK], { properties });
  await expect(routes.ask(body)).rejects.toThrow('camelts.limits.messageMemory is 10 MB');
});

test.each([
  [{ token: '\n' }, 'x'],
  [{ token: '\n+', regex: true }, 'x'],
  [{ token: '<a>', endToken: '</a>' }, 'x'],
  [{ token: 'a', xml: true }, '<b>some text of an element</b>'],
])(
  'one long part of a streaming split by %j counts, and many short ones do not',
  async (tokenize, piece) => {
    const { send } = await startSteps([{ split: { tokenize, streaming: true, steps: [OK] } }], {
      properties,
    });
    const failureOf = async (...sizes) => {
      const parts = sizes.map((size) => `<a>${fill(piece, size)}</a>\n`);
      const file = `${temporaryFolder({ body: parts.join('') })}/body`;
      return (await send(FileBody.atPath(file, { bufferedBody: 0 }))).exception?.message;
    };
    expect(await failureOf(4 * MB)).toMatch(/^One part is longer.*messageMemory is 10 MB/);
    expect(await failureOf(0.75 * MB, ...Array(30).fill(MB / 8))).toBeUndefined();
  },
);

test.each([
  ['tokenize', { token: '\n' }],
  ['xtokenize', { expression: '//a' }],
])('a group of %s counts as one part', async (language, options) => {
  const body = `<r>${`<a>${fill('x', MB / 4)}</a>\n`.repeat(16)}</r>`;
  const file = `${temporaryFolder({ body })}/body`;
  const failureOf = async (group) => {
    const split = { [language]: { ...options, group }, streaming: true, steps: [OK] };
    const { send } = await startSteps([{ split }], { properties });
    return (await send(FileBody.atPath(file, { bufferedBody: 0 }))).exception?.message;
  };
  expect(await failureOf(16)).toMatch(/messageMemory/);
  expect(await failureOf(4)).toBeUndefined();
});
