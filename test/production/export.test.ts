import fs from 'node:fs';
import path from 'node:path';
import { Deployment } from 'kubernetes-models/apps/v1';
import { PodDisruptionBudget } from 'kubernetes-models/policy/v1';
import { Service } from 'kubernetes-models/v1';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { runCli } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';
import { SHOP } from './shop.js';

const KINDS = { Deployment, Service, PodDisruptionBudget };

async function exportFrom(files, args = [], env = {}) {
  const cwd = temporaryFolder(files);
  const again = () => runCli(['export', '--dir', 'out', ...args], { cwd, env });
  const out = path.join(cwd, 'out');
  const read = (name) => fs.readFileSync(path.join(out, name), 'utf8');
  const names = () =>
    fs
      .readdirSync(out, { recursive: true })
      .filter((name) => fs.statSync(path.join(out, name)).isFile());
  return { ...(await again()), again, out, read, names };
}

const route = (step, from = 'platform-http:/a') => ({
  'r.yaml': `- from:\n    uri: ${from}\n    steps:\n      - ${step}\n`,
});

describe('camelts export', () => {
  it('writes a whole project, with valid manifests and no secret', async () => {
    const state = '--state=postgres://shop:state-secret@db/shop';
    const files = {
      ...SHOP,
      'keys/client.key': 'file-secret',
      'stored.yaml': `- from: {uri: "direct:{{env:QUEUE}}", steps: [{idempotentConsumer: {header: id, steps: [{log: "{{secret:bank/pin}}"}]}}]}`,
    };
    const flags = [
      '--name=shop',
      '--replicas=3',
      state,
      '--include=keys',
      '--prop=bank/pin=pin-secret',
    ];
    const { code, stdout, read, names, again } = await exportFrom(files, flags, {
      QUEUE: 'env-secret',
    });
    expect([code, stdout]).toEqual([0, expect.not.stringContaining('warning')]);
    const copied = [
      'shop.yaml',
      'greeting.mustache',
      'Pricing.ts',
      'lib/tax.ts',
      'shout-action.kamelet.yaml',
    ];
    expect(names()).toEqual(expect.arrayContaining(copied));
    expect(names()).not.toContain('notes.txt');
    expect(names().map(read).join() + stdout).not.toMatch(/(state|file|env|pin|api)-secret/);
    expect(read('application.properties')).toContain('shop.name=North');
    expect(read('application.properties')).toContain('shop.apiKey={{env:SHOP_API_KEY}}');
    expect(read('Dockerfile')).toMatch(/^USER 1000/m);

    const { camelts, ...others } = JSON.parse(read('package.json')).dependencies;
    expect(names()).toContain(camelts.replace('file:', ''));
    expect(Object.keys(others)).toEqual(expect.arrayContaining(['pg', 'mustache']));
    expect(Object.values(others).filter((version) => !/^\d/.test(version))).toEqual([]);

    const manifests = names()
      .filter((name) => name.startsWith('kubernetes'))
      .map((name) => parse(read(name)));
    expect(manifests).toHaveLength(3);
    for (const manifest of manifests) new KINDS[manifest.kind](manifest).validate();
    const deployment = manifests.find(({ kind }) => kind === 'Deployment');
    const pod = deployment.spec.template.spec;
    const [{ env, volumeMounts, readinessProbe, resources }] = pod.containers;
    expect(env.flatMap(({ valueFrom }) => valueFrom?.secretKeyRef.key ?? [])).toEqual([
      'CAMELTS_STATE',
      'QUEUE',
      'SHOP_API_KEY',
    ]);
    expect(volumeMounts.map(({ mountPath }) => mountPath)).toEqual([
      '/tmp',
      '/app/keys/client.key',
      '/etc/camel/conf.d/_secrets/bank',
    ]);
    expect(readinessProbe.httpGet.path).toBe('/observe/health/ready');
    expect(resources.limits).toEqual({ cpu: '1', memory: '512Mi' });
    expect(pod.terminationGracePeriodSeconds).toBe(65);
    pod.terminationGracePeriodSeconds = 'long';
    expect(() => new Deployment(deployment).validate()).toThrow();

    const before = names().map(read);
    expect((await again()).code).toBe(0);
    expect(names().map(read)).toEqual(before);
  });

  it.each([
    'to: "sftp://bank/in?username=me&password=hunter2"',
    'to: "https://me:hunter2@bank/in"',
    'to: {uri: "sftp://bank/in", parameters: {password: "{{pw:hunter2}}"}}',
  ])('refuses the secret in %s', async (step) => {
    const { code, stdout, out } = await exportFrom(route(step));
    expect([code, fs.existsSync(out)]).toEqual([1, false]);
    expect(stdout).toMatch(/r.yaml:4:7 error inline-secret/);
    expect(stdout).not.toContain('hunter2');
  });

  it('flags what looks like a secret, and what it was allowed to copy', async () => {
    const steps =
      'setHeader: {name: X-Api-Key, constant: abcdef}\n      - to: "https://me:hunter2@bank/in"';
    const { code, stdout } = await exportFrom(route(steps), ['--allow-secrets']);
    expect([code, stdout.match(/warning inline-secret/g).length]).toEqual([0, 2]);
  });

  it('refuses replicas whose state would differ, and warns of timers', async () => {
    const files = route('idempotentConsumer: {header: id, steps: [{log: x}]}', 'timer:t');
    const { code, stdout } = await exportFrom(files, ['--replicas=2']);
    expect(code).toBe(1);
    expect(stdout).toMatch(/master:NAME[^]*error unshared-state.*--state/);
  });

  it('exposes the port of a TCP server', async () => {
    const { read } = await exportFrom(route('log: x', 'netty:tcp://0.0.0.0:5155?textline=true'));
    const { ports } = parse(read('kubernetes/service.yaml')).spec;
    expect(ports).toEqual([{ name: 'tcp-5155', port: 5155, targetPort: 'tcp-5155' }]);
  });

  it('overwrites no file of the user', async () => {
    const { code, stderr, read } = await exportFrom({
      ...route('log: x'),
      'out/README.md': 'mine',
    });
    expect([code, read('README.md')]).toEqual([1, 'mine']);
    expect(stderr).toContain('not from an export');
  });
});
