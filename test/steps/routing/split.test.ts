import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { piecesOf } from '../../../src/steps/routing/items.js';
import { validateRoutes } from '../../support/routes.js';
import { fail, from, setBody, startWatched, strategy, to, when } from '../../support/steps.js';

const splitting = (options, ...steps) => [
  from('direct:in', { split: { simple: '${body}', ...options, steps } }),
];
const refuseX = when("${body} == 'x'", fail());
const place = setBody(
  '${exchangeProperty.CamelSplitIndex}/${exchangeProperty.CamelSplitSize}/${exchangeProperty.CamelSplitComplete}',
);

describe('split', () => {
  it.each([
    ['a,,b,', {}, ['a', '', 'b']],
    ['f(a,b),c', {}, ['f(a,b)', 'c']],
    ['a.b,c', { delimiter: '.' }, ['a', 'b,c']],
    ['a,b', { delimiter: 'false' }, ['a,b']],
    [[1, 2], { delimiter: 'single' }, ['[1, 2]']],
    [[1, null, 2], { streaming: true }, ['1', '2']],
    [{ k: 1, l: 2 }, {}, ['k=1', 'l=2']],
    ['a,b,c', { group: 2 }, ['[a, b]', '[c]']],
    [null, {}, []],
  ])('cuts %j with %j', async (body, options, parts) => {
    const { send, seen } = await startWatched(splitting(options, to('watch:part')));
    expect((await send('direct:in', body)).body).toEqual(body);
    expect(seen).toEqual(parts.map((part) => `part ${part}`));
  });

  it('cuts text back into the pieces that were joined', () => {
    const pieces = fc.array(fc.stringMatching(/^[a-z,.|]+$/), { minLength: 1 });
    fc.assert(
      fc.property(pieces, (all) => void expect([...piecesOf(all.join(';;'), ';;')]).toEqual(all)),
      { seed: 1 },
    );
  });

  it.each([
    [false, ['0/2/false', '1/2/true']],
    [true, ['0//false', '1/2/true']],
  ])('numbers the parts, with streaming %s', async (streaming, places) => {
    const options = { streaming, aggregationStrategy: strategy('GroupedBody') };
    const { send } = await startWatched(splitting(options, place));
    expect((await send('direct:in', 'a,b')).body).toEqual(places);
  });

  it('reads an async source one item ahead, and closes it after a failure', async () => {
    const options = { streaming: true, stopOnException: true };
    const { send, seen } = await startWatched(splitting(options, to('watch:part'), refuseX));
    async function* source() {
      try {
        for (const item of 'axbcd') yield (seen.push(`read ${item}`), await Promise.resolve(item));
      } finally {
        seen.push('closed');
      }
    }
    const { exception } = await send('direct:in', source());
    expect(exception.message).toContain('failed for number 1');
    await expect.poll(() => seen.join()).toBe('read a,read x,part a,read b,part x,closed');
  });

  it('lets timers run while it works through a long source', async () => {
    const { send } = await startWatched(splitting({ streaming: true }, setBody('x')));
    let fired = false;
    function* untilFired() {
      setTimeout(() => (fired = true), 1);
      while (!fired) yield 'item';
    }
    expect((await send('direct:in', untilFired())).exception).toBeUndefined();
  });

  it('finishes the other parts after a failure, and then fails', async () => {
    const { ask, seen } = await startWatched(splitting({}, refuseX, to('watch:part')));
    await expect(ask('direct:in', 'a,x,b')).rejects.toThrow('refused');
    expect(seen).toEqual(['part a', 'part b']);
  });

  it.each([
    [{ maxFailedRecords: 2 }, 'a,x,b', 'processed=3, success=2, failures=1, aborted=false'],
    [{ maxFailedRecords: 2 }, 'a,x,x,b', 'processed=3, success=1, failures=2, aborted=true'],
    [{ errorThreshold: 0.5 }, 'a,x,b', 'processed=2, success=1, failures=1, aborted=true'],
  ])('tolerates failures up to %j in %s', async (options, body, result) => {
    const { send } = await startWatched(splitting(options, refuseX));
    const { properties, exception } = await send('direct:in', body);
    expect(String(properties.get('CamelSplitResult'))).toContain(result);
    expect(exception !== undefined).toBe(result.endsWith('true'));
  });

  it('runs a bounded number of parts at once, and merges them in order', async () => {
    const options = { parallelProcessing: true, aggregationStrategy: strategy('String') };
    const { ask, seen, release } = await startWatched(
      splitting(options, when("${body} != 'b'", to('watch:hold'))),
      { properties: { 'camelts.limits.parallelism': '2' } },
    );
    const reply = ask('direct:in', 'a,b,c,d,e');
    await expect.poll(() => seen).toEqual(['hold a', 'hold c']);
    release();
    expect(await reply).toBe('abcde');
  });

  it('goes on without a late part, for which a shutdown still waits', async () => {
    const options = {
      parallelProcessing: true,
      timeout: 30,
      aggregationStrategy: strategy('String'),
    };
    const { ask, application, release } = await startWatched(
      splitting(options, when("${body} == 'b'", to('watch:hold'))),
    );
    expect(await ask('direct:in', 'a,b,c')).toBe('ac');
    expect(application.inFlight).toBe(1);
    release();
    expect(await application.stop()).toBe(true);
  });

  it('makes grouped messages into messages again', async () => {
    const mark = { setHeader: { name: 'was', simple: '${body}' } };
    const { ask, seen } = await startWatched([
      from(
        'direct:in',
        {
          split: {
            simple: '${body}',
            aggregationStrategy: strategy('GroupedMessage'),
            steps: [mark],
          },
        },
        {
          split: { simple: '${body}', steps: [setBody('${body}${header.was}'), to('watch:part')] },
        },
      ),
    ]);
    await ask('direct:in', 'a,b');
    expect(seen).toEqual(['part aa', 'part bb']);
  });

  it.each([
    [{ timeout: 5 }, 'timeout needs parallelProcessing'],
    [{ stopOnException: true, maxFailedRecords: 1 }, 'cannot go with'],
    [{ aggregationStrategy: 'absent' }, 'absent'],
  ])('refuses %j', async (options, message) => {
    expect(await validateRoutes(JSON.stringify(splitting(options)))).toMatchObject([
      { message: expect.stringContaining(message) },
    ]);
  });
});
