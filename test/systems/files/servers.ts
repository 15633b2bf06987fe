import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { freePort, readFolder, writeFiles } from '../../support/routes.js';
import { ensureDebianPackages, startServer } from '../support/servers.js';

/*
 * OpenSSH and vsftpd on loopback, each with a configuration and a folder of its own.
 * No account is added to the machine: sshd takes a fresh key for the current user,
 * and vsftpd serves its folder to anonymous logins.
 */

function prepare() {
  ensureDebianPackages('openssh-server', 'vsftpd', 'openssl');
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-server-')));
  fs.mkdirSync(`${base}/home`);
  return { base, home: `${base}/home` };
}

function handleOf(base, server, details) {
  return {
    ...details,
    base,
    /** A new folder on the server: {name, path, files(), add(files)}. Files appear whole. */
    folder(files = {}) {
      const name = randomBytes(4).toString('hex');
      const at = `${base}/home/${name}`;
      const add = (more) => {
        writeFiles(`${base}/staged`, more);
        for (const file of Object.keys(more)) {
          fs.mkdirSync(path.dirname(`${at}/${file}`), { recursive: true });
          fs.renameSync(`${base}/staged/${file}`, `${at}/${file}`);
        }
      };
      fs.mkdirSync(at);
      add(files);
      return { name, path: at, files: () => readFolder(at), add };
    },
    async stop() {
      await server.stop();
      fs.rmSync(base, { recursive: true, force: true });
    },
  };
}

export function newKey(file, type = 'ed25519', passphrase = '') {
  execFileSync('ssh-keygen', ['-q', '-t', type, '-N', passphrase, '-a', '1', '-C', '', '-f', file]);
  return fs.readFileSync(`${file}.pub`, 'utf8').trim();
}

/** `refused` names the SFTP requests that it denies. */
export async function startSshd(refused) {
  const { base, home } = prepare();
  const port = await freePort();
  const hostKeys = { ed25519: newKey(`${base}/host1`), ecdsa: newKey(`${base}/host2`, 'ecdsa') };
  newKey(`${base}/user`, 'ed25519', 'open sesame');
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${base}/host1`,
    `HostKey ${base}/host2`,
    `AuthorizedKeysFile ${base}/user.pub`,
    'PasswordAuthentication no',
    'KbdInteractiveAuthentication no',
    'PidFile none',
    'StrictModes no',
    'DisableForwarding yes',
    'Subsystem sftp internal-sftp',
    `ForceCommand internal-sftp -d ${home}${refused ? ` -P ${refused}` : ''}`,
  ];
  fs.writeFileSync(`${base}/config`, `${settings.join('\n')}\n`);
  if (process.getuid() === 0) fs.mkdirSync('/run/sshd', { recursive: true });
  const server = await startServer('/usr/sbin/sshd', ['-D', '-e', '-f', `${base}/config`], {
    port,
  });
  const key = `privateKeyFile=${base}/user&privateKeyPassphrase=open sesame&useUserKnownHostsFile=false`;
  const uri = (folder, query = '', through = port) =>
    `sftp:${os.userInfo().username}@127.0.0.1:${through}/${folder}?${key}&${query}`;
  return handleOf(base, server, { port, hostKeys, uri });
}

/** `tls` is undefined, 'explicit' or 'implicit'. */
export async function startVsftpd(tls) {
  const { base, home } = prepare();
  const port = await freePort();
  const yes = (...names) => names.map((name) => `${name}=YES`);
  const settings = [
    ...yes('listen', 'run_as_launching_user', 'anonymous_enable', 'write_enable'),
    ...yes('anon_upload_enable', 'anon_mkdir_write_enable', 'anon_other_write_enable'),
    'listen_address=127.0.0.1',
    `listen_port=${port}`,
    `anon_root=${home}`,
    'anon_world_readable_only=NO',
    'background=NO',
  ];
  if (tls) {
    const names = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    const outputs = ['-keyout', `${base}/key.pem`, '-out', `${base}/cert.pem`];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...names, ...outputs],
      { stdio: 'pipe' },
    );
    settings.push(
      ...yes('ssl_enable', 'allow_anon_ssl', 'force_anon_logins_ssl', 'force_anon_data_ssl'),
      `implicit_ssl=${tls === 'implicit' ? 'YES' : 'NO'}`,
      `rsa_cert_file=${base}/cert.pem`,
      `rsa_private_key_file=${base}/key.pem`,
    );
  }
  fs.writeFileSync(`${base}/config`, `${settings.join('\n')}\n`);
  const server = await startServer('/usr/sbin/vsftpd', [`${base}/config`], { port });
  const trust = tls
    ? `ftpClient.trustStore.file=${base}/cert.pem&implicit=${tls === 'implicit'}&`
    : '';
  const uri = (folder, query = '', through = port) =>
    `${tls ? 'ftps' : 'ftp'}:127.0.0.1:${through}/${folder}?${trust}${query}`;
  return handleOf(base, server, { port, uri });
}
