import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { note, openStore, routesOf, sqliteLocation, start } from '../../state/support.js';

const resequence = (options) => [
  { resequence: { simple: '${body}', ...options, steps: [note()] } },
];
const NEVER = '1h';

describe.each([
  ['memory', () => 'memory'],
  ['SQLite', sqliteLocation],
])('resequence in %s', (_, locate) => {
  test.each([
    [
      { batchConfig: { batchSize: 3, batchTimeout: NEVER } },
      ['10', '9', 10, 3, 1, 2],
      '9,10,1,2,3',
    ],
    [
      { batchConfig: { batchSize: 3, batchTimeout: NEVER, reverse: true, allowDuplicates: true } },
      [1, 2, 1],
      '2,1,1',
    ],
    [{ batchConfig: { batchTimeout: 10, ignoreInvalidExchanges: true } }, [null, 1], '1'],
    [{ streamConfig: { timeout: 20, capacity: 1 } }, [5, 3], '5,3'],
  ])('%j', async (options, bodies, expected) => {
    const { feed, got } = await start(resequence(options), { state: locate() });
    await feed(...bodies);
    await expect.poll(() => got().join()).toBe(expected);
  });

  test('holds its messages over a reload, and passes them on at shutdown', async () => {
    const state = locate();
    const steps = resequence({ streamConfig: { timeout: NEVER } });
    const { feed, got, reload, stop } = await start(steps, { state });
    await feed(3, 7, 3);
    await reload(routesOf(steps));
    await feed(1);
    expect(got()).toEqual([]);
    await stop();
    expect(got()).toEqual(['1', '3', '7']);
    expect(await (await openStore(state)).stranded(new Set())).toEqual([]);
  });
});

test('a stream refuses what is old or no number', async () => {
  const { feed, got } = await start(resequence({ streamConfig: { timeout: 1, rejectOld: true } }));
  await feed(5);
  await expect.poll(got).toEqual(['5']);
  await expect(feed(4)).rejects.toThrow('older than the last');
  await expect(feed('x')).rejects.toThrow('cannot be resequenced');
});

test("a stream follows a user's comparator", async () => {
  const files = {
    'letters.js': `const code = ({ body }) => body.charCodeAt(0);
export const letters = { compare: (a, b) => code(a) - code(b), successor: (a, b) => code(a) === code(b) + 1 };`,
  };
  const { feed, got, stop } = await start(
    resequence({ streamConfig: { timeout: NEVER, comparator: 'letters' } }),
    { files },
  );
  await feed('c', 'a', 'b');
  await stop();
  expect(got()).toEqual(['a', 'b', 'c']);
});

test('a stream without gaps comes out in order, however it went in', async () => {
  const { feed, got } = await start(resequence({ streamConfig: { timeout: 1000 } }));
  await feed(0);
  await expect.poll(got).toEqual(['0']);
  const offsets = [...Array(12).keys()];
  for (const shuffled of fc.sample(fc.shuffledSubarray(offsets, { minLength: 12 }), {
    seed: 9,
    numRuns: 20,
  })) {
    const first = got().length;
    await feed(...shuffled.map((offset) => first + offset));
  }
  await expect.poll(() => got().map(Number)).toEqual([...Array(241).keys()]);
});
