import { execFile } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { tarOf } from '../support/archives.js';
import { ROOT } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/routes.js';

/** Each says where it came from. The first is ESM only, with a subpath and an install script. */
const PUBLISHED = {
  'saxon-js': {
    manifest: {
      type: 'module',
      exports: { './part': { import: './part.js' } },
      scripts: { postinstall: `node -e "require('fs').writeFileSync('script-ran', '')"` },
    },
    files: { 'part.js': "export const origin = 'the registry';" },
  },
  xslt3: { manifest: {}, files: { 'index.js': "exports.origin = 'the registry too';" } },
};
const PINS = { 'saxon-js': '2.7.0', xslt3: '2.7.0', unpublished: '1.0.0' };

/** An npm registry on loopback. It answers once `gate` has resolved. */
export async function startRegistry() {
  const registry = { requests: [], gate: Promise.resolve(), url: '' };
  async function answer(url) {
    const [, name, tarball] = url.split('/');
    if (!PUBLISHED[name]) return undefined;
    const manifest = { name, version: PINS[name], ...PUBLISHED[name].manifest };
    const dist = { tarball: `${registry.url}/${name}/package.tgz` };
    if (!tarball)
      return JSON.stringify({ name, versions: { [manifest.version]: { ...manifest, dist } } });
    const files = Object.entries({
      'package.json': JSON.stringify(manifest),
      ...PUBLISHED[name].files,
    });
    return gzipSync(
      await tarOf(Object.fromEntries(files.map(([file, text]) => [`package/${file}`, text]))),
    );
  }
  const server = http.createServer(async (request, response) => {
    registry.requests.push(request.url);
    await registry.gate;
    const body = await answer(request.url);
    response.writeHead(body ? 200 : 404).end(body ?? '{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  registry.url = `http://127.0.0.1:${server.address().port}`;
  return registry;
}

const PLUGIN = `
import { defineStep, option } from 'camelts';
export const origin = defineStep({
  name: 'origin',
  summary: 'Logs where a package came from.',
  options: option.object({ of: option.string() }),
  async compile({ of }, route) {
    const { origin } = await route.package(of);
    return () => route.log.write('info', 'from ' + origin);
  },
});`;

export const routeNeeding = (specifiers, timer = 'repeatCount=1') =>
  JSON.stringify([
    {
      from: {
        uri: `timer:t?delay=0&${timer}`,
        steps: [...specifiers.map((of) => ({ origin: { of } })), { log: 'tick' }],
      },
    },
  ]);

/** The built CLI as a user has it, with no optional package, beside a project whose .npmrc names the registry. */
export function baseInstall(registry, files) {
  const home = temporaryFolder();
  const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  writeFiles(home, {
    'camelts/package.json': JSON.stringify({
      ...manifest,
      devDependencies: { ...manifest.devDependencies, ...PINS },
    }),
  });
  for (const name of ['bin', 'dist/camelts.pack'])
    fs.cpSync(path.join(ROOT, name), path.join(home, 'camelts', name), { recursive: true });
  for (const name of Object.keys(manifest.dependencies)) {
    const link = path.join(home, 'camelts/node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), link, 'junction');
  }
  const project = path.join(home, 'project');
  writeFiles(project, {
    '.npmrc': `registry=${registry.url}\nignore-scripts=false\n`,
    'plugin.ts': PLUGIN,
    ...files,
  });
  const env = { PATH: process.env.PATH, HOME: home, USERPROFILE: home, XDG_CACHE_HOME: home };
  const cache = path.join(home, 'camelts/packages');

  /** A promise of {code, output}, which has `output()` meanwhile. */
  function camelts(command, ...flags) {
    const args = [
      path.join(home, 'camelts/bin/camelts.js'),
      command,
      '--plugin=plugin.ts',
      ...flags,
    ];
    const child = execFile(process.execPath, args, { cwd: project, env });
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (output += text));
    const ended = once(child, 'close').then(([code]) => ({ code, output }));
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await ended;
    });
    return Object.assign(ended, { output: () => output });
  }
  const cached = () => (fs.existsSync(cache) ? fs.readdirSync(cache) : []);
  return { camelts, project, cache, cached };
}
