import { describe, expect, it } from 'vitest';
import { fail, from, setBody, startWatched, to, when } from '../../support/steps.js';

const handling = (options, ...steps) => ({
  onException: { exception: ['java.lang.Exception'], ...options, steps },
});
const handled = handling({ handled: { constant: 'true' } }, setBody('sorry'));
const split = (options) => ({
  split: {
    simple: '${body}',
    ...options,
    steps: [to('watch:part'), when("${body} == 'x'", fail())],
  },
});

describe('a failed copy', () => {
  it.each([
    [split({}), 'a,x,b.', 3],
    [split({ stopOnException: true }), 'sorry', 2],
    [split({ shareUnitOfWork: true }), 'a,x,b', 3],
    [{ multicast: { steps: [fail(), to('watch:part')] } }, 'sorry', 1],
  ])('is handled on its own in %j', async (step, reply, parts) => {
    const { ask, seen } = await startWatched([
      handled,
      from('direct:in', step, setBody('${body}.')),
    ]);
    expect([await ask('direct:in', 'a,x,b'), seen.length]).toEqual([reply, parts]);
  });

  it.each([{}, { stopOnException: true }, { parallelProcessing: true }])(
    'does not make its split run again with %j',
    async (options) => {
      const redeliveryPolicy = { maximumRedeliveries: 2, redeliveryDelay: 0 };
      const { ask, seen } = await startWatched([
        handling({ redeliveryPolicy }, to('watch:gave-up')),
        from('direct:in', split(options)),
      ]);
      await expect(ask('direct:in', 'a,x')).rejects.toThrow('refused');
      expect(seen).toEqual(['part a', 'part x', 'gave-up x']);
    },
  );
});
