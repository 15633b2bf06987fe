import { expect } from 'vitest';
import { spawnCli } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';

export const LOOPBACK = ['--port=0', '--host=127.0.0.1'];

/** Runs routes with the management port open, once they are ready. */
export async function startObserved(routes, args = [], { env, files, ready = true } = {}) {
  const cwd = temporaryFolder({ 'routes.yaml': routes, ...files });
  const flags = ['routes.yaml', ...LOOPBACK, '--management-port=0', ...args];
  const run = spawnCli(['run', ...flags], { cwd, env });
  await run.waitFor(args.includes('--workers') ? /Running \d+ worker/ : /Started \d+ route/);
  const management = /Management on (http:\/\/[\d.]+:\d+)/.exec(run.stdout)[1];
  const health = async (path = '') => {
    const response = await fetch(`${management}/observe/health${path}`);
    return { code: response.status, ...(await response.json()) };
  };
  if (ready) await expect.poll(() => health('/ready')).toMatchObject({ code: 200 });
  const metrics = async () => (await fetch(`${management}/observe/metrics`)).text();
  return Object.assign(run, {
    cwd,
    management,
    health,
    metrics,
    url: /Listening on (http:\/\/[\d.:]+)/.exec(run.stdout)?.[1],
    /** The value of the series that has these labels. */
    async metric(name, labels = {}) {
      const wanted = Object.entries(labels).map(([key, value]) => `${key}="${value}"`);
      const line = (await metrics())
        .split('\n')
        .find((one) => one.split(/[{ ]/)[0] === name && wanted.every((pair) => one.includes(pair)));
      return line && Number(line.split(' ').at(-1));
    },
  });
}
