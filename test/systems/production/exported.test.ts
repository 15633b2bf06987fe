import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { SHOP } from '../../production/shop.js';
import { runCli } from '../../support/cli.js';
import { freePort, temporaryFolder } from '../../support/routes.js';

it("installs an exported project from the registry, and runs the Dockerfile's command", async () => {
  const [source, cwd] = [temporaryFolder(SHOP), temporaryFolder()];
  const flags = ['--dir', cwd, '--workers=2', '--prop=camelts.shutdownDelay=1s'];
  expect((await runCli(['export', ...flags], { cwd: source })).code).toBe(0);
  fs.rmSync(source, { recursive: true });
  await promisify(execFile)('npm', ['install', '--ignore-scripts', '--no-audit'], { cwd });

  const [port, management] = [await freePort(), await freePort()];
  const dockerfile = fs.readFileSync(path.join(cwd, 'Dockerfile'), 'utf8');
  const [, ...command] = JSON.parse(/^CMD (.*)/m.exec(dockerfile)[1]);
  const env = {
    SHOP_API_KEY: 'from-the-cluster',
    CAMEL_SERVER_HOST: '127.0.0.1',
    CAMEL_SERVER_PORT: String(port),
    CAMEL_MANAGEMENT_PORT: String(management),
    // Nothing listens there; this shows that the image has the packages for traces.
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${await freePort()}`,
  };
  const child = spawn(process.execPath, command, { cwd, env, stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ready = async () =>
    (await fetch(`http://127.0.0.1:${management}/observe/health/ready`)).status;
  await expect.poll(ready).toBe(200);
  const reply = await fetch(`http://127.0.0.1:${port}/price`);
  expect(await reply.text()).toBe('North asks 121; key known: from-the-cluster!');

  const exited = once(child, 'exit');
  child.kill('SIGTERM');
  await expect.poll(ready).toBe(503);
  expect(await exited).toEqual([0, null]);
});
