// What the benchmarks share: a folder of their own, a running server, load, and the reading of memory.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const LAUNCHER = path.join(import.meta.dirname, '../bin/camelts.js');
export const CAMELTS = [process.execPath, LAUNCHER];

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Removed when the benchmark ends. */
export function scratchFolder(files = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-bench-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** The reply's text, or undefined for any failure. Lighter than fetch, which would count in a start. */
export function call(url, body) {
  return new Promise((resolve) => {
    const options = { agent: false, method: body === undefined ? 'GET' : 'POST' };
    const read = async (reply) =>
      resolve(
        reply.statusCode === 200 ? (await reply.setEncoding('utf8').toArray()).join('') : undefined,
      );
    http
      .request(url, options, read)
      .on('error', () => resolve(undefined))
      .end(body);
  });
}

export function residentMegabytes(pid) {
  return Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}

/** Runs `COMMAND run ARGS --port N` in a folder until `use` ends. The start counts until `ready` answers. */
export async function withServer([program, ...words], args, folder, use, ready = '/ready') {
  const port = await freePort();
  const output = fs.openSync(path.join(folder, 'output.log'), 'w');
  // Extra certificates add about 60 ms to every start of Node 20.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const command = program.includes('/') ? path.resolve(program) : program;
  const began = performance.now();
  const child = spawn(command, [...words, 'run', ...args, '--port', `${port}`], {
    cwd: folder,
    env,
    stdio: ['ignore', output, output],
  });
  const closed = once(child, 'close');
  const origin = `http://127.0.0.1:${port}`;
  try {
    while ((await call(origin + ready)) === undefined) {
      if (child.exitCode !== null || performance.now() - began > 60_000)
        throw new Error(`${program} did not start.`);
      await sleep(4);
    }
    return await use({ origin, pid: child.pid, startMs: performance.now() - began });
  } finally {
    child.kill('SIGKILL');
    await closed;
    fs.closeSync(output);
  }
}

/** wrk on 32 connections. With `post`, a file whose JSON is the body. */
export async function requestsPerSecond(url, seconds, post) {
  const script = post && `${post}.lua`;
  if (script) {
    const lines = [
      'wrk.method = "POST"',
      'wrk.headers["Content-Type"] = "application/json"',
      `wrk.body = io.open("${post}"):read("*a")`,
    ];
    fs.writeFileSync(script, lines.join('\n'));
  }
  const flags = ['-t1', '-c32', `-d${seconds}s`, ...(script ? ['-s', script] : [])];
  const { stdout } = await promisify(execFile)('wrk', [...flags, url]);
  if (/Non-2xx|Socket errors: connect [1-9]|read [1-9]/.test(stdout))
    throw new Error(`Some requests failed:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]);
}
