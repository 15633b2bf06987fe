// A streaming split of a large file: resident memory, and whether HTTP goes on answering.
// Usage, after a build: node bench/split-large.mjs [megabytes, 1024 by default]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, LAUNCHER, median, scratchFolder } from './support.mjs';

const MEGABYTE = 1024 * 1024;
const MEMORY_LIMIT = 200;
const LINE = `${'A,2026-01-31,EUR,1250.00,'.padEnd(127, 'x')}\n`;
const ROUTES = `
- from:
    uri: file:in?delete=true&initialDelay=0&delay=50
    steps:
      - split:
          tokenize: {token: "\\n"}
          streaming: true
          steps:
            - setHeader: {name: kind, simple: "\${body.substring(0, 1)}"}
            - filter:
                simple: "\${exchangeProperty.CamelSplitComplete} == true"
                steps:
                  - setVariable: {name: "global:lines", exchangeProperty: CamelSplitSize}
- from:
    uri: platform-http:/lines
    steps:
      - setBody: {simple: "\${variable.global:lines}"}
`;
// Loaded into the measured process, which then tells its own peak on any system.
const REPORTER = `process.on('message', () => process.send(process.resourceUsage().maxRSS));`;

const megabytes = Number(process.argv[2] ?? 1024);
if (!Number.isInteger(megabytes) || megabytes < 1)
  throw new Error('The size is in whole megabytes.');
const folder = scratchFolder({ 'routes.yaml': ROUTES, 'reporter.cjs': REPORTER });
const inFolder = (...names) => path.join(folder, ...names);

function writeFiles() {
  const block = Buffer.from(LINE.repeat(MEGABYTE / LINE.length));
  for (let count = 0; count < megabytes; count++) fs.appendFileSync(inFolder('large.csv'), block);
  fs.mkdirSync(inFolder('in'));
}

async function measure(child, port) {
  const ask = async () => (await fetch(`http://127.0.0.1:${port}/lines`)).text();
  const deadline = Date.now() + 60_000 + megabytes * 1000;
  const pause = async () => {
    if (child.exitCode !== null || Date.now() > deadline)
      throw new Error('The run did not finish.');
    await sleep(20);
  };
  while ((await ask().catch(() => undefined)) === undefined) await pause();

  fs.renameSync(inFolder('large.csv'), inFolder('in', 'large.csv'));
  const began = performance.now();
  const latencies = [];
  let lines = '';
  while (lines === '') {
    await pause();
    const asked = performance.now();
    lines = await ask();
    latencies.push(performance.now() - asked);
  }
  const seconds = (performance.now() - began) / 1000;
  child.send('peak');
  const [kilobytes] = await once(child, 'message');
  return { lines: Number(lines), seconds, latencies, peak: kilobytes / 1024 };
}

function report({ lines, seconds, latencies, peak }) {
  const slowest = latencies.reduce((most, one) => Math.max(most, one));
  console.log(`split     ${megabytes} MB, ${lines} lines, in ${seconds.toFixed(1)} s`);
  console.log(`resident  ${peak.toFixed(0)} MB at the peak (limit ${MEMORY_LIMIT} MB)`);
  console.log(
    `HTTP      ${latencies.length} answers meanwhile: median ${median(latencies).toFixed(1)} ms, slowest ${slowest.toFixed(1)} ms`,
  );
  if (peak >= MEMORY_LIMIT || lines !== (megabytes * MEGABYTE) / LINE.length) process.exitCode = 1;
}

let child;
try {
  writeFiles();
  const port = await freePort();
  const flags = ['--host', '127.0.0.1', '--port', `${port}`, '--logging-level', 'warn'];
  child = spawn(
    process.execPath,
    ['--require', inFolder('reporter.cjs'), LAUNCHER, 'run', 'routes.yaml', ...flags],
    { cwd: folder, stdio: ['ignore', 'inherit', 'inherit', 'ipc'] },
  );
  report(await measure(child, port));
} finally {
  child?.kill('SIGKILL');
}
