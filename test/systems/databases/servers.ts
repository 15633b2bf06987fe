import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { freePort } from '../../support/routes.js';
import { ensureDebianPackages, isListening } from '../support/servers.js';
import { sharedServer } from '../support/shared-servers.js';
import { startPostgres } from '../support/stores.js';

/* Each gives {port, username, database}: the machine's own server if it listens, else one for this run. */

const isUsable = async (port) => !process.env.CAMELTS_OWN_SERVERS && (await isListening(port));

export async function postgres() {
  if (await isUsable(5432)) return { port: 5432, username: 'postgres', database: 'postgres' };
  return { port: (await startPostgres()).port, username: 'test', database: 'postgres' };
}

async function prepareMariadb(folder) {
  ensureDebianPackages('mariadb-server');
  fs.mkdirSync(`${folder}/data`);
  const common = ['--no-defaults', `--datadir=${folder}/data`, `--user=${os.userInfo().username}`];
  execFileSync('mariadb-install-db', [...common, '--auth-root-authentication-method=normal'], {
    stdio: 'pipe',
  });
  fs.writeFileSync(`${folder}/init.sql`, 'alter database test character set utf8mb4;\n');
  const port = await freePort();
  const listening = [`--port=${port}`, '--bind-address=127.0.0.1', `--socket=${folder}/socket`];
  return {
    command: '/usr/sbin/mariadbd',
    args: [...common, ...listening, `--init-file=${folder}/init.sql`],
    port,
  };
}

export async function mariadb() {
  const { port } = (await isUsable(3306))
    ? { port: 3306 }
    : await sharedServer('mariadb', prepareMariadb);
  return { port, username: 'root', database: 'test' };
}
