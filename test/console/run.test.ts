import { expect, test } from 'vitest';
import { runCli, startCli } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/routes.js';
import { runWithConsole, SHOP } from './support.js';

test('shows a broken first load, its correction, and a broken save', async () => {
  const broken = { 'shop.yaml': SHOP.replace('- marshal', '- marshall') };
  const { page, url, folder, kill } = await runWithConsole(broken, '--dev');
  const state = async () => (await fetch(`${page}/api/state`)).json();
  const fault = { file: 'shop.yaml', line: 17, code: 'unknown-step' };
  expect(await state()).toMatchObject({ routes: [], diagnostics: [fault] });

  writeFiles(folder, { 'shop.yaml': SHOP });
  await expect.poll(state).toMatchObject({ routes: { length: 2 }, diagnostics: [] });
  const order = async () =>
    (await fetch(`${url}/orders`, { method: 'POST', body: '{"total":1}' })).status;
  await expect.poll(order).toBe(200);

  writeFiles(folder, broken);
  await expect
    .poll(state)
    .toMatchObject({ routes: { length: 2 }, messages: { length: 1 }, diagnostics: [fault] });
  expect(await kill('SIGTERM')).toBe(0);
});

test('is absent without the flag, and refuses several workers', async () => {
  const cwd = temporaryFolder({ 'shop.yaml': SHOP });
  const { url } = await startCli([], { cwd });
  expect((await fetch(`${url}/q/dev`)).status).toBe(404);
  const refused = await runCli(
    ['run', '--console', '--workers=2', '--port=0', '--host=127.0.0.1'],
    { cwd },
  );
  expect(refused).toMatchObject({ code: 1, stdout: expect.stringContaining('--workers 1') });
});
