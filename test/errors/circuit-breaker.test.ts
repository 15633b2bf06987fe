import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Breaker } from '../../src/steps/errors/circuit-breaker/breaker.js';
import { body, deadLetter, fail, IO, note, retries, route, start, when, yaml } from './support.js';

const SERVICE = [note('call'), body('spoilt'), when('${header.fail}', fail()), body('served')];
const FALLBACK = { steps: [body('fallback for ${body}: ${exception.class.simpleName}')] };
const TOUCHY = { slidingWindowSize: 2, failureRateThreshold: 100 };
const guarded = (options, routeOptions) =>
  route('a', [{ circuitBreaker: { steps: SERVICE, ...options } }], routeOptions);

it.each([
  [{ resilience4jConfiguration: TOUCHY }, 'CallNotPermittedException'],
  [
    { faultToleranceConfiguration: { requestVolumeThreshold: 2, delay: '1h' } },
    'CircuitBreakerOpenException',
  ],
])('opens under %j, and stays open over a reload', async (options, refusal) => {
  const routes = [guarded({ ...options, onFallback: FALLBACK })];
  const { ask, seen, reload } = await start(routes);
  expect(await ask('direct:a', 'm', { fail: true })).toBe('fallback for m: IOException');
  await ask('direct:a', 'm', { fail: true });
  await reload(yaml([...routes, route('other', [])]));
  expect(await ask('direct:a', 'm')).toBe(`fallback for m: ${refusal}`);
  expect(seen()).toHaveLength(2);
});

it('takes its options from properties, and with no fallback passes a refused message on', async () => {
  const { ask, send } = await start([guarded({})], {
    properties: { 'camel.resilience4j.sliding-window-size': '1' },
  });
  await expect(ask('direct:a', 'm', { fail: true })).rejects.toThrow('down');
  const refused = await send('direct:a', 'm');
  expect(refused).toMatchObject({ body: 'm', exception: undefined });
  expect(refused.properties.get('CamelResponseRejected')).toBe(true);
});

it("is retried by the route's handler only with inheritErrorHandler", async () => {
  const { ask, seen } = await start([
    guarded({ inheritErrorHandler: true }, deadLetter(retries(1))),
    route('dead', [note('dead')]),
  ]);
  await ask('direct:a', 'm', { fail: true });
  expect(seen()).toEqual(['call', 'call', 'dead']);
});

it('does not count an ignored exception', async () => {
  const resilience4jConfiguration = { slidingWindowSize: 1, ignoreException: [IO] };
  const { ask } = await start([guarded({ resilience4jConfiguration, onFallback: FALLBACK })]);
  expect([await ask('direct:a', 'm', { fail: true }), await ask('direct:a', 'm')]).toEqual([
    'm',
    'served',
  ]);
});

it('gives up on a slow call, which then runs no further step and holds its place till it ends', async () => {
  const resilience4jConfiguration = {
    timeoutEnabled: true,
    timeoutDuration: 5,
    bulkheadEnabled: true,
    bulkheadMaxConcurrentCalls: 1,
  };
  const steps = [{ delay: { constant: '200' } }, note('late')];
  const { application, ask, seen } = await start([
    guarded({ resilience4jConfiguration, steps, onFallback: FALLBACK }),
  ]);
  expect(await Promise.all([ask('direct:a', 'one'), ask('direct:a', 'two')])).toEqual([
    'fallback for one: TimeoutException',
    'fallback for two: BulkheadFullException',
  ]);
  await expect.poll(() => application.inFlight).toBe(0);
  expect(seen()).toEqual([]);
});

describe('the states', () => {
  function breaker(rules) {
    const clock = { now: 0 };
    const spy = vi.spyOn(Date, 'now').mockImplementation(() => clock.now);
    onTestFinished(() => spy.mockRestore());
    const defaults = {
      windowSize: 4,
      minimumCalls: 2,
      failureRate: 50,
      slowRate: 100,
      slowAfter: 100,
      openFor: 1000,
      trialCalls: 2,
      halfOpenFor: 0,
    };
    const subject = new Breaker({ ...defaults, ...rules }, () => undefined);
    const after = (...results) => {
      for (const result of results) subject.permit()(result);
      return subject.state;
    };
    return { clock, subject, after };
  }

  it('forgets calls that have left the window', () => {
    const { after } = breaker({ minimumCalls: 4 });
    expect(after('failure', 'success', 'success', 'success', 'failure')).toBe('CLOSED');
    expect(after('failure')).toBe('OPEN');
  });

  it('forgets seconds that have left the window', () => {
    const { clock, after } = breaker({ isTimeBased: true });
    after('failure');
    clock.now = 4000;
    expect([after('failure'), after('failure')]).toEqual(['CLOSED', 'OPEN']);
  });

  it('admits only the trial calls after the wait, and judges by them', () => {
    const { clock, subject, after } = breaker({});
    after('failure', 'failure');
    expect(subject.permit()).toBeUndefined();
    clock.now = 1000;
    expect([after('success'), after('failure')]).toEqual(['HALF_OPEN', 'OPEN']);
    clock.now = 2000;
    const trials = [subject.permit(), subject.permit()];
    expect(subject.permit()).toBeUndefined();
    for (const report of trials) report('success');
    expect(subject.state).toBe('CLOSED');
  });

  it('opens on slow calls', () => {
    const { clock, subject } = breaker({});
    const calls = [subject.permit(), subject.permit()];
    clock.now = 101;
    for (const report of calls) report('success');
    expect(subject.state).toBe('OPEN');
  });
});
