// Feeds the parsers changed input, and reports crashes, hangs, worse than linear time and leaks.
// npm run fuzz -- [--seconds 60] [--seed 1] [TARGET...]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const HANG_MS = 30_000;
const root = path.dirname(import.meta.dirname);
const outfile = path.join(root, '.cache/fuzz.mjs');

/** Runs in a worker, so that a trial which never ends can be stopped and named. */
async function runTrials({ name, folder, seed, milliseconds }) {
  const { targets, trial } = await import(pathToFileURL(outfile));
  const target = targets(root, folder)[name];
  // The first run loads the code.
  await target.run(target.samples[0]);
  for (const end = Date.now() + milliseconds; Date.now() < end; seed++) {
    const { input, run } = trial(target, seed, { growth: true });
    parentPort.postMessage({ seed, input });
    const fault = await run();
    if (fault) parentPort.postMessage({ seed, input, fault });
  }
  process.exit();
}

/** Gives the number of distinct faults. */
function fuzz(job) {
  const kinds = new Set();
  let current = { seed: job.seed };
  function report(fault) {
    const kind = fault.replace(/\d+/g, '').slice(0, 60);
    if (kinds.has(kind)) return;
    kinds.add(kind);
    const input = JSON.stringify(current.input);
    console.log(`${job.name} --seed ${current.seed}: ${fault.slice(0, 200)}\n  ${input}`);
  }
  const resourceLimits = { maxOldGenerationSizeMb: 512, stackSizeMb: 1.2 };
  const worker = new Worker(import.meta.filename, { workerData: job, resourceLimits });
  const watchdog = setTimeout(() => {
    report('hang');
    void worker.terminate();
  }, HANG_MS);
  worker.on('message', (message) => {
    current = message;
    watchdog.refresh();
    if (message.fault) report(message.fault);
  });
  worker.on('error', (error) => report(`fatal: ${error.message}`));
  return new Promise((resolve) => {
    worker.on('exit', () => {
      clearTimeout(watchdog);
      console.log(`${job.name}: ${current.seed - job.seed + 1} inputs, ${kinds.size} faults`);
      resolve(kinds.size);
    });
  });
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seconds: { type: 'string', default: '60' },
      seed: { type: 'string', default: `${Date.now() % 1e9}` },
    },
  });
  const { build } = await import('esbuild');
  await build({
    entryPoints: [path.join(root, 'test/fuzz/campaign.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-fuzz-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  const known = Object.keys((await import(pathToFileURL(outfile))).targets(root, folder));
  const names = positionals.length > 0 ? positionals : known;
  if (!names.every((name) => known.includes(name))) {
    console.error(`The targets are: ${known.join(', ')}`);
    process.exit(2);
  }
  const milliseconds = (Number(values.seconds) * 1000) / names.length;
  for (const name of names)
    if (await fuzz({ name, folder, seed: Number(values.seed), milliseconds })) process.exitCode = 1;
}

await (isMainThread ? main() : runTrials(workerData));
