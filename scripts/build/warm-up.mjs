import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';

/** Runs the warm-up routes and sends them one request. The run writes the code cache as it ends. */
export async function warmUp(root) {
  const flags = ['--port=0', '--host=127.0.0.1', '--max-messages=2', '--max-seconds=10'];
  const args = [path.join(root, 'bin/camelts.js'), 'run', 'warm-up.yaml', 'warm-up.xml', ...flags];
  const child = spawn(process.execPath, args, {
    cwd: import.meta.dirname,
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: 30_000,
    killSignal: 'SIGKILL',
  });
  const closed = once(child, 'close');
  let lastLine = '';
  for await (lastLine of createInterface(child.stdout)) {
    const [, origin] = /Listening on (http:\/\/[\d.:]+)/.exec(lastLine) ?? [];
    if (origin)
      await fetch(`${origin}/warm-up/first?page=1`, { method: 'POST', body: '{"lines": [1]}' });
  }
  const [code] = await closed;
  if (code !== 0) throw new Error(lastLine);
}
