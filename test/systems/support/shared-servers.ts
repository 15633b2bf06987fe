import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inject } from 'vitest';
import { isListening } from './servers.js';

/* Servers that are costly to start. The first test to ask starts one, and the run's end stops it. */

/** The JVM options of a server that must start quickly and stay small. */
export const SMALL_JVM = ['-Xmx384m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

/** `prepare(folder)` gives {command, args, env, port, ...}, which comes back once the port listens. */
export async function sharedServer(name, prepare) {
  const folder = path.join(inject('serversFolder'), name);
  const result = path.join(folder, 'result.json');
  fs.mkdirSync(folder, { recursive: true });
  if (claim(folder)) {
    const outcome = await launch(folder, prepare).catch((error) => ({ error: error.message }));
    fs.writeFileSync(`${result}.new`, JSON.stringify(outcome));
    fs.renameSync(`${result}.new`, result);
  }
  while (!fs.existsSync(result)) await sleep(100);
  const server = JSON.parse(fs.readFileSync(result, 'utf8'));
  if (server.error) throw new Error(`${name} did not start: ${server.error}`);
  return server;
}

function claim(folder) {
  try {
    fs.writeFileSync(path.join(folder, 'claimed'), '', { flag: 'wx' });
    return true;
  } catch {
    return false;
  }
}

/** Starts a server in a process group of its own, whose id goes into the folder's `pid`. */
async function launch(folder, prepare) {
  const { command, args, env, ...server } = await prepare(folder);
  const logFile = path.join(folder, 'output.log');
  const output = fs.openSync(logFile, 'w');
  const child = spawn(command, args, {
    cwd: folder,
    env: { ...process.env, ...env },
    detached: true,
    stdio: ['ignore', output, output],
  });
  child.unref();
  fs.writeFileSync(path.join(folder, 'pid'), `${child.pid}`);
  const deadline = Date.now() + 300_000;
  while (!(await isListening(server.port))) {
    if (child.exitCode !== null || Date.now() > deadline)
      throw new Error(fs.readFileSync(logFile, 'utf8').slice(-5000));
    await sleep(100);
  }
  return server;
}
