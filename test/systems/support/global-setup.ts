import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Gives `sharedServer` its folder, and stops at the end whatever was started there. */
export default function setup(project) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-servers-'));
  fs.chmodSync(folder, 0o755);
  project.provide('serversFolder', folder);
  const stopAll = () => {
    for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
      try {
        const pid = Number(fs.readFileSync(path.join(folder, name, 'pid'), 'utf8'));
        if (pid > 1) process.kill(-pid, 'SIGKILL');
      } catch {
        // It never started, or has ended.
      }
    }
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('exit', stopAll);
  return stopAll;
}
