import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { spawnCli, startCli } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/routes.js';

const route = (name, text) =>
  `- from: {uri: "platform-http:/${name}", steps: [{setBody: {constant: "${text}"}}]}\n`;

async function startDev(files, ...args) {
  const cwd = temporaryFolder(files);
  const running = await startCli(['--dev', ...args], { cwd });
  const get = async (name) => {
    const response = await fetch(`${running.url}/${name}`);
    return response.ok ? response.text() : response.status;
  };
  return { running, cwd, get, replies: (name, text) => expect.poll(() => get(name)).toBe(text) };
}

const SAVES = [
  (file, text) => fs.writeFileSync(file, text),
  (file, text) => (fs.writeFileSync(`${file}.tmp`, text), fs.renameSync(`${file}.tmp`, file)),
  async (file, text) => (fs.truncateSync(file), await sleep(60), fs.appendFileSync(file, text)),
  async (file, text) => (
    fs.renameSync(file, `${file}~`),
    await sleep(60),
    fs.writeFileSync(file, text)
  ),
];

test('no request fails across a dozen saves under load, however the editor saves', async () => {
  const version = (n) => `
- from:
    uri: platform-http:/version${n % 3 ? '' : '?httpMethodRestrict=GET'}
    steps: [{setBody: {constant: "${n}"}}, {delay: {constant: 2}}, {to: "direct:part${n}"}]
- from: {uri: "direct:part${n}", steps: [{setBody: {simple: "\${body}=${n}"}}]}`;
  const { cwd, get, replies } = await startDev({ 'a.yaml': version(0) }, 'a.yaml');
  const seen = new Set();
  let saving = true;
  const clients = Array.from({ length: 8 }, async () => {
    while (saving) seen.add(await get('version').catch(String));
  });
  try {
    for (let n = 1; n <= 12; n++) {
      await SAVES[n % SAVES.length](path.join(cwd, 'a.yaml'), version(n));
      await replies('version', `${n}=${n}`);
    }
  } finally {
    saving = false;
    await Promise.all(clients);
  }
  expect([...seen].filter((reply) => !/^(\d+)=\1$/.test(reply))).toEqual([]);
  expect(seen.size).toBeGreaterThan(6);
});

test('a broken save is logged, and the old routes serve until it is mended', async () => {
  const { running, cwd, get, replies } = await startDev({ 'a.yaml': route('a', 'one') });
  writeFiles(cwd, { 'a.yaml': 'no longer a route' });
  await running.waitFor(/a.yaml:1:1 error[^]*previous routes go on/);
  expect(await get('a')).toBe('one');
  writeFiles(cwd, { 'a.yaml': route('a', 'two') });
  await replies('a', 'two');
});

test('files and folders come and go', async () => {
  const { cwd, replies } = await startDev(
    { 'routes/a.yaml': route('a', 'first') },
    '--source-dir',
    'routes',
  );
  writeFiles(cwd, { 'routes/new/deep/b.yaml': route('b', 'second') });
  await replies('b', 'second');
  fs.rmSync(path.join(cwd, 'routes/new'), { recursive: true });
  await replies('b', 404);
  await replies('a', 'first');
});

test('properties and resources reload, also those that did not exist', async () => {
  const files = {
    'a.yaml': route('a', '{{word:none}}') + route('b', 'resource:file:{{text:one.txt}}'),
    'one.txt': '1',
  };
  const { running, cwd, replies } = await startDev(files, 'a.yaml');
  writeFiles(cwd, { 'one.txt': 'one' });
  await replies('b', 'one');
  writeFiles(cwd, { 'application.properties': 'word=set\ntext=later/on/two.txt' });
  await running.waitFor('was not found');
  writeFiles(cwd, { 'later/on/two.txt': 'two' });
  await replies('b', 'two');
  await replies('a', 'set');
});

test('an unchanged timer keeps its rhythm', async () => {
  const timer = (text) =>
    `- from: {uri: "timer:t?delay=0&period=20&includeMetadata=true", steps: [{log: "${text} \${exchangeProperty.CamelTimerCounter}"}]}`;
  const { running, cwd } = await startDev({ 'a.yaml': timer('old') });
  await running.waitFor('old 2');
  writeFiles(cwd, { 'a.yaml': timer('new') });
  await running.waitFor(/"new \d/);
  const counts = running
    .records()
    .flatMap(({ msg }) => /^(?:old|new) (\d+)$/.exec(msg)?.[1] ?? [])
    .map(Number);
  expect(counts).toEqual(counts.map((_, index) => index + 1));
});

test('dev waits for the correction of a file that is broken from the start', async () => {
  const cwd = temporaryFolder({ 'a.yaml': '- from: {uri: "dirct:a"}' });
  const running = spawnCli(['dev', 'a.yaml'], { cwd });
  await running.waitFor('Save a correction');
  writeFiles(cwd, { 'a.yaml': '- from: {uri: "direct:a"}' });
  await running.waitFor('Started 1 route');
  expect(await running.kill('SIGINT')).toBe(0);
});
