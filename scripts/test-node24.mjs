// Runs the unit tests on Node 24, which comes from the npm package `node`. Arguments go to vitest.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);
const folder = path.join(root, '.cache/node24');
const binaries = path.join(folder, 'node_modules/node/bin');
const node = path.join(binaries, 'node');

function run(command, args, env = process.env) {
  const { status, error } = spawnSync(command, args, { cwd: root, env, stdio: 'inherit' });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

if (!fs.existsSync(node)) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{"private": true}');
  // The package's install script fetches the binary for this platform.
  const flags = ['--ignore-scripts=false', '--no-audit', '--no-fund'];
  run('npm', ['install', `--prefix=${folder}`, ...flags, 'node@24']);
}

const env = { ...process.env, PATH: binaries + path.delimiter + process.env.PATH };
run(node, ['--version'], env);
run(node, ['scripts/build.mjs'], env);
run(node, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], env);
