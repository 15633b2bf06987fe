import * as z from 'zod';
import { describe, expect, it } from 'vitest';
import { defineComponent } from '../../src/core/definitions.js';
import { Exchange } from '../../src/core/exchange.js';
import { JavaException } from '../../src/core/java/exceptions.js';
import { validateRoutes } from '../support/routes.js';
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
  STATE,
  when,
  yaml,
  YES,
} from './support.js';

const clause = (exception, text, more = {}) => ({
  onException: { exception: [exception], handled: YES, steps: [body(text)], ...more },
});
const DEAD = route('dead', [note('dead ${body}')]);

describe('onException', () => {
  it('takes the closest class whose onWhen holds', async () => {
    const { ask } = await start([
      clause('java.lang.Exception', 'any'),
      clause(IO, 'urgent', { onWhen: { simple: '${header.urgent}' } }),
      clause(IO, 'io'),
      route('file', [fail('java.io.EOFException')]),
      route('state', [fail(STATE)]),
    ]);
    expect(await ask('direct:file')).toBe('io');
    expect(await ask('direct:file', null, { urgent: true })).toBe('urgent');
    expect(await ask('direct:state')).toBe('any');
  });

  it('continues, or only watches', async () => {
    const { ask, seen } = await start([
      { onException: { exception: [IO], continued: YES, steps: [note('noted')] } },
      { onException: { exception: [STATE], steps: [note('watched')] } },
      route('a', [when('true', fail(), note('inside')), fail(STATE), note('never')]),
    ]);
    await expect(ask('direct:a')).rejects.toThrow('down');
    expect(seen()).toEqual(['noted', 'inside', 'watched']);
  });

  it("reaches only its own file, and yields to a route's own", async () => {
    const { ask } = await start({
      'route-a.yaml': [
        clause(IO, 'file'),
        route('a', [fail()]),
        route('own', [clause(IO, 'own'), fail()]),
      ],
      'route-b.yaml': [route('b', [fail()])],
    });
    expect([await ask('direct:a'), await ask('direct:own')]).toEqual(['file', 'own']);
    await expect(ask('direct:b')).rejects.toThrow('down');
  });

  it('ends when its own steps lead back to it', async () => {
    const { ask, seen } = await start([
      {
        onException: {
          exception: [IO],
          handled: YES,
          steps: [note('handler'), { to: 'direct:a' }],
        },
      },
      route('a', [fail()]),
    ]);
    await expect(ask('direct:a')).rejects.toThrow('down');
    expect(seen()).toEqual(['handler']);
  });
});

describe('an error handler', () => {
  it('is that of the route which failed, unless it has none', async () => {
    const { ask, seen } = await start([
      route('a', [{ toD: 'direct:${body}' }, note('after')], deadLetter()),
      route('plain', [fail()]),
      route('bare', [fail()], NO_HANDLER),
      DEAD,
    ]);
    await expect(ask('direct:a', 'plain')).rejects.toThrow('down');
    await ask('direct:a', 'bare');
    expect(seen()).toEqual(['dead bare']);
  });

  it('covers other files from the top of one', async () => {
    const { ask, seen } = await start({
      'route-a.yaml': [route('a', [fail()])],
      'route-b.yaml': [deadLetter(), DEAD],
    });
    await ask('direct:a', 'm');
    expect(seen()).toEqual(['dead m']);
  });

  it('is found by id or as a bean', async () => {
    const properties = {
      deadLetterUri: 'direct:dead',
      useOriginalMessage: true,
      redeliveryPolicy: '#twice',
    };
    const beans = [
      {
        name: 'twice',
        type: 'org.apache.camel.processor.errorhandler.RedeliveryPolicy',
        properties: retries(1).redeliveryPolicy,
      },
      { name: 'parking', type: 'org.apache.camel.builder.DeadLetterChannelBuilder', properties },
    ];
    const { ask, seen } = await start([
      { beans },
      {
        routeConfiguration: {
          id: 'unused',
          errorHandler: { id: 'named', ...deadLetter().errorHandler },
        },
      },
      route('a', [body('changed'), { to: 'direct:flaky' }], { errorHandlerRef: 'parking' }),
      route('b', [fail()], { errorHandler: { refErrorHandler: 'named' } }),
      route('flaky', [note('try'), fail()], NO_HANDLER),
      DEAD,
    ]);
    await ask('direct:a', 'first');
    await ask('direct:b', 'second');
    expect(seen()).toEqual(['try', 'try', 'dead first', 'dead second']);
  });

  it.each([
    [false, ['dead a', 'dead b']],
    [true, ['dead whole', 'dead whole']],
  ])('has the original of a part, with shareUnitOfWork %s', async (shareUnitOfWork, expected) => {
    const split = { tokenize: ',', shareUnitOfWork, steps: [body('changed'), fail()] };
    const { ask, seen } = await start([
      route(
        'a',
        [body('a,b'), { split: { ...split, tokenize: { token: ',' } } }],
        deadLetter({ useOriginalMessage: true }),
      ),
      DEAD,
    ]);
    await ask('direct:a', 'whole');
    expect(seen()).toEqual(expected);
  });

  it('warns when the dead letter endpoint fails, or fails the message if asked', async () => {
    const { ask, logs } = await start([
      route('lenient', [fail()], deadLetter()),
      route('strict', [fail()], deadLetter({ deadLetterHandleNewException: false })),
      route('dead', [fail(STATE, 'worse')]),
    ]);
    await ask('direct:lenient');
    expect(logs.at(-1)).toMatchObject({
      level: 'warn',
      msg: expect.stringContaining('The message is dropped'),
    });
    await expect(ask('direct:strict')).rejects.toThrow('worse');
  });

  it("takes a consumer's own failure", async () => {
    const intakes = [];
    const probe = defineComponent({
      name: 'probe',
      summary: '',
      path: 'name',
      options: z.object({ name: z.string() }),
      consumer: () => ({ start: (intake) => void intakes.push(intake), stop: () => undefined }),
    });
    const from = (name) => ({ uri: `probe:${name}`, steps: [note('step')] });
    const { seen } = await start(
      [
        { route: { ...deadLetter(), from: from('a') } },
        { from: from('b') },
        route('dead', [note('${exception.message}')]),
      ],
      { plugins: [{ components: { probe: () => probe } }] },
    );
    const outcomes = [];
    for (const intake of intakes) {
      const exchange = Object.assign(new Exchange(), {
        exception: new JavaException(IO, 'unreadable'),
      });
      await intake.dispatch(exchange);
      outcomes.push(exchange.exception?.message);
    }
    expect(outcomes).toEqual([undefined, 'unreadable']);
    expect(seen()).toEqual(['unreadable']);
  });
});

describe('routeConfiguration', () => {
  it('applies by id or pattern, by default, and under a precondition', async () => {
    const configuration = (id, text, more) => ({
      routeConfiguration: { id, onException: [clause(IO, text)], ...more },
    });
    const { ask } = await start({
      'route-rules.yaml': [
        configuration(undefined, 'default'),
        configuration('storage', 'storage'),
        configuration('store-off', 'off', { precondition: "'a' == 'b'" }),
      ],
      'route.yaml': [route('a', [fail()]), route('b', [fail()], { routeConfigurationId: 'stor*' })],
    });
    expect([await ask('direct:a'), await ask('direct:b')]).toEqual(['default', 'storage']);
  });
});

it.each([
  [[clause(IO, 'a', { continued: YES }), route('a', [])], 'invalid-value'],
  [[clause(IO, '${nonsense(')], 'invalid-expression'],
  [
    [{ routeConfiguration: { id: 'unused', onException: [clause('com.acme.Gone', 'a')] } }],
    'needs-java',
  ],
  [[route('a', [], { errorHandler: {} })], 'invalid-value'],
  [[route('a', [], { errorHandlerRef: 'nobody' })], 'unresolved'],
  [[route('a', [], { routeConfigurationId: 'nobody' })], 'unresolved'],
  [[route('a', [], deadLetter(retries(1, { delayPattern: 'soon' })))], 'invalid-value'],
  [[route('a', [], { inputType: { urn: 'xml:Order' } })], 'unsupported'],
])('reports %j', async (elements, code) => {
  expect(await validateRoutes(yaml(elements))).toMatchObject([{ code }]);
});

it('logs an unhandled failure once, with its place and the steps before it', async () => {
  const { send, logs } = await start({
    'route.yaml': `- route:
    id: orders
    from:
      uri: direct:a
      steps:
        - split:
            tokenize: {token: ","}
            steps:
              - throwException: {id: check, exceptionType: java.io.IOException, message: down}
`,
  });
  await send('direct:a', 'x');
  expect(logs.filter(({ level }) => level === 'error')).toMatchObject([
    {
      msg: 'The message failed: java.io.IOException: down',
      source: 'route.yaml:9',
      history: ['route.yaml:6  orders  split', 'route.yaml:9  orders  throwException (check)'],
    },
  ]);
});

it('converts by inputType and outputType', async () => {
  const types = {
    inputType: { urn: 'java:java.lang.Integer' },
    outputType: 'java:byte[]',
    delayer: 1,
  };
  const { send } = await start([route('a', [body('${body.class.simpleName}')], types)]);
  expect((await send('direct:a', '7')).body).toEqual(Buffer.from('Integer'));
});

it('leaves the steps out of the log under messageHistory: false', async () => {
  const { send, logs } = await start([route('a', [fail()], { messageHistory: false })]);
  await send('direct:a');
  expect(logs.at(-1).msg).toContain('down');
  expect(logs.at(-1)).not.toHaveProperty('history');
});
