import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { vi } from 'vitest';
import { freePort } from '../../support/routes.js';
import { ensureDebianPackages } from './servers.js';
import { sharedServer } from './shared-servers.js';

/*
 * The run's PostgreSQL and Redis. `locate(port)` gives the location of an empty state store on one,
 * by default at the server's own `port`.
 */

const uniqueName = () => `test_${randomUUID().slice(0, 8)}`;

async function preparePostgres(folder) {
  ensureDebianPackages('postgresql');
  const programs = path.join(
    '/usr/lib/postgresql',
    fs.readdirSync('/usr/lib/postgresql').at(-1),
    'bin',
  );
  const data = path.join(folder, 'data');
  fs.mkdirSync(data);
  // It refuses to run as root.
  const isRoot = process.getuid() === 0;
  const [command, ...asUser] = isRoot
    ? ['setpriv', '--reuid=postgres', '--regid=postgres', '--clear-groups']
    : ['env'];
  if (isRoot) execFileSync('chown', ['postgres', data]);
  const setUp = ['-D', data, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--no-sync', '--no-locale'];
  execFileSync(command, [...asUser, `${programs}/initdb`, ...setUp], {
    cwd: folder,
    stdio: 'pipe',
  });
  const port = await freePort();
  const args = [
    ...asUser,
    `${programs}/postgres`,
    '-D',
    data,
    '-p',
    `${port}`,
    '-h',
    '127.0.0.1',
    '-k',
    '',
  ];
  return { command, args, port };
}

export async function startPostgres() {
  const { port } = await sharedServer('postgres', preparePostgres);
  const urlAt = (at) => `postgres://test@127.0.0.1:${at}/postgres`;
  async function query(text) {
    const client = new pg.Client(urlAt(port));
    await client.connect();
    return client.query(text).finally(() => client.end());
  }
  await vi.waitFor(() => query('select 1'), 60_000);
  return {
    port,
    url: urlAt(port),
    query,
    locate: (at = port) => `${urlAt(at)}?schema=${uniqueName()}`,
  };
}

export async function startRedis() {
  const { port } = await sharedServer('redis', async () => {
    ensureDebianPackages('redis-server');
    const port = await freePort();
    const args = ['--port', `${port}`, '--bind', '127.0.0.1', '--appendonly', 'yes', '--save', ''];
    return { command: 'redis-server', args, port };
  });
  return { port, locate: (at = port) => `redis://127.0.0.1:${at}?prefix=${uniqueName()}` };
}
