import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { writeFiles } from '../support/routes.js';

const MOST_BYTES = 60_000_000;
// Root writes wherever it likes, so the routes run as nobody.
const USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
const PROJECT = {
  'application.properties': 'spring.datasource.url=jdbc:sqlite::memory:',
  'Greeter.ts': 'export class Greeter { greet(name: string): string { return `Hello ${name}`; } }',
  'route.yaml': `
- from:
    uri: platform-http:/greet
    steps:
      - to: sql:select upper('ada') as name?outputType=SelectOne
      - bean: { beanType: Greeter, method: greet }
`,
};

let top;
const inTop = (...names) => path.join(top, ...names);
// `npm run` passes its own settings down, the checkout's prefix among them.
const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name)),
);
const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env: environment, maxBuffer: 1 << 26 });

beforeAll(async () => {
  top = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-install-')));
  fs.chmodSync(top, 0o755);
  // A copy, since packing builds anew while other tests run the checkout's build.
  const { stdout } = await run(ROOT, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const name of stdout.split('\0'))
    if (fs.lstatSync(path.join(ROOT, name), { throwIfNoEntry: false })?.isFile())
      fs.cpSync(path.join(ROOT, name), inTop('source', name));
  const git = (...args) => run(inTop('source'), 'git', ...args);
  await git('init', '--quiet');
  await git('add', '.');
  await git('-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qnm', 'Copy');
});

afterAll(async () => {
  await run(top, 'chmod', '-R', 'u+w', '.');
  fs.rmSync(top, { recursive: true, force: true });
});

const SOURCES = {
  async tarball() {
    fs.symlinkSync(path.join(ROOT, 'node_modules'), inTop('source/node_modules'));
    await run(inTop('source'), 'npm', 'pack', '--pack-destination', top);
    return inTop(fs.readdirSync(top).find((name) => name.endsWith('.tgz')));
  },
  git: () => `git+${pathToFileURL(inTop('source'))}`,
};

async function install(folder, source) {
  writeFiles(folder, { 'package.json': '{"private": true}' });
  const flags = ['--no-audit', '--no-fund', '--prefer-offline'];
  await run(folder, 'npm', 'install', ...flags, source);
  const { packages } = JSON.parse(fs.readFileSync(path.join(folder, 'package-lock.json'), 'utf8'));
  const names = fs.readdirSync(folder, { recursive: true });
  const size = names.reduce((sum, name) => sum + fs.lstatSync(path.join(folder, name)).size, 0);
  return { packages, names, size };
}

/** The home of a user who has run nothing yet, but reaches the registry as this one does. */
async function newHome(home) {
  const { stdout: registry } = await run(top, 'npm', 'config', 'get', 'registry');
  writeFiles(home, { '.npmrc': `registry=${registry}` });
  fs.chmodSync(home, 0o777);
  return { ...environment, HOME: home, XDG_CACHE_HOME: undefined, npm_config_cache: undefined };
}

// Each builds the package anew, which takes minutes on a busy machine.
const each = test.concurrent.for(Object.keys(SOURCES));
each(
  'an install from %s runs, also read-only',
  { timeout: 600_000 },
  async (kind, { expect, onTestFinished }) => {
    const folder = inTop(kind, 'installed');
    const { packages, names, size } = await install(folder, await SOURCES[kind]());
    console.log(`The install from ${kind} has ${(size / 1e6).toFixed(1)} MB.`);
    expect(size).toBeLessThanOrEqual(MOST_BYTES);
    expect(Object.keys(packages).filter((name) => packages[name].hasInstallScript)).toEqual([]);
    expect(names.filter((name) => /\.node$|binding\.gyp$|libsql/.test(name))).toEqual([]);
    await run(folder, 'npm', 'install', '--engine-strict', '--dry-run', '--offline');

    const cwd = inTop(kind, 'project');
    writeFiles(cwd, PROJECT);
    await run(top, 'chmod', '-R', 'a-w,a+rX', folder, cwd);
    const env = await newHome(inTop(kind, 'home'));
    const args = ['run', 'route.yaml', 'Greeter.ts', '--port=0', '--host=127.0.0.1'];
    const child = spawn(path.join(folder, 'node_modules/.bin/camelts'), args, {
      cwd,
      env,
      ...USER,
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (output += text));
    await expect.poll(() => output).toMatch(/Started 1 route|error/i);
    expect(output).toMatch(/Installing libsql[^]*Started 1 route/);

    const reply = await fetch(`${/http:\/\/127[\d.:]+/.exec(output)[0]}/greet`);
    expect(await reply.text()).toBe('Hello ADA');
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
  },
);
