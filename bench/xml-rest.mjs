// Start-up and throughput of XML and of the REST DSL, against the same routes in YAML on platform-http.
// Usage, after a build: node bench/xml-rest.mjs [seconds of load a round, 5 by default] [rounds, 5]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const LAUNCHER = path.join(import.meta.dirname, '../bin/camelts.js');
const STARTS_PER_ROUND = 4;
const REPLY = 'Order 7';

const YAML_STEPS = `    steps:
      - setHeader: {name: kind, constant: Order}
      - setBody: {simple: "\${header.kind} \${header.id}"}`;
const XML_STEPS = `<setHeader name="kind"><constant>Order</constant></setHeader>
  <setBody><simple>\${header.kind} \${header.id}</simple></setBody>`;

/** The first is the one that the others are compared with. */
const VARIANTS = {
  'platform-http.yaml': `- from:\n    uri: platform-http:/orders/{id}\n${YAML_STEPS}`,
  'platform-http.xml': `<route><from uri="platform-http:/orders/{id}"/>${XML_STEPS}</route>`,
  'rest.yaml': `- rest: {path: /orders, get: [{path: "/{id}", to: "direct:order"}]}
- from:\n    uri: direct:order\n${YAML_STEPS}`,
  'rest.xml': `<camel><rest path="/orders"><get path="/{id}"><to uri="direct:order"/></get></rest>
  <route><from uri="direct:order"/>${XML_STEPS}</route></camel>`,
};

const [seconds = 5, rounds = 5] = process.argv.slice(2).map(Number);
if (![seconds, rounds].every((value) => Number.isInteger(value) && value > 0))
  throw new Error('Seconds and rounds are whole numbers.');
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-xml-rest-'));

/** Runs a file until `use` has ended. The start counts up to the first correct reply. */
async function withServer(file, use) {
  const began = performance.now();
  const flags = ['--port=0', '--host=127.0.0.1', `--max-seconds=${seconds + 60}`];
  const child = spawn(process.execPath, [LAUNCHER, 'run', file, ...flags], {
    cwd: folder,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  try {
    const origin = await new Promise((resolve, reject) => {
      let output = '';
      child.stdout.on('data', (text) => {
        const found = /Listening on (http:\/\/[\d.:]+)/.exec((output += text));
        if (found) resolve(found[1]);
      });
      closed.then(() => reject(new Error(`${file} did not start:\n${output}`)));
    });
    const url = `${origin}/orders/7`;
    const reply = await (await fetch(url)).text();
    if (reply !== REPLY) throw new Error(`${file} replied "${reply}".`);
    return use(url, performance.now() - began);
  } finally {
    child.kill();
    await closed;
  }
}

function requestsPerSecond(url, duration) {
  const report = execFileSync('wrk', ['-t1', '-c32', `-d${duration}s`, url], { encoding: 'utf8' });
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`Some requests failed:\n${report}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(report)[1]);
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const results = Object.keys(VARIANTS).map((file) => ({ file, starts: [], rates: [] }));

try {
  for (const [file, text] of Object.entries(VARIANTS))
    fs.writeFileSync(path.join(folder, file), text);
  // In turns, so that a slow spell of the machine hits all variants alike.
  for (let round = 0; round < rounds; round++) {
    for (const { file, starts, rates } of results) {
      await withServer(file, (url) => {
        requestsPerSecond(url, 1);
        rates.push(requestsPerSecond(url, seconds));
      });
      for (let count = 0; count < STARTS_PER_ROUND; count++)
        starts.push(await withServer(file, (_, elapsed) => elapsed));
    }
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}

const [base] = results;
const change = (own, other) => `${((median(own) / median(other) - 1) * 100).toFixed(1)}%`;
console.table(
  results.map(({ file, starts, rates }) => ({
    routes: file,
    'first reply (ms)': Math.round(median(starts)),
    'start change': change(starts, base.starts),
    'requests/s': Math.round(median(rates)),
    'rate change': change(rates, base.rates),
  })),
);
