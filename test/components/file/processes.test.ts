import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startCli } from '../../support/cli.js';
import { readFolder, temporaryFolder, writeFiles } from '../../support/routes.js';
import { FAST, note, route, start } from './support.js';

const visible = (folder) =>
  fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => /^\d+$/.test(name)) : [];
const run = (cwd, name = 'route.yaml') => startCli([name], { cwd });
const FOREIGN_MARKER = JSON.stringify({ format: 1, token: '0123456789-1-01234567-0' });

test.each(['move=../done', 'preMove=work&move=../../done'])(
  'kill -9 loses no file and shows no half of one: %s',
  async (query) => {
    const contentOf = (name) => `${name},`.repeat(name % 25 === 0 ? 400_000 : 100);
    const names = Array.from({ length: 400 }, (_, index) => `${index}`);
    const pause = {
      filter: {
        simple: '${file:size} > 100000',
        steps: [{ delay: { constant: 20, asyncDelayed: false } }],
      },
    };
    const cwd = temporaryFolder({
      'route.yaml': JSON.stringify([route(`file:in?${FAST}&${query}`, { to: 'file:out' }, pause)]),
      ...Object.fromEntries(names.map((name) => [`in/${name}`, contentOf(name)])),
    });
    const wrongIn = (folder) =>
      visible(`${cwd}/${folder}`).filter(
        (name) => fs.readFileSync(`${cwd}/${folder}/${name}`, 'utf8') !== contentOf(name),
      );
    for (const progress of [1, 60, 120, 180]) {
      const running = await run(cwd);
      await expect
        .poll(() => visible(`${cwd}/out`).length, { interval: 1 })
        .toBeGreaterThanOrEqual(progress);
      await running.kill();
      expect(wrongIn('out')).toEqual([]);
      expect(visible(`${cwd}/out`)).toEqual(expect.arrayContaining(visible(`${cwd}/done`)));
    }
    await run(cwd);
    await expect.poll(() => visible(`${cwd}/done`)).toHaveLength(names.length);
    await expect.poll(() => readFolder(`${cwd}/in`)).toEqual({});
    expect(fs.readdirSync(`${cwd}/out`).sort()).toEqual(names.sort());
    expect([...wrongIn('out'), ...wrongIn('done')]).toEqual([]);
  },
);

test('processes that share folders take each file once', async () => {
  const locks = ['readLock=markerFile', 'readLock=rename', 'readLock=fileLock', 'preMove=work'];
  const routes = locks.map((lock, index) =>
    route(
      `file:in/${index}?${FAST}&delete=true&${lock}`,
      { delay: { constant: 1 } },
      ...note('${body}'),
    ),
  );
  const cwd = temporaryFolder({ 'route.yaml': JSON.stringify(routes) });
  await Promise.all([run(cwd), run(cwd)]);
  const names = Array.from({ length: 400 }, (_, index) => `${index}`);
  writeFiles(cwd, Object.fromEntries(names.map((name) => [`staged/${name}`, name])));
  for (const name of names) fs.renameSync(`${cwd}/staged/${name}`, `${cwd}/in/${name % 4}/${name}`);
  await expect.poll(() => readFolder(`${cwd}/in`)).toEqual({});
  expect(readFolder(`${cwd}/out`).seen.split(';').slice(0, -1).sort()).toEqual(names.sort());
});

test("a running process keeps its file, and a killed one's is taken over", async () => {
  const uri = `file:in?${FAST}&preMove=work&delete=true`;
  const stuck = [
    route(uri, { log: 'holding' }, { delay: { constant: 600_000, asyncDelayed: false } }),
  ];
  const folder = temporaryFolder({ 'stuck.yaml': JSON.stringify(stuck), 'in/a': 'held' });
  const holder = await run(folder, 'stuck.yaml');
  await holder.waitFor('holding');
  holder.child.kill('SIGSTOP');
  const { files } = await start([route(uri, ...note('${body}'))], { 'in/b': 'free' }, { folder });
  await expect.poll(() => files('out').seen).toBe('free;');
  await holder.kill();
  await expect.poll(() => files('out').seen).toBe('free;held;');
});

test("another machine's marker holds while it is touched, and lapses when it is not", async () => {
  const inputs = { 'in/a': 'dead', 'in/b': 'alive', 'in/c': 'orphan', 'in/c.camelLock': '' };
  const markers = { 'in/a.camelLock': FOREIGN_MARKER, 'in/b.camelLock': FOREIGN_MARKER };
  const routes = [route(`file:in?${FAST}&readLock=markerFile`, ...note('${body}'))];
  const { files, at } = await start(routes, { ...inputs, ...markers });
  const seen = () => {
    fs.utimesSync(at('in/b.camelLock'), new Date(), new Date());
    return files('out').seen;
  };
  await expect.poll(seen).toBe('orphan;dead;');
});

test("with a shared store and no lock, processes take each file once, and a killed one's too", async () => {
  const routes = (...steps) =>
    JSON.stringify([
      { route: { id: 'moves', ...route(`file:in?${FAST}&delete=true`, ...steps) } },
      { route: { id: 'keeps', ...route(`file:kept?${FAST}&noop=true`, ...note('${body}')) } },
    ]);
  const cwd = temporaryFolder({
    'stuck.yaml': routes({ log: 'holding' }, { delay: { constant: 600_000, asyncDelayed: false } }),
    'route.yaml': routes({ delay: { constant: 1 } }, ...note('${body}')),
    'in/held': 'held',
  });
  const replica = (name) => startCli([name, '--state=sqlite:state.db'], { cwd });
  const holder = await replica('stuck.yaml');
  await holder.waitFor('holding');
  await Promise.all([replica('route.yaml'), replica('route.yaml')]);
  await holder.kill();
  const names = Array.from({ length: 100 }, (_, index) => `${index}`);
  writeFiles(cwd, Object.fromEntries(names.map((name) => [`staged/${name}`, name])));
  for (const name of names)
    fs.renameSync(`${cwd}/staged/${name}`, `${cwd}/${name % 2 ? 'in' : 'kept'}/${name}`);
  const seen = () => readFolder(`${cwd}/out`).seen?.split(';').slice(0, -1).sort();
  await expect.poll(seen).toEqual([...names.sort(), 'held']);
});
