// What the benchmarks of state share.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { LAUNCHER, scratchFolder } from './support.mjs';

export const GROUPED_BODIES =
  '#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy';

const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});
export const folder = scratchFolder();

/**
 * Runs one HTTP route: {post(body), stop()}. `onCount` gets the number of each "count N" that it logs.
 */
export async function startRoute(steps, state, onCount) {
  const from = { uri: 'platform-http:/in', steps: [...steps, { setBody: { constant: 'ok' } }] };
  fs.writeFileSync(path.join(folder, 'route.yaml'), JSON.stringify([{ from }]));
  const args = [LAUNCHER, 'run', 'route.yaml', '--port=0', '--host=127.0.0.1', `--state=${state}`];
  const child = spawn(process.execPath, args, {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.add(child);
  const closed = once(child, 'close');
  const url = await new Promise((resolve, reject) => {
    void closed.then(() => reject(new Error('The route did not start.')));
    createInterface(child.stdout).on('line', (line) => {
      const { msg } = JSON.parse(line);
      if (msg.startsWith('count ')) onCount(Number(msg.slice(6)));
      else if (/"level":(50|"error")/.test(line)) console.error(msg);
      else if (msg.startsWith('Listening on')) resolve(/http:\/\/[\d.:]+/.exec(msg)[0]);
    });
  });
  return {
    async post(body) {
      const reply = await fetch(`${url}/in`, { method: 'POST', body });
      if ((await reply.text()) !== 'ok') throw new Error(`The route answered ${reply.status}.`);
    },
    async stop() {
      child.kill('SIGTERM');
      await closed;
      children.delete(child);
    },
  };
}

/** Runs steps for each line of the request. */
export const forEachLine = (steps) => ({ split: { tokenize: { token: '\n' }, steps } });

/** Posts `count` lines in all, from `senders` callers at once for each route. */
export async function feed(routes, count, senders, lineOf) {
  let next = 0;
  async function send(route) {
    while (next < count) {
      const first = next;
      next = Math.min(count, next + 50);
      await route.post(
        Array.from({ length: next - first }, (_, n) => lineOf(first + n)).join('\n'),
      );
    }
  }
  await Promise.all(routes.flatMap((route) => Array.from({ length: senders }, () => send(route))));
}
