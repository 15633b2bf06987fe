import { describe, expect, it } from 'vitest';
import { body, fail, note, route, start, when } from './support.js';

describe('onCompletion', () => {
  it('runs by outcome, and changes nothing for the caller', async () => {
    const { ask, seen } = await start([
      {
        onCompletion: {
          onCompleteOnly: true,
          steps: [note('good ${body}'), body('not sent'), fail()],
        },
      },
      { onCompletion: { onFailureOnly: true, steps: [note('bad ${exception.message}')] } },
      route('a', [when("${body} == 'bad'", fail()), { stop: {} }]),
    ]);
    expect(await ask('direct:a', 'm')).toBe('m');
    await expect(ask('direct:a', 'bad')).rejects.toThrow('down');
    expect(seen()).toEqual(['good m', 'bad down']);
  });

  it('can change the reply, and keeps a failure', async () => {
    const onCompletion = {
      mode: 'BeforeConsumer',
      onWhen: { simple: '${header.sign}' },
      steps: [body('${body}!')],
    };
    const { ask } = await start([{ onCompletion }, route('a', [when("${body} == 'bad'", fail())])]);
    expect([await ask('direct:a', 'm'), await ask('direct:a', 'm', { sign: true })]).toEqual([
      'm',
      'm!',
    ]);
    await expect(ask('direct:a', 'bad', { sign: true })).rejects.toThrow('down');
  });

  it("can call a route that it covers, and gives way to a route's own", async () => {
    const own = {
      onCompletion: {
        parallelProcessing: true,
        useOriginalMessage: true,
        steps: [note('own ${body}')],
      },
    };
    const { ask, seen } = await start([
      { onCompletion: { steps: [{ to: 'direct:audit' }] } },
      route('audit', [note('audit')]),
      route('a', []),
      route('b', [own, body('changed')]),
    ]);
    await ask('direct:a');
    await ask('direct:b', 'm');
    await expect.poll(seen).toEqual(['audit', 'own m']);
  });
});

describe('intercepts', () => {
  it('run in their order before each step, and can stop the route', async () => {
    const { ask, seen } = await start([
      { intercept: { steps: [note('${exchangeProperty.CamelInterceptedNodeId}')] } },
      {
        intercept: {
          onWhen: { simple: "${body} == 'secret'" },
          steps: [body('withheld'), { stop: {} }],
        },
      },
      route('a', [
        { setBody: { id: 'one', constant: 'secret' } },
        { setBody: { id: 'two', constant: 'told' } },
      ]),
    ]);
    expect(await ask('direct:a')).toBe('withheld');
    expect(seen()).toEqual(['one', 'two']);
  });

  it('match the start of a route by pattern', async () => {
    const { ask, seen } = await start([
      {
        interceptFrom: {
          uri: 'direct:in.+',
          steps: [note('${exchangeProperty.CamelInterceptedRouteId}')],
        },
      },
      route('a', [{ to: 'direct:inbox' }]),
      {
        route: {
          id: 'entry',
          from: { uri: 'direct', parameters: { name: 'inbox' }, steps: [note('inbox')] },
        },
      },
    ]);
    await ask('direct:a');
    expect(seen()).toEqual(['entry', 'inbox']);
  });

  it('precede, follow or replace a send from any file', async () => {
    const dry = { skipSendToOriginalEndpoint: true, onWhen: { simple: '${header.dry}' } };
    const { ask, seen } = await start({
      'route-rules.yaml': [
        {
          interceptSendToEndpoint: {
            uri: 'direct:bank',
            afterUri: 'direct:receipt',
            steps: [note('before')],
          },
        },
        { interceptSendToEndpoint: { uri: 'direct://ma*', ...dry, steps: [note('instead')] } },
      ],
      'route.yaml': [
        route('a', [{ toD: 'direct:${body}' }]),
        ...['bank', 'mail', 'receipt'].map((name) => route(name, [note(name)])),
      ],
    });
    await ask('direct:a', 'bank');
    await ask('direct:a', 'mail', { dry: true });
    await ask('direct:a', 'mail');
    expect(seen()).toEqual(['before', 'bank', 'receipt', 'instead', 'mail']);
  });
});

describe('saga', () => {
  const ACTIONS = ['undo', 'confirm'].map((name) => route(name, [note(`${name} \${header.what}`)]));
  const part = (what, more = {}) => ({
    saga: {
      compensation: 'direct:undo',
      completion: 'direct:confirm',
      option: [{ key: 'what', constant: what }],
      ...more,
    },
  });

  it('completes or compensates every part, the last first', async () => {
    const { ask, seen } = await start([
      route('trip', [part('flight'), { to: 'direct:hotel' }, when("${body} == 'bad'", fail())]),
      route('hotel', [part('hotel', { propagation: 'MANDATORY' })]),
      ...ACTIONS,
    ]);
    await ask('direct:trip', 'good');
    await expect(ask('direct:trip', 'bad')).rejects.toThrow('down');
    await expect(ask('direct:hotel')).rejects.toThrow('not part of a saga');
    expect(seen()).toEqual(['confirm hotel', 'confirm flight', 'undo hotel', 'undo flight']);
  });

  it('ends a manual saga by a later message, or by its timeout', async () => {
    const { ask, seen } = await start([
      route('begin', [
        part('paid', { completionMode: 'MANUAL' }),
        body('${header.Long-Running-Action}'),
      ]),
      route('end', [{ to: 'saga:complete' }]),
      route('forgotten', [part('late', { completionMode: 'MANUAL', timeout: 5 })]),
      ...ACTIONS,
    ]);
    await ask('direct:end', null, { 'Long-Running-Action': await ask('direct:begin') });
    await ask('direct:forgotten');
    await expect.poll(seen).toEqual(['confirm paid', 'undo late']);
  });

  it('retries an action, and fails the message if it never gets through', async () => {
    const properties = { maxRetryAttempts: 2, retryDelayInMilliseconds: 1 };
    const { ask, seen } = await start([
      { beans: [{ name: 'sagas', type: 'org.apache.camel.saga.InMemorySagaService', properties }] },
      route('a', [{ saga: { completion: 'direct:confirm' } }]),
      route('confirm', [note('try'), fail()]),
    ]);
    await expect(ask('direct:a')).rejects.toThrow('Unable to complete');
    expect(seen()).toEqual(['try', 'try', 'try']);
  });
});
