import fs from 'node:fs';
import { expect } from 'vitest';
import { startCli } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';

export const MB = 1024 * 1024;
export const OK = { setBody: { constant: 'ok' } };

export const route = (uri, ...steps) => ({ from: { uri, steps } });
export const fill = (piece, size) => piece.repeat(size / piece.length);

/** The built CLI with these routes. `post` gives a request's status. */
export async function serve(routes, { args = [], env } = {}) {
  const all = [route('platform-http:/ok', OK), ...routes];
  const folder = temporaryFolder({ 'route.yaml': JSON.stringify(all) });
  const running = await startCli(['route.yaml', ...args], { cwd: folder, env });
  async function post(path, body) {
    const reply = await fetch(running.url + path, { method: 'POST', body });
    await reply.arrayBuffer();
    return reply.status;
  }
  /** It still serves, and has never had more than 512 MB resident, as far as the system tells. */
  async function expectHealthy() {
    expect(await post('/ok')).toBe(200);
    if (process.platform !== 'linux') return;
    const status = fs.readFileSync(`/proc/${running.child.pid}/status`, 'utf8');
    expect(Number(/VmHWM:\s*(\d+)/.exec(status)[1]) / 1024).toBeLessThan(512);
  }
  return Object.assign(running, { folder, post, expectHealthy });
}
