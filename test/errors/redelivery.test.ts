import { describe, expect, it } from 'vitest';
import { NO_REDELIVERY, nextDelay } from '../../src/elements/errors/redelivery-policy.js';
import {
  body,
  deadLetter,
  fail,
  IO,
  NO_HANDLER,
  note,
  retries,
  route,
  start,
  when,
  YES,
} from './support.js';

const COUNTERS = note(
  '${body} ${header.CamelRedeliveryCounter}/${header.CamelRedeliveryMaxCounter}',
);
const FLAKY = route('flaky', [COUNTERS, body('spoilt'), fail()], NO_HANDLER);
const DEAD = route('dead', [note('dead')]);
const CALL = [{ to: 'direct:flaky' }];

it('repeats only the failed step, with the message that it was given', async () => {
  const { ask, seen } = await start([
    route('a', [note('once'), ...CALL], deadLetter(retries(2))),
    FLAKY,
    DEAD,
  ]);
  await ask('direct:a', 'm');
  expect(seen()).toEqual(['once', 'm /', 'm 1/2', 'm 2/2', 'dead']);
});

it('goes on with the route once a retry succeeds', async () => {
  const { ask } = await start([
    { onException: { exception: [IO], retryWhile: YES, ...retries(0) } },
    route('a', [{ to: 'direct:b' }, body('after ${header.CamelRedeliveryCounter}')]),
    route('b', [when('${header.CamelRedeliveryCounter} != 3', fail())], NO_HANDLER),
  ]);
  expect(await ask('direct:a')).toBe('after 3');
});

it('retries one recipient without sending to the others again', async () => {
  const { ask, seen } = await start([
    route(
      'a',
      [{ recipientList: { constant: 'direct:good,direct:flaky' } }],
      deadLetter(retries(1)),
    ),
    route('good', [note('good')]),
    FLAKY,
    DEAD,
  ]);
  await ask('direct:a', 'm');
  expect(seen()).toEqual(['good', 'm /', 'm 1/1', 'dead']);
});

it('calls the hooks', async () => {
  const hooks = {
    onRedeliveryRef: 'again',
    onExceptionOccurredRef: 'occurred',
    onPrepareFailureRef: 'prepare',
  };
  const mark = (name) =>
    `export function ${name}(exchange) { exchange.properties.calls = (exchange.properties.calls ?? '') + '${name} '; }`;
  const { ask } = await start({
    'route.yaml': [
      { beans: Object.values(hooks).map((name) => ({ name, type: name })) },
      route('a', [fail()], deadLetter({ ...retries(1), ...hooks })),
      route('dead', [body('${exchangeProperty.calls}')]),
    ],
    ...Object.fromEntries(Object.values(hooks).map((name) => [`${name}.ts`, mark(name)])),
  });
  expect(await ask('direct:a')).toBe('occurred again occurred prepare ');
});

it.each([
  [{}, [1000, 1000, 1000, 1000]],
  [
    { useExponentialBackOff: true, backOffMultiplier: 3, maximumRedeliveryDelay: 10_000 },
    [1000, 3000, 9000, 10_000],
  ],
  [{ delayPattern: '2:50;4:70' }, [0, 50, 50, 70]],
])('waits by %j', (options, expected) => {
  let delay = 0;
  const delays = [1, 2, 3, 4].map(
    (n) => (delay = nextDelay({ ...NO_REDELIVERY, ...options }, delay, n)),
  );
  expect(delays).toEqual(expected);
});

it('varies a wait within the collision avoidance factor', () => {
  const delays = Array.from({ length: 200 }, () =>
    nextDelay({ ...NO_REDELIVERY, useCollisionAvoidance: true }, 0, 1),
  );
  expect(new Set(delays).size).toBeGreaterThan(1);
  expect(delays.every((delay) => delay >= 850 && delay <= 1150)).toBe(true);
});

describe('logging', () => {
  async function records(options) {
    const errorHandler = { defaultErrorHandler: retries(2, options) };
    const { send, logs } = await start([route('a', [fail()], { errorHandler })]);
    const before = logs.length;
    await send('direct:a', 'password=hunter2');
    return logs.slice(before);
  }

  it('reports attempts at the chosen level and interval, and the end once', async () => {
    expect(
      await records({ retryAttemptedLogLevel: 'WARN', retryAttemptedLogInterval: 2 }),
    ).toMatchObject([
      { level: 'warn', msg: expect.stringContaining('On delivery attempt: 0') },
      { level: 'warn', msg: expect.stringContaining('On delivery attempt: 2') },
      { level: 'error', msg: expect.stringContaining('Exhausted after delivery attempt: 3') },
    ]);
  });

  it('can be silent', async () => {
    expect(await records({ logExhausted: false })).toEqual([]);
  });

  it('masks the body that it shows', async () => {
    const [record] = await records({ logExhaustedMessageBody: true });
    expect(record.body).toMatch(/^password=(?!hunter2)/);
  });
});

describe('at shutdown', () => {
  it.each([
    [true, ['m /', 'm 1/', 'dead']],
    [false, ['m /', 'dead']],
  ])('cuts a long wait short, with allowRedeliveryWhileStopping %s', async (allowed, expected) => {
    const policy = retries(-1, { redeliveryDelay: '1m', allowRedeliveryWhileStopping: allowed });
    const { application, send, seen } = await start([
      route('a', CALL, deadLetter(policy)),
      FLAKY,
      DEAD,
    ]);
    const sent = send('direct:a', 'm');
    await expect.poll(seen).toHaveLength(1);
    await application.stop(20_000);
    expect((await sent).exception).toBeUndefined();
    expect(seen()).toEqual(expected);
  });

  it('ends endless short retries after the grace period', async () => {
    const properties = { 'camelts.limits.retriesAtShutdown': '30ms' };
    const { application, send, seen } = await start(
      [route('a', CALL, deadLetter(retries(-1))), FLAKY, DEAD],
      { properties },
    );
    void send('direct:a', 'm');
    await expect.poll(seen).not.toEqual([]);
    await application.stop(20_000);
    expect(seen().at(-1)).toBe('dead');
  });
});
