import { describe, expect, it } from 'vitest';
import { readFolder, validateRoutes } from '../support/routes.js';
import { fail, from, setBody, startWatched, tell, to, when } from '../support/steps.js';

const held = (options = '') => from(`seda:work${options}`, to('watch:hold'), to('watch:old'));
const count = (seen, prefix) => seen.filter((line) => line.startsWith(prefix)).length;

describe('seda', () => {
  it('waits for the outcome only when a reply is expected', async () => {
    const { ask } = await startWatched([
      from('seda:work', when("${body} == 'x'", fail()), setBody('done')),
    ]);
    expect(await ask('vm:work', 'm')).toBe('done');
    expect(await ask('seda:work?waitForTaskToComplete=Never', 'm')).toBe('m');
    await expect(ask('seda:work', 'x')).rejects.toThrow('refused');
  });

  it('takes back a message that timed out in the queue', async () => {
    const { ask, deliver, seen, release, application } = await startWatched([held()]);
    await deliver('seda:work', 'first');
    await expect(ask('seda:work?timeout=10', 'late')).rejects.toThrow('not received within');
    release();
    await application.stop();
    expect(seen).toEqual(['hold first', 'old first', 'acknowledged first']);
  });

  it('acknowledges the sender only when the queued work has succeeded', async () => {
    const { deliver, seen, release } = await startWatched([
      from('seda:work', to('watch:hold'), when("${body} == 'x'", fail())),
    ]);
    await deliver('seda:work', 'a');
    await deliver('seda:work', 'x');
    await expect.poll(() => seen).toEqual(['hold a']);
    release();
    await expect.poll(() => seen).toEqual(['hold a', 'acknowledged a', 'hold x', 'rolled back x']);
  });

  it('moves a file only when its queued work is done', async () => {
    const { folder, seen, release } = await startWatched(
      [
        from('file:in?initialDelay=0&delay=10&move=done&moveFailed=failed', to('seda:work')),
        from('seda:work', to('watch:hold'), when("${body} == 'x'", fail())),
      ],
      { files: { 'in/1.txt': 'a', 'in/2.txt': 'x' } },
    );
    await expect.poll(() => seen.length).toBe(1);
    expect(readFolder(`${folder}/in`)).toEqual({ '1.txt': 'a', '2.txt': 'x' });
    release();
    await expect
      .poll(() => readFolder(`${folder}/in`))
      .toEqual({ 'done/1.txt': 'a', 'failed/2.txt': 'x' });
    expect(seen).toHaveLength(2);
  });

  it('rejects, drops or holds up a message for which there is no room', async () => {
    const { deliver, seen, release } = await startWatched([held('?size=1')]);
    await deliver('seda:work', 'running');
    await expect.poll(() => seen).toEqual(['hold running']);
    await deliver('seda:work', 'queued');
    expect((await deliver('seda:work', 'refused')).exception.message).toBe('Queue full');
    expect(
      (await deliver('seda:work?blockWhenFull=true&offerTimeout=5', 'late')).exception,
    ).toBeDefined();
    expect((await deliver('seda:work?discardWhenFull=true', 'dropped')).exception).toBeUndefined();
    const blocked = deliver('seda:work?blockWhenFull=true', 'patient');
    release();
    await blocked;
    await expect
      .poll(() => seen.filter((line) => line.startsWith('old')))
      .toEqual(['old running', 'old queued', 'old patient']);
  });

  it.each(['', '?blockWhenFull=true'])(
    'takes a burst larger than itself from a split%s',
    async (options) => {
      const { ask, seen, application } = await startWatched([
        from('direct:in', { split: { simple: '${body}', steps: [tell(`seda:work${options}`)] } }),
        from('seda:work?size=5', to('watch:n')),
      ]);
      const numbers = Array.from({ length: 100 }, (_, index) => index);
      await ask('direct:in', numbers);
      await application.stop();
      expect(seen).toEqual(numbers.map((number) => `n ${number}`));
    },
  );

  it.each([
    ['concurrentConsumers', held('?concurrentConsumers=2')],
    ['threads', from('seda:work', { threads: { poolSize: 2 } }, to('watch:hold'))],
  ])('runs several at once with %s', async (_, route) => {
    const { deliver, seen, release } = await startWatched([route]);
    for (const body of 'abc') await deliver('seda:work', body);
    await expect.poll(() => seen).toEqual(['hold a', 'hold b']);
    release();
  });

  it('gives each of multipleConsumers a copy', async () => {
    const uri = 'seda:news?multipleConsumers=true';
    const { ask, seen } = await startWatched([from(uri, to('watch:a')), from(uri, to('watch:b'))]);
    await ask(uri, 'rain');
    expect(seen).toEqual(['a rain', 'b rain']);
  });

  it('can refuse a message that no route would take', async () => {
    const { ask } = await startWatched([held()]);
    await expect(ask('seda:other?failIfNoConsumers=true')).rejects.toThrow('No consumers');
    expect(await ask('seda:other?discardIfNoConsumers=true', 'm')).toBe('m');
  });

  it.each([
    [[from('seda:a'), from('seda:a')], 'multipleConsumers'],
    [[from('seda:a?size=1', to('seda:a?size=2'))], 'has the size'],
  ])('refuses %j', async (routes, message) => {
    expect((await validateRoutes(JSON.stringify(routes)))[0].message).toContain(message);
  });
});

describe('what is queued', () => {
  it('is drained at shutdown, through queues that feed each other', async () => {
    const pause = { delay: { constant: '1', asyncDelayed: false } };
    const { deliver, seen, application } = await startWatched([
      from('seda:a', pause, when('${body.length()} < 4', setBody('${body}a'), to('seda:b'))),
      from('seda:b', pause, setBody('${body}b'), to('watch:b'), to('seda:a')),
    ]);
    for (const body of '123') await deliver('seda:a', body);
    expect(await application.stop()).toBe(true);
    expect([count(seen, 'b '), count(seen, 'acknowledged')]).toEqual([6, 3]);
  });

  it.each([
    ['the same endpoint', ''],
    ['a changed endpoint', '?size=50'],
  ])('carries over a reload to %s', async (_, options) => {
    const { deliver, seen, reload, release } = await startWatched([held()]);
    for (const body of 'abc') await deliver('seda:work', body);
    await expect.poll(() => seen).toEqual(['hold a']);
    await reload([from(`seda:work${options}`, to('watch:new'))]);
    release();
    await expect
      .poll(() => seen.filter((line) => /^(old|new)/.test(line)))
      .toEqual(['old a', 'new b', 'new c']);
  });

  it('is finished by a route that a reload removes', async () => {
    const { deliver, seen, reload, release } = await startWatched([held()]);
    for (const body of 'abc') await deliver('seda:work', body);
    const reloaded = reload([from('direct:other')]);
    setTimeout(release, 30);
    await reloaded;
    await expect.poll(() => count(seen, 'acknowledged')).toBe(3);
  });

  it('may still come from work in flight after its route is removed', async () => {
    const { deliver, seen, reload, release } = await startWatched([
      from('direct:in', to('watch:hold'), to('seda:work')),
      from('seda:work', to('watch:old')),
    ]);
    void deliver('direct:in', 'a');
    await expect.poll(() => seen).toEqual(['hold a']);
    await reload([from('direct:other')]);
    release();
    await expect.poll(() => seen).toEqual(['hold a', 'old a', 'acknowledged a']);
  });

  it('is rolled back, with a warning, if no route ever takes it', async () => {
    const { deliver, seen, logs, application } = await startWatched([
      from('direct:in', to('seda:unread')),
    ]);
    await deliver('direct:in', 'a');
    await application.stop();
    expect(seen).toEqual(['rolled back a']);
    expect(JSON.stringify(logs)).toContain('No route took the last 1 message(s) of seda:unread');
  });
});

describe('stub', () => {
  it('takes any URI, and never fills up or waits without a route', async () => {
    const { ask } = await startWatched([from('direct:in', to('stub:kafka:t?brokers=x&size=1'))]);
    expect([await ask('direct:in', 'a'), await ask('direct:in', 'b')]).toEqual(['a', 'b']);
  });

  it('feeds a route that starts from it', async () => {
    const { ask } = await startWatched([from('stub:kafka:t?groupId=g', setBody('got ${body}'))]);
    expect(await ask('stub:kafka:t?key=k', 'a')).toBe('got a');
  });
});
