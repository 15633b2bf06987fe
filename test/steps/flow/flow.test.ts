import { afterEach, describe, expect, it, vi } from 'vitest';
import { validateRoutes } from '../../support/routes.js';
import { from, setBody, startWatched, to, when } from '../../support/steps.js';

const start = (steps, options) => startWatched([from('direct:in', ...steps)], options);
const round = setBody('${body}${exchangeProperty.CamelLoopIndex}');
const header = (name, constant) => ({ setHeader: { name, constant } });
const useClock = () => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });

afterEach(() => void vi.useRealTimers());

describe('loop and step', () => {
  it.each([
    [{ loop: { constant: '3', steps: [round] } }, 'm012'],
    [{ loop: { constant: '0', steps: [round] } }, 'm'],
    [{ loop: { constant: '3', copy: true, steps: [round] } }, 'm2'],
    [{ loop: { simple: '${body.length()} < 3', doWhile: true, steps: [round] } }, 'm01'],
    [{ loop: { constant: '9', steps: [round, when("${body} == 'm01'", { stop: {} })] } }, 'm01'],
    [{ step: { id: 'outer', steps: [{ step: { id: 'inner' } }, setBody('${stepId}')] } }, 'outer'],
  ])('%j', async (step, reply) => {
    expect(await (await start([step])).ask('direct:in', 'm')).toBe(reply);
  });

  it('ends an endless loop at shutdown with breakOnShutdown', async () => {
    const loop = { constant: 'true', doWhile: true, breakOnShutdown: true, steps: [setBody('x')] };
    const { send, application } = await start([{ loop }]);
    void send('direct:in');
    expect(await application.stop()).toBe(true);
  });

  it('refuses a count that is no number', async () => {
    const route = from('direct:in', { loop: { constant: 'many' } });
    expect(await validateRoutes(JSON.stringify([route]))).toMatchObject([
      { code: 'invalid-value' },
    ]);
  });
});

describe('claimCheck', () => {
  it.each([
    [undefined, 'old 1 1'],
    ['body', 'old 2 2'],
    ['header:a*', 'new 1 2'],
    ['-body', 'new 1 1'],
    ['-header:ab', 'old 2 1'],
    ['--header:ab', 'old  1'],
  ])('merges back with the filter %s', async (filter, reply) => {
    const { ask } = await start([
      { claimCheck: { operation: 'Set', key: '${body}' } },
      setBody('new'),
      header('ab', '2'),
      header('c', '2'),
      { claimCheck: { operation: 'Get', key: 'old', filter } },
      setBody('${body} ${header.ab} ${header.c}'),
    ]);
    expect(await ask('direct:in', 'old', { ab: '1', c: '1' })).toBe(reply);
  });

  it('pops what was pushed last, and nothing from an empty stack', async () => {
    const [push, pop] = ['Push', 'Pop'].map((operation) => ({ claimCheck: { operation } }));
    const look = to('watch:is');
    const { ask, seen } = await start([
      push,
      setBody('2'),
      push,
      pop,
      look,
      pop,
      look,
      setBody('3'),
      pop,
      look,
    ]);
    await ask('direct:in', '1');
    expect(seen).toEqual(['is 2', 'is 1', 'is 3']);
  });
});

describe('time', () => {
  it('samples by count and by period', async () => {
    const counted = await start([{ sample: { messageFrequency: 2 } }, to('watch:n')]);
    const timed = await start([{ sample: '1h' }, to('watch:n')]);
    for (const body of '12345')
      for (const { send } of [counted, timed]) await send('direct:in', body);
    expect([counted.seen, timed.seen]).toEqual([['n 2', 'n 4'], ['n 1']]);
  });

  it('paces messages over a sliding window', async () => {
    const { send, seen } = await start([{ throttle: { constant: '2' } }, to('watch:n')]);
    useClock();
    await send('direct:in', 1);
    await vi.advanceTimersByTimeAsync(600);
    for (const body of [2, 3, 4]) void send('direct:in', body);
    const counts = [];
    for (const wait of [399, 1, 599, 1]) {
      await vi.advanceTimersByTimeAsync(wait);
      counts.push(seen.length);
    }
    expect(counts).toEqual([2, 3, 3, 4]);
  });

  it('rejects past the rate of a key, also after a reload', async () => {
    const throttle = {
      constant: '1',
      timePeriodMillis: '1h',
      rejectExecution: true,
      correlationExpression: { simple: '${body}' },
    };
    const { ask, reload } = await start([{ throttle }]);
    await ask('direct:in', 'ada');
    await reload([from('direct:in', { throttle }, setBody('new'))]);
    await expect(ask('direct:in', 'ada')).rejects.toThrow('Exceeded the max throttle rate of 1');
    expect(await ask('direct:in', 'bob')).toBe('new');
  });

  it('ends a delay on the old routes after a reload', async () => {
    const { ask, send, reload, seen } = await start([
      to('watch:in'),
      { delay: { simple: '${body}' } },
      setBody('old'),
    ]);
    await send('direct:in', 0);
    useClock();
    const reply = ask('direct:in', '5s');
    await reload([from('direct:in', setBody('new'))]);
    await vi.advanceTimersByTimeAsync(5000);
    expect([await reply, seen.length]).toEqual(['old', 2]);
  });

  it('cuts a delay short that would outlast the shutdown', async () => {
    const { send, application, seen } = await start(
      [to('watch:in'), { delay: { constant: '40d' } }, to('watch:out')],
      { properties: { 'camel.main.shutdownTimeout': '0' } },
    );
    void send('direct:in', 'm');
    await expect.poll(() => seen).toEqual(['in m']);
    expect(await application.stop(5000)).toBe(true);
    expect(seen).toEqual(['in m', 'out m']);
  });
});

describe('concurrency', () => {
  const throttle = { throttle: { constant: '1', mode: 'ConcurrentRequests' } };
  const threads = { threads: { poolSize: 1 } };

  it.each([throttle, threads])('%j lets one in at a time', async (gate) => {
    const { send, seen, release } = await start([to('watch:in'), gate, to('watch:hold')]);
    const replies = ['1', '2'].map((body) => send('direct:in', body));
    await expect.poll(() => seen).toEqual(['in 1', 'hold 1', 'in 2']);
    release();
    await Promise.all(replies);
    expect(seen.at(-1)).toBe('hold 2');
  });

  it.each([throttle, threads])('%j is free again after a call or a hand-over', async (gate) => {
    const call = { enrich: { constant: 'direct:gated' } };
    const { ask } = await startWatched([
      from('direct:in', call, call),
      from(
        'direct:gated',
        gate,
        to('seda:unread?waitForTaskToComplete=Never'),
        setBody('${body}+'),
      ),
    ]);
    expect(await ask('direct:in', 'm')).toBe('m++');
  });

  it('aborts when the pool and its queue are full', async () => {
    const pool = { poolSize: 1, maxPoolSize: 2, maxQueueSize: 1, rejectedPolicy: 'Abort' };
    const { ask, seen, release } = await start([{ threads: pool }, to('watch:hold')]);
    const replies = ['1', '2', '3'].map((body) => ask('direct:in', body));
    await expect(ask('direct:in', '4')).rejects.toThrow('are taken');
    expect(seen).toEqual(['hold 1', 'hold 3']);
    release();
    expect(await Promise.all(replies)).toEqual(['1', '2', '3']);
  });
});
