import fs from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { FAST, note, route, start } from '../../components/file/support.js';
import { startCli } from '../../support/cli.js';
import { readFolder, temporaryFolder } from '../../support/routes.js';
import { newKey, startSshd } from './servers.js';

let server;
let keys;
beforeAll(async () => {
  server = await startSshd();
  keys = { ...server.hostKeys, other: newKey(`${server.base}/other`) };
});
afterAll(() => server?.stop());

async function write(uri, files, name = 'a') {
  const running = await start([route('direct:a', { to: uri })], files);
  const { exception } = await running.send('direct:a', 'x', { CamelFileName: name });
  return { ...running, outcome: [exception?.message, ...running.messages('warn')].join('') };
}

test.each([
  ['ed25519', 'yes', /^$/],
  ['ecdsa', 'yes', /^$/],
  [undefined, 'yes', /^Cannot log in .* SHA256:\S+ is not in/],
  ['other', 'yes', /^Cannot log in .* differs from/],
  ['other', '', /^Cannot log in .* differs from/],
  [undefined, '', /is trusted although/],
  ['other', 'no', /is trusted although .* differs from/],
])('with the known key %s and strictHostKeyChecking=%s', async (key, strict, expected) => {
  const remote = server.folder();
  const known = key ? `[127.0.0.1]:${server.port} ${keys[key]}\n` : '';
  const uri = server.uri(remote.name, `knownHostsFile=known&strictHostKeyChecking=${strict}`);
  const { outcome } = await write(uri, { known });
  expect(outcome).toMatch(expected);
  expect(remote.files()).toEqual(outcome.startsWith('Cannot') ? {} : { a: 'x' });
});

test('autoCreateKnownHostsFile records a new server', async () => {
  const query = 'knownHostsFile=ssh/known&autoCreateKnownHostsFile=true';
  const { files } = await write(server.uri(server.folder().name, query));
  expect(files('ssh').known.trim()).toBe(`[127.0.0.1]:${server.port} ${keys.ed25519}`);
});

test('a refused key and a wrong passphrase are named', async () => {
  const uri = server.uri('x');
  expect((await write(uri.replace('/user&', '/other&'))).outcome).toContain(
    'it refuses the user name',
  );
  await expect(write(uri.replace('open sesame', 'wrong one'))).rejects.toThrow(
    'Cannot use the private key',
  );
});

test('sets permissions, and follows no link out of the folder', async () => {
  const [remote, other] = [server.folder(), server.folder()];
  await write(server.uri(remote.name, 'chmod=640&chmodDirectory=750'), {}, 'x/a');
  expect(['x', 'x/a'].map((name) => fs.statSync(`${remote.path}/${name}`).mode & 0o777)).toEqual([
    0o750, 0o640,
  ]);
  fs.symlinkSync(other.path, `${remote.path}/link`);
  expect((await write(server.uri(remote.name), {}, 'link/a')).outcome).toContain('leads out of');
  expect(other.files()).toEqual({});
});

test('a server that refuses renaming gets the file under its own name', async () => {
  const strict = await startSshd('rename,posix-rename');
  onTestFinished(() => strict.stop());
  const remote = strict.folder();
  expect((await write(strict.uri(remote.name))).outcome).toContain('refuses temporary names');
  expect(remote.files()).toEqual({ a: 'x' });
});

test.each(['readLock=markerFile', 'readLock=rename', 'preMove=work'])(
  "with %s, processes take each file once, and a killed one's too",
  async (lock) => {
    const remote = server.folder({ held: 'held' });
    const uri = server.uri(remote.name, `${FAST}&delete=true&${lock}`);
    const cwd = temporaryFolder({
      'stuck.yaml': JSON.stringify([
        route(uri, { log: 'holding' }, { delay: { constant: 600_000, asyncDelayed: false } }),
      ]),
      'route.yaml': JSON.stringify([route(uri, ...note('${body}'))]),
    });
    const holder = await startCli(['stuck.yaml'], { cwd });
    await holder.waitFor('holding');
    await Promise.all([startCli(['route.yaml'], { cwd }), startCli(['route.yaml'], { cwd })]);
    const names = Array.from({ length: 100 }, (_, index) => `${index}`).sort();
    const seen = () => (readFolder(`${cwd}/out`).seen ?? '').split(';').slice(0, -1).sort();
    remote.add(Object.fromEntries(names.map((name) => [name, name])));
    await expect.poll(seen).toEqual(names);
    await holder.kill();
    await expect.poll(remote.files).toEqual({});
    expect(seen()).toEqual([...names, 'held']);
  },
);
