// Times `camelts test routes-examples`, from the start of the process to its end.
import { spawnSync } from 'node:child_process';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);
const rounds = Number(process.argv[2] ?? 5);
const command = [path.join(root, 'bin/camelts.js'), 'test', 'routes-examples'];

const seconds = [];
let summary = '';
for (let round = 0; round < rounds; round++) {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd: root,
    encoding: 'utf8',
  });
  seconds.push((performance.now() - began) / 1000);
  if (status !== 0) throw new Error(`The tests did not pass:\n${stdout}${stderr}`);
  summary = /\d+ passed.*reached/.exec(stdout)[0];
}
seconds.sort((a, b) => a - b);
const [median, slowest] = [seconds[rounds >> 1], seconds.at(-1)].map((one) => one.toFixed(2));
console.log(`camelts test routes-examples: ${summary}`);
console.log(`median ${median} s, slowest ${slowest} s, of ${rounds} run(s)`);
