import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/* Installing, starting and stopping the real servers that these tests talk to, all on loopback. */

const CACHE = path.join(
  process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'),
  'camelts-tests',
);

function succeeds(command, args) {
  try {
    return execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' });
  } catch {
    return undefined;
  }
}

/** Installs those Debian packages that are missing, without letting them start their services. */
export function ensureDebianPackages(...names) {
  const missing = names.filter(
    (name) => !succeeds('dpkg-query', ['-W', '-f=${Status}', name])?.endsWith('ok installed'),
  );
  if (missing.length === 0) return;
  const apt = [
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'RUNLEVEL=1',
    'apt-get',
    '-qq',
    '-o',
    'DPkg::Lock::Timeout=300',
  ];
  // Test files run side by side, and apt does not wait for the lock on its lists.
  const inTurn = ['flock', '/var/lib/apt', ...apt];
  const [command, ...args] = process.getuid() === 0 ? inTurn : ['sudo', ...inTurn];
  const install = [...args, 'install', '-y', '--no-install-recommends', ...missing];
  if (succeeds(command, install) !== undefined) return;
  execFileSync(command, [...args, 'update'], { stdio: 'pipe' });
  execFileSync(command, install, { stdio: 'pipe' });
}

/** The class path of Maven artifacts ('group:artifact:version') and all that they need. Cached. */
export function mavenClassPath(name, ...artifacts) {
  const folder = path.join(
    CACHE,
    `${name}-${artifacts.map((artifact) => artifact.split(':').at(-1)).join('-')}`,
  );
  // Some servers start from a source file, which a bare Java runtime cannot run.
  if (succeeds('javac', ['-version']) === undefined) ensureDebianPackages('default-jdk-headless');
  const done = path.join(folder, 'done');
  if (!fs.existsSync(done)) {
    if (succeeds('mvn', ['-v']) === undefined) ensureDebianPackages('maven');
    const tags = (artifact) => {
      const [group, id, version] = artifact.split(':');
      return `<groupId>${group}</groupId><artifactId>${id}</artifactId><version>${version}</version>`;
    };
    const dependencies = artifacts
      .map((artifact) => `<dependency>${tags(artifact)}</dependency>`)
      .join('');
    const pom = `<project><modelVersion>4.0.0</modelVersion>${tags('test:test:1')}<dependencies>${dependencies}</dependencies></project>`;
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, 'pom.xml'), pom);
    execFileSync('mvn', ['-B', '-q', 'dependency:copy-dependencies', '-DoutputDirectory=lib'], {
      cwd: folder,
    });
    fs.writeFileSync(done, '');
  }
  return path.join(folder, 'lib/*');
}

export function isListening(port) {
  return new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1');
    socket
      .on('error', () => resolve(false))
      .on('connect', () => {
        socket.destroy();
        resolve(true);
      });
  });
}

/** Starts a server and waits for its port. The caller stops it: {stop(signal), output()}. */
export async function startServer(command, args, { port, ...options }) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (output = (output + text).slice(-20_000)));
  const exited = once(child, 'exit');
  const stop = async (signal = 'SIGKILL') => {
    child.kill(signal);
    await exited;
  };
  const deadline = Date.now() + 120_000;
  while (!(await isListening(port))) {
    if (child.exitCode !== null || Date.now() > deadline) {
      await stop();
      throw new Error(`${command} did not start:\n${output}`);
    }
    await sleep(50);
  }
  return { stop, output: () => output };
}

/** A relay in front of a loopback port, to cut or refuse connections: {port, cut(), down(), up(), close()}. */
export async function startRelay(targetPort, port = 0) {
  const sockets = new Set();
  let open = true;
  const server = net.createServer({ noDelay: true }, (client) => {
    if (!open) return void client.destroy();
    const target = net.connect({ port: targetPort, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [client, target],
      [target, client],
    ]) {
      sockets.add(from);
      from.pipe(to);
      from.on('error', () => to.destroy()).on('close', () => sockets.delete(from));
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const cut = () => sockets.forEach((socket) => socket.destroy());
  return {
    port: server.address().port,
    cut,
    down() {
      open = false;
      cut();
    },
    up: () => void (open = true),
    close() {
      cut();
      server.close();
    },
  };
}
