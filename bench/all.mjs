// Runs every benchmark, or those that are named.
// Usage: npm run bench -- [--camel 'command that starts Camel'] [names...]
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { camel: { type: 'string' } },
});
const [program, ...words] = values.camel?.trim().split(/\s+/) ?? [];
const camel = program ? [program.includes('/') ? path.resolve(program) : program, ...words] : [];
const camelRun = program ? [...camel, 'run'] : [];

/** Each script's arguments. */
const BENCHMARKS = {
  everyday: camel,
  editing: [],
  data: ['5', '3', ...camel],
  params: [],
  'xml-rest': [],
  'split-large': [],
  'csv-large': [],
  aggregate: [],
  stores: [],
  production: [],
  sql: ['20000', ...camelRun],
  kafka: ['200000', ...camelRun],
  'test-examples': [],
  soak: [],
};

const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `"${unknown}" is not a benchmark. Choose from ${Object.keys(BENCHMARKS).join(', ')}.`,
  );
  process.exit(2);
}
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  console.log(`\n${name}`);
  const script = path.join(import.meta.dirname, `${name}.mjs`);
  const { status } = spawnSync(process.execPath, [script, ...BENCHMARKS[name]], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
