import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FAIL_IF_BAD, FAST, gate, note, route, start } from '../../components/file/support.js';
import { startRelay } from '../support/servers.js';
import { startSshd, startVsftpd } from './servers.js';

describe.each([
  ['sftp', () => startSshd()],
  ['sftp without posix-rename', () => startSshd('posix-rename')],
  ['ftp', () => startVsftpd()],
  ['ftps', () => startVsftpd('explicit')],
  ['implicit ftps', () => startVsftpd('implicit')],
])('%s', (name, startServer) => {
  let server;
  beforeAll(async () => {
    server = await startServer();
  });
  afterAll(() => server?.stop());

  async function relayed() {
    const relay = await startRelay(server.port);
    onTestFinished(() => relay.close());
    return relay;
  }

  test('takes files in order, and moves each by its outcome', async () => {
    const remote = server.folder({
      'b ü.txt': 'good',
      'x/a.txt': 'fine!',
      'c.txt': 'bad',
      'd.csv': '',
      'ok/b ü.txt': 'older',
    });
    const query = `${FAST}&recursive=true&includeExt=txt&sortBy=reverse:file:size&move=ok&moveFailed=no`;
    const steps = note('${file:name} ${file:size} ${header.CamelFileHost} ${body}');
    const { files } = await start([route(server.uri(remote.name, query), FAIL_IF_BAD, ...steps)]);
    await expect
      .poll(remote.files)
      .toEqual({ 'ok/b ü.txt': 'good', 'x/ok/a.txt': 'fine!', 'no/c.txt': 'bad', 'd.csv': '' });
    expect(files('out').seen).toBe('x/a.txt 5 127.0.0.1 fine!;b ü.txt 4 127.0.0.1 good;');
  });

  test.each([
    'readLock=rename',
    'readLock=changed&readLockCheckInterval=20',
    'preMove=work',
    'useList=false&fileName=a',
  ])('takes a file with %s once its done file is there', async (query) => {
    const remote = server.folder({ a: 'one', 'a.done': '', b: 'two' });
    const uri = server.uri(
      remote.name,
      `${FAST}&delete=true&doneFileName=\${file:name}.done&${query}`,
    );
    const { files } = await start([route(uri, { to: 'file:out' })]);
    await expect.poll(remote.files).toEqual({ b: 'two' });
    expect(files('out')).toEqual({ a: 'one' });
  });

  test.each([
    ['', { 'x/a': 'two' }],
    ['fileExist=Append', { 'x/a': 'onetwo' }],
    ['fileExist=Ignore&tempPrefix=part-', { 'x/a': 'one' }],
    [
      'fileExist=Move&moveExisting=old&doneFileName=ok',
      { 'x/a': 'two', 'x/old/a': 'one', 'x/ok': '' },
    ],
  ])('writes with %s', async (query, expected) => {
    const remote = server.folder();
    const { ask } = await start([route('direct:a', { to: server.uri(remote.name, query) })]);
    for (const body of ['one', 'two']) await ask('direct:a', body, { CamelFileName: 'x/a' });
    expect(remote.files()).toEqual(expected);
  });

  test('carries a file past the memory limit up and down unchanged', async () => {
    const remote = server.folder();
    const content = randomBytes(6_000_000);
    const routes = [
      route(`file:in?${FAST}`, { to: server.uri(`${remote.name}/new`) }),
      route(server.uri(`${remote.name}/new`, `${FAST}&delete=true`), { to: 'file:out' }),
    ];
    const properties = { 'camelts.limits.bufferedBody': '64kb' };
    const { at } = await start(routes, { 'in/a': content }, { properties });
    await expect.poll(() => fs.existsSync(at('out/a'))).toBe(true);
    expect(fs.readFileSync(at('out/a')).equals(content)).toBe(true);
  });

  test('pollEnrich takes the named file', async () => {
    const remote = server.folder({ a: 'one', b: 'two' });
    const simple = server.uri(remote.name, 'delete=true&fileName=${body}');
    const { ask } = await start([route('direct:a', { pollEnrich: { simple, timeout: 0 } })]);
    expect([await ask('direct:a', 'b'), await ask('direct:a', 'b')]).toEqual(['two', null]);
    expect(remote.files()).toEqual({ a: 'one' });
  });

  test('a name can neither leave the folder nor add a command', async () => {
    const remote = server.folder({ keep: 'kept' });
    const { send } = await start([route('direct:a', { to: server.uri(`${remote.name}/in`) })]);
    const write = (CamelFileName) => send('direct:a', 'x', { CamelFileName });
    expect((await write('../keep')).exception.message).toContain('leads out of');
    const { exception } = await write(`a\r\nDELE ${remote.name}/keep`);
    if (!name.startsWith('sftp')) expect(exception.message).toContain('line break');
    expect(remote.files().keep).toBe('kept');
  });

  test('waits for a server that is down at start, with one line in the log', async () => {
    const [remote, relay] = [server.folder({ a: 'one' }), await relayed()];
    relay.down();
    const uri = server.uri(remote.name, `${FAST}&delete=true`, relay.port);
    const { files, messages } = await start(
      [route(uri, { to: 'file:out' })],
      {},
      { level: 'debug' },
    );
    const tries = (level) => messages(level).filter((text) => text.includes('keeps trying'));
    await expect.poll(() => tries('debug').length).toBeGreaterThan(1);
    relay.up();
    await expect.poll(() => files('out')).toEqual({ a: 'one' });
    expect(tries('warn')).toHaveLength(1);
  });

  test('a cut connection loses nothing, in either direction', async () => {
    const [remote, relay] = [server.folder({ 'in/a': 'one', 'in/b': 'two' }), await relayed()];
    const { step, options, open, arrivals } = await gate();
    const uri = (folder, query) => server.uri(`${remote.name}/${folder}`, query, relay.port);
    const steps = [{ to: uri('first') }, step, { to: uri('second') }];
    await start([route(uri('in', `${FAST}&delete=true`), ...steps)], {}, options);
    await expect.poll(() => arrivals).toHaveLength(1);
    relay.cut();
    open();
    await expect
      .poll(remote.files)
      .toEqual({ 'first/a': 'one', 'first/b': 'two', 'second/a': 'one', 'second/b': 'two' });
  });
});

test('ftps refuses a certificate that it was not told to trust', async () => {
  const server = await startVsftpd('explicit');
  onTestFinished(() => server.stop());
  const { ask } = await start([route('direct:a', { to: `ftps:127.0.0.1:${server.port}/x` })]);
  await expect(ask('direct:a', 'x')).rejects.toThrow(/certificate.*trustStore/);
});
