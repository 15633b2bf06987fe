import { expect, test } from 'vitest';
import { bodiesOf, openStore, part } from './support.js';

const range = (length) => Array.from({ length }, (_, index) => index);

/** What every store must do. `locate` gives the location of an empty one. */
export function storeSuite(locate) {
  const open = (settings) => openStore(locate(), settings);

  test('a key is claimed once, and remembered only when confirmed', async () => {
    const store = await open();
    const keys = store.keys('orders');
    expect(await Promise.all([keys.claim('a'), keys.claim('a')])).toEqual(['claimed', 'busy']);
    expect(await keys.isConfirmed('a')).toBe(false);
    await keys.release('a');
    expect(await keys.claim('a')).toBe('claimed');
    await keys.confirm('a');
    await keys.release('a');
    expect(await keys.claim('a')).toBe('confirmed');
    expect(await store.keys('others').claim('a')).toBe('claimed');
    await keys.forget('a');
    expect(await keys.claim('a')).toBe('claimed');
  });

  test('any text is a key', async () => {
    const store = await open();
    const long = 'é'.repeat(5000);
    const odd = [
      '',
      'a\0b',
      'a\0c',
      '\ud800',
      '\ud801',
      "'; drop table groups; --",
      '__proto__',
      long,
      `${long}x`,
    ];
    for (const key of odd) {
      expect(await store.keys('a:b').claim(key)).toBe('claimed');
      await store.groups('a:b').add(key, part(key));
    }
    const groups = await store.groups('a:b').complete('all', 'force');
    expect(groups.map(({ key }) => key)).toEqual(odd);
    for (const group of groups)
      expect(bodiesOf(await store.groups('a:b').parts(group))).toEqual([group.key]);
  });

  test('a cached value lasts for its time to live', async () => {
    const cache = (await open()).cache('rates');
    await cache.set('kept', { EUR: [1, null] });
    await cache.set('null', null, 60_000);
    await cache.set('brief', 1, 30);
    await expect.poll(() => cache.get('brief')).toBeUndefined();
    expect([await cache.get('kept'), await cache.get('null')]).toEqual([{ EUR: [1, null] }, null]);
    await cache.remove('kept');
    expect(await cache.get('kept')).toBeUndefined();
  });

  test('a group completes at its size, and stays until it is finished', async () => {
    const groups = (await open()).groups('batches');
    const completion = { size: 2, reason: 'size' };
    expect(await groups.add('k', part('a', { completion }))).toMatchObject({
      size: 1,
      completed: false,
    });
    const added = await groups.add('k', part('b', { completion }));
    expect(added).toMatchObject({ size: 2, completed: true });
    expect((await groups.add('k', part('c'))).id).not.toBe(added.id);
    expect(await groups.count()).toEqual({ groups: 1, messages: 1 });

    const group = { id: added.id, size: 2, key: 'k', reason: 'size', failures: 0 };
    expect(await groups.recover()).toEqual([]);
    await groups.postpone(group, 0);
    expect(await groups.recover()).toEqual([{ ...group, failures: 1 }]);
    expect(bodiesOf(await groups.parts(group))).toEqual(['a', 'b']);
    await groups.postpone(group, 60_000);
    expect(await groups.recover()).toEqual([]);
    await groups.finish(group);
    expect(await groups.parts(group)).toEqual([]);
  });

  test('a group is read in steps, and changed only by who has seen its latest state', async () => {
    const groups = (await open()).groups('batches');
    const first = await groups.add('k', part('a', { expected: null }));
    expect(await groups.add('k', part('x', { expected: null }))).toBeUndefined();
    const second = await groups.add('k', part('b', { expected: first }));
    expect(await groups.add('k', part('x', { expected: first }))).toBeUndefined();
    expect(bodiesOf((await groups.read('k')).parts)).toEqual(['a', 'b']);
    expect(bodiesOf((await groups.read('k', first)).parts)).toEqual(['b']);
    expect((await groups.read('k', second)).parts).toEqual([]);
    await groups.add('k', part('abc', { merged: true }));
    await groups.add('k', part('d'));
    expect(bodiesOf((await groups.read('k', first)).parts)).toEqual(['abc', 'd']);
    expect(await groups.read('other')).toBeUndefined();
  });

  test('groups complete when due, by key or all at once', async () => {
    const groups = (await open()).groups('batches');
    await groups.add('put off', part(1, { timeout: 1 }));
    await groups.add('put off', part(2, { timeout: 60_000 }));
    await groups.add('soon', part(1, { timeout: 1 }));
    await groups.add('soon', part(2));
    await groups.add('named', part(1));
    await groups.add('never', part(1));
    const keys = async (which) => (await groups.complete(which, 'why')).map(({ key }) => key);
    await expect.poll(() => keys('due')).toEqual(['soon']);
    expect(await keys({ key: 'named' })).toEqual(['named']);
    expect(await keys({ key: 'named' })).toEqual([]);
    expect(await keys('all')).toEqual(['put off', 'never']);
  });

  test('a group of many or large messages comes back whole and in order', async () => {
    const groups = (await open()).groups('batches');
    const bodies = [...range(2500), ...range(4).map((n) => `${n}`.repeat(3_000_000))];
    await Promise.all(bodies.map((body) => groups.add('k', part(body))));
    const [group] = await groups.complete('all', 'force');
    expect(bodiesOf(await groups.parts(group)).join() === bodies.join()).toBe(true);
  });
}

/** What a store must do for several processes. */
export function sharedStoreSuite(locate) {
  function openSeveral(count, settings) {
    const location = locate();
    return Promise.all(range(count).map(() => openStore(location, settings)));
  }

  test('of racing processes, one gets each key', async () => {
    const stores = await openSeveral(3);
    const race = (key) => Promise.all(stores.map((store) => store.keys('ids').claim(`${key}`)));
    const results = await Promise.all(range(200).map(race));
    expect(new Set(results.map((result) => result.sort().join()))).toEqual(
      new Set(['claimed,elsewhere,elsewhere']),
    );
  });

  test('of racing processes, one completes each group, and no message is lost', async () => {
    const stores = await openSeveral(3);
    const bodies = [];
    async function feed(store, index) {
      const groups = store.groups('batches');
      for (let round = 0; round < 10; round++) {
        const adding = range(20).map(async (n) => {
          const key = `${(n * (index + 1)) % 7}`;
          const completion = { size: 5, reason: 'size' };
          const added = await groups.add(key, part(index * 200 + round * 20 + n, { completion }));
          return added.completed ? [{ ...added, key }] : [];
        });
        const completed = await Promise.all([...adding, groups.complete('all', 'force')]);
        for (const group of completed.flat()) bodies.push(...bodiesOf(await groups.parts(group)));
      }
    }
    await Promise.all(stores.map(feed));
    expect(bodies.sort((a, b) => a - b)).toEqual(range(600));
  });

  test('what a process held is free when it leaves, and not before', async () => {
    const [first, second] = await openSeveral(2);
    await first.keys('ids').claim('a');
    await first.groups('batches').add('k', part('a', { completion: { size: 1, reason: 'size' } }));
    expect([await first.lease('job').acquire(), await first.lease('job').acquire()]).toEqual([
      true,
      true,
    ]);
    await second.keys('ids').release('a');
    await second.lease('job').release();
    const take = async () => [
      await second.keys('ids').claim('a'),
      await second.lease('job').acquire(),
      (await second.groups('batches').recover()).length,
    ];
    expect(await take()).toEqual(['elsewhere', false, 0]);
    await first.stop();
    expect(await take()).toEqual(['claimed', true, 1]);
    expect(await second.stranded(new Set(['other']))).toEqual([['batches', 1]]);
    expect(await second.stranded(new Set(['batches']))).toEqual([]);
  });

  test('keys are forgotten after their retention', async () => {
    const [store] = await openSeveral(1, { 'camelts.keyRetention': 30 });
    await store.keys('ids').confirm('a');
    await expect.poll(() => store.keys('ids').claim('a')).toBe('claimed');
  });
}
