import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { bundleOf, packageNameOf } from '../../src/runtime/packages/bundles.js';
import { ROOT } from '../support/cli.js';
import { readFolder, writeFiles } from '../support/routes.js';
import { baseInstall, routeNeeding, startRegistry } from './stand-in.js';

const BOTH = { 'route.yaml': routeNeeding(['saxon-js/part', 'xslt3']) };
const ONCE = ['route.yaml', '--max-messages=1'];
const SLOW = { timeout: 90_000 };

describe('the packages that the source asks for', () => {
  const source = Object.values(readFolder(path.join(ROOT, 'src'))).join('\n');
  const calls = source.matchAll(/\.package(?:<[^;]*?>)?\(\s*'([^']+)'/g);
  const names = [...new Set([...calls].map(([, specifier]) => packageNameOf(specifier)))];

  test('are pinned to one version', () => {
    expect(names).toContain('@e965/xlsx');
    expect(
      names.filter((name) => !/^\d+\.\d+\.\d+(-[\w.-]+)?$/.test(bundleOf(name)?.get(name))),
    ).toEqual([]);
  });

  test('are installed together with the peers that they require', () => {
    const lacking = names.flatMap((name) => {
      const manifest = JSON.parse(
        fs.readFileSync(path.join(ROOT, 'node_modules', name, 'package.json')),
      );
      return Object.keys(manifest.peerDependencies ?? {})
        .filter(
          (peer) => !manifest.peerDependenciesMeta?.[peer]?.optional && !bundleOf(name).has(peer),
        )
        .filter((peer) => !peer.startsWith('@types/'))
        .map((peer) => `${name} needs ${peer}`);
    });
    expect(lacking).toEqual([]);
  });
});

test(
  'runs that start together install on first use, and later ones use the cache',
  SLOW,
  async () => {
    const registry = await startRegistry();
    const { camelts, cache, cached } = baseInstall(registry, BOTH);
    const runs = await Promise.all([camelts('run', ...ONCE), camelts('run', ...ONCE)]);
    for (const { code, output } of runs) {
      expect(output).toMatch(/from the registry"[^]*from the registry too/);
      expect(code).toBe(0);
    }
    expect(runs.map(({ output }) => output).join()).toMatch(
      /Installing saxon-js@2.7.0, xslt3@2.7.0[^]*not open source/,
    );
    expect(cached()).toHaveLength(1);
    expect(Object.keys(readFolder(cache)).filter((name) => /script-ran|npmrc/.test(name))).toEqual(
      [],
    );

    registry.requests.length = 0;
    expect((await camelts('run', ...ONCE)).code).toBe(0);
    expect(registry.requests).toEqual([]);
  },
);

test(
  'validate and --download=false install nothing, and install does it ahead of time',
  SLOW,
  async () => {
    const registry = await startRegistry();
    const faulty =
      '- from: {uri: "direct:a", steps: [{origin: {of: xslt3}}, {setBody: {simple: "${oops"}}]}';
    const { camelts } = baseInstall(registry, { ...BOTH, 'faulty.yaml': faulty });
    const { diagnostics } = JSON.parse((await camelts('validate', 'faulty.yaml', '--json')).output);
    expect(diagnostics).toMatchObject([
      {
        severity: 'warning',
        code: 'missing-package',
        message: expect.stringContaining('camelts install'),
      },
      { severity: 'error', code: 'invalid-expression' },
    ]);
    expect(await camelts('run', ...ONCE, '--download=false')).toEqual({
      code: 1,
      output: expect.stringContaining('missing-package'),
    });
    expect(registry.requests).toEqual([]);

    expect(await camelts('install', 'route.yaml')).toEqual({
      code: 0,
      output: expect.stringContaining('All packages are installed'),
    });
    expect((await camelts('run', ...ONCE, '--download=false')).code).toBe(0);
  },
);

test(
  "the project's own packages are used, and a name that is not pinned is never fetched",
  SLOW,
  async () => {
    const registry = await startRegistry();
    const { camelts } = baseInstall(registry, {
      'route.yaml': routeNeeding(['own']),
      'other.yaml': routeNeeding(['stranger']),
      'node_modules/own/package.json': '{"version": "1.0.0"}',
      'node_modules/own/index.js': "exports.origin = 'the project';",
    });
    expect((await camelts('run', ...ONCE)).output).toContain('from the project');
    expect((await camelts('run', 'other.yaml')).output).toContain('npm install stranger');
    expect((await camelts('install', '--package=stranger')).code).toBe(1);
    expect(registry.requests).toEqual([]);
  },
);

test('a failed install gives the reason, and leaves nothing behind', SLOW, async () => {
  const { camelts, cached } = baseInstall(await startRegistry(), {});
  expect(await camelts('install', '--package=unpublished')).toEqual({
    code: 1,
    output: expect.stringMatching(/Could not install unpublished@1.0.0: 404/),
  });
  expect(cached()).toEqual([]);
});

test('the old routes serve while a reload installs', SLOW, async () => {
  const registry = await startRegistry();
  let open;
  registry.gate = new Promise((resolve) => (open = resolve));
  const { camelts, project } = baseInstall(registry, {
    'route.yaml': routeNeeding([], 'period=100'),
  });
  const { output } = camelts('dev', 'route.yaml');
  await expect.poll(output, SLOW).toContain('tick');
  writeFiles(project, { 'route.yaml': routeNeeding(['xslt3'], 'period=100') });
  await expect.poll(output, SLOW).toMatch(/Installing[^]*tick[^]*tick/);
  open();
  await expect.poll(output, SLOW).toContain('from the registry too');
});
