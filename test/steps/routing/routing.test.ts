import { describe, expect, it } from 'vitest';
import { validateRoutes } from '../../support/routes.js';
import { fail, from, setBody, startWatched, strategy, tell, to } from '../../support/steps.js';

const targets = [
  from('direct:a', setBody('${body}a')),
  from('direct:b', setBody('${body}b')),
  from('direct:halt', setBody('${body}!'), { stop: {} }),
  from('direct:down', to('watch:down'), setBody('spoilt'), fail('java.io.FileNotFoundException')),
  from('direct:last', { removeHeader: { name: 'next' } }),
];
const start = (steps, options) => startWatched([from('direct:in', ...steps), ...targets], options);
const [a, b, halt, down] = ['a', 'b', 'halt', 'down'].map((name) => to(`direct:${name}`));
const balance = (times, policy, ...steps) => ({
  loop: { constant: times, steps: [{ loadBalance: { ...policy, steps } }] },
});
const joined = { aggregationStrategy: strategy('String') };
const branches = {
  when: [
    { constant: 'true', disabled: true, steps: [halt] },
    { simple: "${body} == 'x'", steps: [a] },
  ],
  otherwise: { steps: [b] },
};

describe('routing', () => {
  it.each([
    ['choice', { choice: branches }, 'mb.'],
    ['multicast', { multicast: { steps: [a, b] } }, 'mb.'],
    [
      'multicast with a strategy',
      { multicast: { ...joined, steps: [a, { pipeline: [a, b] }] } },
      'mamab.',
    ],
    ['a stop in an earlier branch', { multicast: { steps: [halt, a] } }, 'ma.'],
    ['a stop in the last branch', { multicast: { steps: [a, halt] } }, 'm!'],
    ['recipientList', { recipientList: { constant: 'direct:b, direct:a', ...joined } }, 'mbma.'],
    ['no recipients', { recipientList: { header: 'absent' } }, 'm.'],
    [
      'an invalid recipient',
      { recipientList: { constant: 'x:y,direct:a', ignoreInvalidEndpoints: true } },
      'ma.',
    ],
    ['routingSlip', { routingSlip: { constant: 'direct:b>direct:a', uriDelimiter: '>' } }, 'mba.'],
    ['a stop on the slip', { routingSlip: { constant: 'direct:halt,direct:a' } }, 'm!'],
    ['dynamicRouter', { dynamicRouter: { header: 'next' } }, 'ma.'],
    ['enrich', { enrich: { constant: 'direct:a' } }, 'ma.'],
    [
      'enrich with a strategy',
      { enrich: { constant: 'direct:a', aggregationStrategy: strategy('UseOriginal') } },
      'm.',
    ],
    ['an empty poll', { poll: { uri: 'seda:empty', timeout: 1 } }, '.'],
    ['round robin', balance(3, { roundRobinLoadBalancer: {} }, a, b), 'maba.'],
    ['random', balance(2, { randomLoadBalancer: {} }, a, a), 'maa.'],
    [
      'weights',
      balance(5, { weightedLoadBalancer: { distributionRatio: '3,1', roundRobin: true } }, a, b),
      'mabaaa.',
    ],
    [
      'random weights',
      balance(3, { weightedLoadBalancer: { distributionRatio: '0,2' } }, a, b),
      'mbbb.',
    ],
    [
      'sticky',
      balance(3, { stickyLoadBalancer: { correlationExpression: { header: 'next' } } }, a, b),
      'maaa.',
    ],
    ['topic', balance(1, { topicLoadBalancer: {} }, a, b), 'm.'],
    [
      'failover',
      balance(1, { failoverLoadBalancer: { exception: ['java.io.IOException'] } }, down, b),
      'mb.',
    ],
  ])('%s', async (_, step, reply) => {
    const { ask } = await start([step, setBody('${body}.')]);
    expect(await ask('direct:in', 'm', { next: 'direct:a,direct:last' })).toBe(reply);
  });

  it.each([
    [{}, 2],
    [{ exception: ['java.lang.IllegalStateException'] }, 1],
    [{ maximumFailoverAttempts: 0 }, 1],
    [{ roundRobin: true, maximumFailoverAttempts: 4 }, 5],
  ])('fails over with %j in %i tries', async (failoverLoadBalancer, tries) => {
    const { ask, seen } = await start([
      { loadBalance: { failoverLoadBalancer, steps: [down, down] } },
    ]);
    await expect(ask('direct:in', 'm')).rejects.toThrow('refused');
    expect(seen).toEqual(Array(tries).fill('down m'));
  });

  it('compiles only the branch that a precondition picks', async () => {
    const when = [
      { simple: "'{{mode}}' == 'test'", steps: [to('direct:absent')] },
      { simple: "'{{mode}}' == 'live'", steps: [a] },
    ];
    const { ask } = await start([{ choice: { precondition: true, when } }], {
      properties: { mode: 'live' },
    });
    expect(await ask('direct:in', 'm')).toBe('ma');
  });

  it('sends to no recipient if one is invalid', async () => {
    const { ask, seen } = await start([{ recipientList: { simple: '${body}' } }]);
    await expect(ask('direct:in', 'watch:a,absent:b')).rejects.toThrow('absent');
    expect(seen).toEqual([]);
  });

  it('acknowledges a polled message with the exchange that took it', async () => {
    const { send, deliver, seen } = await start([{ pollEnrich: { constant: 'seda:box' } }, down]);
    const taking = send('direct:in');
    await deliver('seda:box', 'letter');
    await taking;
    expect(seen).toEqual(['down letter', 'rolled back letter']);
  });

  it('names the polled endpoint in CamelToEndpoint', async () => {
    const poll = { poll: { uri: 'seda:box', timeout: 0 } };
    const { ask } = await start([poll, setBody('${exchangeProperty.CamelToEndpoint}')]);
    expect(await ask('direct:in')).toBe('seda://box');
  });

  it('adds the headers of a polled message to its own', async () => {
    const { ask } = await start([
      tell('seda:box'),
      {
        setHeaders: {
          headers: [
            { name: 'old', constant: '2' },
            { name: 'own', constant: '2' },
          ],
        },
      },
      { poll: 'seda:box' },
      setBody('${header.old}${header.own}'),
    ]);
    expect(await ask('direct:in', 'm', { old: '1' })).toBe('12');
  });

  it.each([
    [{}, 'exactly one of'],
    [{ weightedLoadBalancer: { distributionRatio: '1,2' } }, 'each of the 1 step'],
  ])('refuses the load balancer %j', async (policy, message) => {
    const route = from('direct:in', { loadBalance: { ...policy, steps: [{ stop: {} }] } });
    expect((await validateRoutes(JSON.stringify([route])))[0].message).toContain(message);
  });
});

describe('wireTap', () => {
  it('neither waits for the tap nor fails with it', async () => {
    const { ask, logs } = await start([{ wireTap: 'direct:${body}' }]);
    expect(await ask('direct:in', 'down')).toBe('down');
    await expect.poll(() => JSON.stringify(logs)).toContain('refused');
  });

  it('holds up its callers past the limit, and is waited for at shutdown', async () => {
    const { ask, seen, release, application } = await start(
      [{ wireTap: 'watch:hold' }, to('watch:after')],
      {
        properties: { 'camelts.limits.wireTaps': '1' },
      },
    );
    await ask('direct:in', '1');
    void ask('direct:in', '2');
    await expect.poll(() => seen).toEqual(['after 1', 'hold 1', 'hold 2']);
    const stopped = application.stop();
    release();
    expect(await stopped).toBe(true);
    expect(seen).toContain('after 2');
  });
});
