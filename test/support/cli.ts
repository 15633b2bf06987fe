import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';

/* Runs the built CLI, so `npm run build` comes first. Processes end with the test. */

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const LAUNCHER = path.join(ROOT, 'bin/camelts.js');

/** Options: {cwd, env, input}. */
export function spawnCli(args, { cwd, env, input = '' } = {}) {
  // Extra certificates cost every start of Node a noticeable time.
  const environment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env };
  const child = spawn(process.execPath, [LAUNCHER, ...args], { cwd, env: environment });
  child.stdin.on('error', () => {}).end(input);
  const running = {
    child,
    stdout: '',
    stderr: '',
    output: () => running.stdout + running.stderr,
    records: () =>
      running.stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    waitFor: (text) => expect.poll(running.output).toMatch(text),
    /** Resolves to the exit code, or the signal that ended it. */
    exited: once(child, 'close').then(([code, signal]) => code ?? signal),
    kill(signal = 'SIGKILL') {
      child.kill(signal);
      return running.exited;
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  onTestFinished(() => running.kill());
  return running;
}

/** Runs a command to its end: {code, stdout, stderr}. */
export async function runCli(args, options) {
  const running = spawnCli(args, options);
  const code = await running.exited;
  return { code, stdout: running.stdout, stderr: running.stderr };
}

/** `camelts run` on a free loopback port, once its routes have started. Adds `url`. */
export async function startCli(args, options) {
  const running = spawnCli(['run', '--port=0', '--host=127.0.0.1', ...args], options);
  await running.waitFor(/Started \d+ route/);
  return Object.assign(running, {
    url: /Listening on (https?:\/\/[\d.:]+)/.exec(running.stdout)?.[1],
  });
}
