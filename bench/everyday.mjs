// Start-up, memory and throughput on everyday routes, beside Camel if a command for it is given.
// Usage, after a build: node bench/everyday.mjs [command that starts Camel]
// The command is given `run routes.yaml --port N`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { everydayRoutes, INVOICE } from './everyday-routes.mjs';
import {
  call,
  CAMELTS,
  median,
  requestsPerSecond,
  residentMegabytes,
  scratchFolder,
  withServer,
} from './support.mjs';

const LINE_COUNT = 200_000;
const FILE_COUNT = 4000;

const upstream = http.createServer((_, reply) => reply.end('from upstream')).listen(0, '127.0.0.1');
await once(upstream, 'listening');
const folder = scratchFolder({
  'routes.yaml': everydayRoutes(upstream.address().port),
  'invoice.json': INVOICE,
  'application.properties': 'camel.main.logMask=true',
});
const inFolder = (name) => path.join(folder, name);

async function medianOf(count, measure) {
  const values = [];
  while (values.length < count) values.push(await measure());
  return median(values);
}

async function throughput(url, expected, warmUp, body) {
  assert.equal(await call(url, body), expected);
  const post = body && inFolder('invoice.json');
  await requestsPerSecond(url, warmUp, post);
  return medianOf(3, () => requestsPerSecond(url, 2, post));
}

async function linesPerSecond(origin) {
  const text = Array.from({ length: LINE_COUNT }, (_, n) => `${'ox'[n % 2]};${n};row`).join('\n');
  const began = performance.now();
  assert.equal(await call(`${origin}/lines`, text), `x/x;${LINE_COUNT - 1};row`);
  return (LINE_COUNT * 1000) / (performance.now() - began);
}

async function filesPerSecond() {
  for (const name of ['inbox', 'outbox'])
    fs.rmSync(inFolder(name), { recursive: true, force: true });
  fs.mkdirSync(inFolder('new'));
  for (let n = 0; n < FILE_COUNT; n++) fs.writeFileSync(inFolder(`new/${n}.json`), INVOICE);
  const began = performance.now();
  fs.renameSync(inFolder('new'), inFolder('inbox'));
  while (fs.readdirSync(inFolder('inbox')).length > 0 && performance.now() - began < 60_000)
    await sleep(25);
  const elapsed = performance.now() - began;
  assert.equal(fs.readdirSync(inFolder('outbox')).length, FILE_COUNT);
  return (FILE_COUNT * 1000) / elapsed;
}

async function measure(command, warmUp) {
  const starts = [];
  const run = (use) => withServer(command, ['routes.yaml'], folder, use);
  while (starts.length < 5)
    starts.push(await run(({ startMs, pid }) => [startMs, residentMegabytes(pid)]));
  const warmed = async (round) => (await medianOf(2, round), medianOf(3, round));
  return run(async ({ origin, pid }) => ({
    'first reply, ms': median(starts.map(([time]) => time)),
    'memory then, MB': median(starts.map(([, size]) => size)),
    'template, requests/s': await throughput(`${origin}/template?guest=Bo`, 'Welcome, Bo', warmUp),
    'JSON, requests/s': await throughput(`${origin}/json`, INVOICE, warmUp, INVOICE),
    'memory under load, MB': residentMegabytes(pid),
    'proxy, requests/s': await throughput(`${origin}/proxy`, 'from upstream', warmUp),
    'masked log, requests/s': await throughput(`${origin}/logged`, INVOICE, warmUp, INVOICE),
    'split, lines/s': await warmed(() => linesPerSecond(origin)),
    'files/s': await warmed(filesPerSecond),
  }));
}

const camelCommand = process.argv.slice(2);
const ours = await measure(CAMELTS, 2);
const camel = camelCommand.length > 0 ? await measure(camelCommand, 15) : undefined;
upstream.closeAllConnections();
upstream.close();
const beside = (row) =>
  camel && {
    Camel: Math.round(camel[row]),
    ratio: Number((ours[row] / camel[row]).toPrecision(3)),
  };
console.table(
  Object.fromEntries(
    Object.keys(ours).map((row) => [row, { camelts: Math.round(ours[row]), ...beside(row) }]),
  ),
);
