// A lazily loaded CSV through a split: its speed, and the resident memory that it takes.
// Usage, after a build: node bench/csv-large.mjs [megabytes, 1024 by default]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { LAUNCHER, scratchFolder } from './support.mjs';

const MEGABYTE = 1024 * 1024;
const MEMORY_LIMIT = 200;
const ROW = `${'1001,2026-01-31,"Dupont, Zoé",EUR,1250.00,'.padEnd(125, 'x')}\r\n`;
const ROWS_A_MEGABYTE = MEGABYTE / Buffer.byteLength(ROW);
const ROUTES = `
- from:
    uri: file:in?noop=true&initialDelay=0
    steps:
      - unmarshal: {csv: {lazyLoad: true, useMaps: true}}
      - split:
          simple: "\${body}"
          streaming: true
          steps:
            - setHeader: {name: amount, simple: "\${body[amount]}"}
            - filter:
                simple: "\${exchangeProperty.CamelSplitComplete} == true"
                steps:
                  - log: "rows=\${exchangeProperty.CamelSplitSize}"
`;
// Loaded into the measured process, which then tells its own peak on any system.
const REPORTER = `process.on('exit', () => require('node:fs').writeSync(1, 'peak=' + process.resourceUsage().maxRSS));`;

const megabytes = Number(process.argv[2] ?? 1024);
if (!Number.isInteger(megabytes) || megabytes < 1)
  throw new Error('The size is in whole megabytes.');
const folder = scratchFolder({ 'routes.yaml': ROUTES, 'reporter.cjs': REPORTER });

const file = path.join(folder, 'in', 'payments.csv');
fs.mkdirSync(path.dirname(file));
fs.writeFileSync(file, 'id,date,name,currency,amount,note\r\n');
const block = Buffer.from(ROW.repeat(ROWS_A_MEGABYTE));
for (let count = 0; count < megabytes; count++) fs.appendFileSync(file, block);

const args = ['--require', './reporter.cjs', LAUNCHER, 'run', 'routes.yaml', '--max-messages=1'];
const began = performance.now();
const output = execFileSync(process.execPath, args, {
  cwd: folder,
  encoding: 'utf8',
  timeout: 60_000 + megabytes * 1000,
  killSignal: 'SIGKILL',
});
const seconds = (performance.now() - began) / 1000;

const rows = Number(/rows=(\d+)/.exec(output)?.[1]);
const peak = Number(/peak=(\d+)/.exec(output)?.[1]) / 1024;
console.log(
  `csv       ${megabytes} MB, ${rows} rows, in ${seconds.toFixed(1)} s with start-up (${Math.round(rows / seconds)} rows/s)`,
);
console.log(`resident  ${peak.toFixed(0)} MB at the peak (limit ${MEMORY_LIMIT} MB)`);
if (!(peak < MEMORY_LIMIT) || rows !== megabytes * ROWS_A_MEGABYTE) process.exitCode = 1;
