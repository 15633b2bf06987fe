// Declared parameters: requests a second beside a plain JSON route, and time against a list's length.
// Usage, after a build: node bench/params.mjs [seconds a run, 8 by default] [longest list, 100000]
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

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

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-params-'));
const probe = net.createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
probe.close();
const address = (name) => `http://127.0.0.1:${port}/${name}`;

async function post(name, body) {
  const headers = { 'Content-Type': 'application/json' };
  const response = await fetch(address(name), { method: 'POST', headers, body });
  assert.equal(response.status, 200);
  return response.text();
}

function requestsPerSecond(name) {
  const run = (time) =>
    execFileSync('wrk', ['-t1', '-c32', `-d${time}s`, '-s', 'post.lua', address(name)], {
      cwd: folder,
      encoding: 'utf8',
    });
  run(Math.ceil(seconds / 4));
  const report = run(seconds);
  assert.doesNotMatch(report, /Non-2xx/);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(report)[1]);
}

async function listMilliseconds(length) {
  const items = Array.from({ length }, (_, n) => ({ code: `K${n}`, amount: n + 0.25 }));
  const body = JSON.stringify({ items });
  const times = [];
  for (let round = 0; round < 5; round++) {
    const began = performance.now();
    const reply = await post('list', body);
    times.push(performance.now() - began);
    assert.equal(JSON.parse(reply).length, length);
  }
  return times.sort((a, b) => a - b)[2];
}

let child;
try {
  fs.writeFileSync(path.join(folder, 'routes.yaml'), JSON.stringify(ROUTES, null, 1));
  const script = `wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\nwrk.body = [[${MESSAGE}]]`;
  fs.writeFileSync(path.join(folder, 'post.lua'), script);
  const launcher = fileURLToPath(new URL('../bin/camelts.js', import.meta.url));
  const flags = ['--host', '127.0.0.1', '--port', `${port}`, '--logging-level', 'warn'];
  child = spawn(process.execPath, [launcher, 'run', 'routes.yaml', ...flags], {
    cwd: folder,
    stdio: 'inherit',
  });
  for (let tries = 0; !(await post('order', MESSAGE).catch(() => '')); tries++) {
    assert(child.exitCode === null && tries < 600, 'The routes did not start.');
    await sleep(50);
  }
  assert.equal(JSON.parse(await post('params', MESSAGE)).gross, 253.69925);

  const [order, params] = ['order', 'params'].map(requestsPerSecond);
  console.log(`order   ${order.toFixed(0)} requests/s, ${MESSAGE.length} bytes`);
  console.log(`params  ${params.toFixed(0)} requests/s, ${(params / order).toFixed(2)} of that`);
  for (const length of [longest / 10, longest]) {
    const time = await listMilliseconds(length);
    console.log(
      `list    ${length} elements in ${time.toFixed(0)} ms, ${((time * 1000) / length).toFixed(1)} µs each`,
    );
  }
} finally {
  child?.kill('SIGKILL');
  fs.rmSync(folder, { recursive: true, force: true });
}
