// Declared parameters: requests a second beside a plain JSON route, and time against a list's length.
// Usage, after a build: node bench/params.mjs [seconds a run, 8 by default] [longest list, 100000]
import assert from 'node:assert/strict';
import path from 'node:path';
import { CAMELTS, median, requestsPerSecond, scratchFolder, withServer } from './support.mjs';

const [seconds = 8, longest = 100_000] = process.argv.slice(2).map(Number);
const NOTES = Array.from({ length: 13 }, (_, n) => `note${n}`);
const MESSAGE = JSON.stringify({
  id: 'A-1001',
  total: 249.95,
  count: 3,
  urgent: false,
  customer: { name: 'Ada', country: 'ZA' },
  card: { number: '4111111111111111' },
  ...Object.fromEntries(
    NOTES.map((name) => [name, `${name} of an order, with text to make up one kilobyte`]),
  ),
});

const route = (name, ...steps) => ({ from: { uri: `platform-http:/${name}`, steps } });
const lane = (constant) => [{ setHeader: { name: 'lane', constant } }];
const isForReview = "${body[total]} > 100 && ${body[customer][country]} == 'ZA'";
const ROUTES = [
  route('ready', { setBody: { constant: 'yes' } }),
  route(
    'order',
    { unmarshal: { json: {} } },
    {
      choice: {
        when: [{ simple: isForReview, steps: lane('review') }],
        otherwise: { steps: lane('fast') },
      },
    },
    { marshal: { json: {} } },
  ),
  route(
    'params',
    {
      readParams: [
        { name: 'id', required: true },
        { name: 'total', type: 'float', min: 0.01 },
        { name: 'count', type: 'integer', max: 99 },
        { name: 'urgent', type: 'boolean' },
        { name: 'name', path: 'customer.name' },
        { name: 'country', path: 'customer.country', regex: '[A-Z]{2}' },
        { name: 'pan', path: 'card.number', regex: '\\d{12,19}', log: 'secret' },
        ...NOTES.map((name) => ({ name, maxLength: 80 })),
      ],
    },
    {
      deriveParams: [
        { name: 'fee', formula: '= ${total} * 0.015' },
        { name: 'gross', formula: '= ${total} + ${fee}' },
        { name: 'reference', formula: 'PADLEFTSTRING(${id},10,0)' },
        { name: 'tail', formula: 'RIGHTSTRING(${pan},4)' },
        { name: 'payer', formula: '${name}/${country}' },
      ],
    },
    {
      writeParams: {
        template:
          '{"ref":${reference},"fee":${fee},"gross":${gross},"card":"x${tail}","payer":${payer}}',
      },
    },
  ),
  route(
    'list',
    {
      readParams: [
        { name: 'rows[].id', path: 'items[].code', required: true },
        { name: 'rows[].amount', path: 'items[].amount', type: 'float', min: 0 },
      ],
    },
    { writeParams: { template: '${rows}' } },
  ),
];

const folder = scratchFolder({
  'routes.yaml': JSON.stringify(ROUTES, null, 1),
  'order.json': MESSAGE,
});

async function post(url, body) {
  const headers = { 'Content-Type': 'application/json' };
  const response = await fetch(url, { method: 'POST', headers, body });
  assert.equal(response.status, 200);
  return response.text();
}

async function warmRate(url) {
  const message = path.join(folder, 'order.json');
  await requestsPerSecond(url, Math.ceil(seconds / 4), message);
  return requestsPerSecond(url, seconds, message);
}

async function listMilliseconds(url, length) {
  const items = Array.from({ length }, (_, n) => ({ code: `K${n}`, amount: n + 0.25 }));
  const body = JSON.stringify({ items });
  const times = [];
  for (let round = 0; round < 5; round++) {
    const began = performance.now();
    const reply = await post(url, body);
    times.push(performance.now() - began);
    assert.equal(JSON.parse(reply).length, length);
  }
  return median(times);
}

await withServer(CAMELTS, ['routes.yaml', '--host=127.0.0.1'], folder, async ({ origin }) => {
  assert.equal(JSON.parse(await post(`${origin}/params`, MESSAGE)).gross, 253.69925);

  const order = await warmRate(`${origin}/order`);
  const params = await warmRate(`${origin}/params`);
  console.log(`order   ${order.toFixed(0)} requests/s, ${MESSAGE.length} bytes`);
  console.log(`params  ${params.toFixed(0)} requests/s, ${(params / order).toFixed(2)} of that`);
  for (const length of [longest / 10, longest]) {
    const time = await listMilliseconds(`${origin}/list`, length);
    console.log(
      `list    ${length} elements in ${time.toFixed(0)} ms, ${((time * 1000) / length).toFixed(1)} µs each`,
    );
  }
});
