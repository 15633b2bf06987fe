import { expect, test } from 'vitest';
import { startCli } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/routes.js';
import { aggregate, note, notesIn, routesOf, start } from './support.js';

const range = (length) => Array.from({ length }, (_, index) => index);
const SUM = `export const sum = { aggregate(all, one) { if (all) all.body += '+' + one.body; return all ?? one; } };`;

/** Routes in several processes on one store. `locate` gives the location of an empty one. */
export function replicaSuite(locate) {
  test.each([
    ['size', { completionSize: 5 }],
    [
      'a predicate',
      { completionPredicate: { simple: '${exchangeProperty.CamelAggregatedSize} == 5' } },
    ],
    ["a user's strategy", { completionSize: 5, aggregationStrategy: 'sum' }],
  ])(
    'racing replicas admit each message once and complete each group once, by %s',
    async (_, options) => {
      const steps = [
        { idempotentConsumer: { simple: '${body}', steps: [aggregate(options, note())] } },
      ];
      const settings = { state: locate(), files: { 'sum.js': SUM } };
      const replicas = await Promise.all(range(3).map(() => start(steps, settings)));
      const bodies = range(40).map((n) => `${n % 2}-${n}`);
      await Promise.all(
        replicas.flatMap(({ feed }, index) =>
          bodies.map((_, n) => feed(bodies[(n + index * 13) % 40])),
        ),
      );
      await Promise.all(replicas.map(({ stop }) => stop()));
      const groups = replicas.flatMap(({ got }) => got()).map((group) => group.split('+'));
      expect(groups.map(({ length }) => length)).toEqual(Array(8).fill(5));
      expect(groups.flat().sort()).toEqual(bodies.sort());
    },
  );

  test.each(['noop=true', 'readLock=idempotent', 'delete=true'])(
    'replicas on one folder take each file once, with %s',
    async (option) => {
      const folder = temporaryFolder();
      const names = range(30).map((n) => `${n}.txt`);
      const settings = {
        state: locate(),
        from: `file:${folder}?initialDelay=0&delay=10&${option}`,
      };
      const replicas = await Promise.all(
        range(3).map(() => start([note('${file:name}')], settings)),
      );
      writeFiles(folder, Object.fromEntries(names.map((name) => [name, 'x'])));
      const got = () => replicas.flatMap((replica) => replica.got());
      await expect.poll(() => new Set(got()).size).toBe(30);
      await Promise.all(replicas.map(({ stop }) => stop()));
      expect(got().sort()).toEqual(names.sort());
    },
  );

  test('master: runs on one replica, and moves when that stops', async () => {
    const settings = { state: locate(), from: 'master:jobs:timer:tick?period=10&delay=0' };
    const first = await start([note('tick')], settings);
    const second = await start([note('tick')], settings);
    await expect.poll(() => first.got().length).toBeGreaterThan(5);
    expect(second.got()).toEqual([]);
    await first.stop();
    await expect.poll(second.got).toContain('tick');
  });

  test('what a killed replica had in hand is taken over', async () => {
    const hang = { delay: { constant: '{{hang}}' } };
    const job = {
      from: { uri: 'master:jobs:timer:once?repeatCount=1&delay=0', steps: [note('leads')] },
    };
    const steps = [
      { convertBodyTo: { type: 'String' } },
      {
        idempotentConsumer: {
          simple: '${body}',
          steps: [
            {
              filter: {
                simple: "${body} == 'claimed'",
                steps: [note('has claimed'), hang, { stop: {} }],
              },
            },
            {
              filter: {
                simple: "${body} startsWith 'r'",
                steps: [
                  {
                    resequence: {
                      simple: '${body}',
                      batchConfig: { batchTimeout: '{{hang}}' },
                      steps: [note()],
                    },
                  },
                  { stop: {} },
                ],
              },
            },
            aggregate(
              { completionSize: 2, completionTimeout: '{{timeout}}' },
              note('began ${body}'),
              hang,
              note(),
            ),
          ],
        },
      },
    ];
    const cwd = temporaryFolder({
      'route.yaml': routesOf(steps, { from: 'platform-http:/in', more: [job] }),
    });
    const state = locate();
    const run = (...properties) =>
      startCli(['route.yaml', `--state=${state}`, ...properties.map((one) => `--prop=${one}`)], {
        cwd,
      });
    const post = async ({ url }, body) =>
      (await fetch(`${url}/in`, { method: 'POST', body })).status;

    const doomed = await run('hang=600000', 'timeout=5s');
    for (const body of ['a1', 'a2', 'r2', 'r1', 'b1']) expect(await post(doomed, body)).toBe(200);
    post(doomed, 'claimed').catch(() => {});
    await doomed.waitFor('has claimed');
    await doomed.waitFor('began a1+a2');
    await doomed.kill();

    const heir = await run('hang=0', 'timeout=5s');
    expect([await post(heir, 'a1'), await post(heir, 'claimed')]).toEqual([200, 200]);
    const got = () => notesIn(heir.records()).filter((text) => !text.startsWith('began'));
    await expect
      .poll(() => got().sort())
      .toEqual(['a1+a2', 'b1', 'has claimed', 'leads', 'r1', 'r2']);
  });
}
