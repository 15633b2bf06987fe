import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LAUNCHER } from '../support/cli.js';
import { readFolder, temporaryFolder, writeFiles } from '../support/routes.js';
import { fill, MB, OK, route, serve } from './support.js';

const mover = (from, to) => route(`file:${from}?initialDelay=0&delay=20`, { to: `file:${to}` });

/** A disk of 1 MB with no room left, and the call that makes room. Mounting takes root on Linux. */
function fullDisk(skip) {
  const folder = temporaryFolder();
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', folder]).status !== 0) skip();
  onTestFinished(() => void spawnSync('umount', ['--lazy', folder]));
  fs.writeFileSync(path.join(folder, 'filler'), Buffer.alloc(MB));
  return { folder, free: () => fs.rmSync(path.join(folder, 'filler')) };
}

test('a file waits while its target disk is full, and then arrives whole', async ({ skip }) => {
  const disk = fullDisk(skip);
  const server = await serve([mover('in', disk.folder)]);
  const content = fill('a', 100_000);
  writeFiles(server.folder, { 'staged/order.txt': content });
  fs.renameSync(`${server.folder}/staged/order.txt`, `${server.folder}/in/order.txt`);
  await server.waitFor(/no space left/i);
  expect(fs.existsSync(`${server.folder}/in/order.txt`)).toBe(true);
  disk.free();
  await expect.poll(() => fs.existsSync(`${server.folder}/in/order.txt`)).toBe(false);
  expect(readFolder(disk.folder)).toEqual({ 'order.txt': content });
});

test('an upload that a full disk cannot hold is not acknowledged', async ({ skip }) => {
  const server = await serve([], { env: { TMPDIR: fullDisk(skip).folder } });
  expect(await server.post('/ok', Buffer.alloc(2 * MB))).toBe(500);
  await server.waitFor(/Cannot keep a large body in .*no space left/);
  await server.expectHealthy();
});

test('routes go on when standard output is closed', async () => {
  const server = await serve([route('platform-http:/log', { log: '${body}' }, OK)]);
  server.child.stdout.destroy();
  expect(await server.post('/log', 'one')).toBe(200);
  await expect
    .poll(() => server.post('/log', 'two').then(() => server.stderr))
    .toMatch(/is closed/);
  await server.expectHealthy();
});

test('a message for a closed standard output fails, and is not lost unseen', async () => {
  const server = await serve([route('platform-http:/print', { to: 'stream:out' })]);
  server.child.stdout.destroy();
  await expect.poll(() => server.post('/print', 'one')).toBe(500);
  await server.expectHealthy();
});

test('routes go on when standard output is not read, and the log tells what it lost', async () => {
  const server = await serve([route('platform-http:/log', { log: '${body}' }, OK)]);
  server.child.stdout.pause();
  for (let count = 0; count < 24; count++)
    expect(await server.post('/log', fill('x', MB))).toBe(200);
  await expect.poll(() => server.stderr).toMatch(/not being read/);
  await server.expectHealthy();
  server.child.stdout.resume();
  await expect.poll(() => server.stdout.includes('log records were lost')).toBe(true);
});

test('files are taken again when their vanished folders return', async () => {
  const server = await serve([mover('in', 'out')]);
  const inFolder = (name) => path.join(server.folder, name);
  for (const name of ['a', 'b']) {
    writeFiles(server.folder, { [`staged/${name}.txt`]: name });
    await expect
      .poll(() => {
        fs.rmSync(inFolder('in'), { recursive: true, force: true });
        fs.renameSync(inFolder('staged'), inFolder('in'));
        return true;
      })
      .toBe(true);
    await expect.poll(() => readFolder(inFolder('in'))).toEqual({ [`.camel/${name}.txt`]: name });
    expect(readFolder(inFolder('out'))).toEqual({ [`${name}.txt`]: name });
    fs.rmSync(inFolder('out'), { recursive: true });
  }
});

test('routes go on when the project folder vanishes', async () => {
  const server = await serve([route('file:in?initialDelay=0&delay=20', OK)]);
  fs.rmSync(server.folder, { recursive: true });
  await server.waitFor(/"level":"(warn|error)"/);
  await server.expectHealthy();
});

test.skipIf(!fs.existsSync('/dev/full'))('a command whose output finds no room fails', () => {
  const stdio = ['ignore', fs.openSync('/dev/full', 'w'), 'pipe'];
  onTestFinished(() => fs.closeSync(stdio[1]));
  const { status, stderr } = spawnSync(process.execPath, [LAUNCHER, 'doc', 'log'], { stdio });
  expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/output: .*no space left/)]);
});
