import { describe, expect, it } from 'vitest';
import { validateRoutes } from '../support/routes.js';
import { body, deadLetter, fail, IO, note, retries, route, start, STATE, yaml } from './support.js';

const PAUSE = { delay: { constant: '1' } };
const catching = (exception, ...steps) => ({ exception: [exception], steps });

describe.each([
  ['at once', []],
  ['after a wait', [PAUSE]],
])('doTry, failing %s', (_, before) => {
  it('runs the first clause whose class and onWhen match, then doFinally', async () => {
    const doCatch = [
      catching(STATE, note('state')),
      { ...catching(IO, note('full')), onWhen: { simple: "${exception.message} == 'full'" } },
      catching('java.lang.Exception', note('any ${exception.message}')),
      catching(IO, note('too late')),
    ];
    const steps = [...before, fail('java.io.FileNotFoundException', '${body}'), note('skipped')];
    const { ask, seen } = await start([
      route('a', [
        { doTry: { steps, doCatch, doFinally: { steps: [note('finally')] } } },
        note('after'),
      ]),
    ]);
    await ask('direct:a', 'full');
    await ask('direct:a', 'gone');
    expect(seen()).toEqual(['full', 'finally', 'after', 'any gone', 'finally', 'after']);
  });

  it("lets an uncaught failure pass doFinally and the route's handler", async () => {
    const doTry = {
      steps: [...before, fail()],
      doFinally: { steps: [note('${exception.message}')] },
    };
    const { ask, seen } = await start([
      route('a', [{ doTry }], deadLetter()),
      route('dead', [note('dead')]),
    ]);
    await expect(ask('direct:a')).rejects.toThrow('down');
    expect(seen()).toEqual(['down']);
  });

  it('runs doFinally after a called route has handled the failure, and then stops', async () => {
    const doTry = { steps: [{ to: 'direct:b' }], doFinally: { steps: [note('one'), note('two')] } };
    const { ask, seen } = await start([
      route('a', [{ doTry }, note('after')]),
      route('b', [...before, fail()], deadLetter()),
      route('dead', [note('dead')]),
    ]);
    await ask('direct:a');
    expect(seen()).toEqual(['dead', 'one', 'two']);
  });
});

it('tells a catch which step failed, and forgets that afterwards', async () => {
  const place = note('${exchangeProperty.CamelFailureNodeId}');
  const steps = [{ throwException: { id: 'culprit', exceptionType: IO } }];
  const { ask, seen } = await start([
    route('a', [{ doTry: { steps, doCatch: [catching(IO, place)] } }, place]),
  ]);
  await ask('direct:a');
  expect(seen()).toEqual(['culprit', '']);
});

it("throws and catches a class from the user's module", async () => {
  const doTry = {
    steps: [fail('com.acme.OutOfStock', 'no ${body}')],
    doCatch: [
      catching(IO, body('wrong')),
      catching('com.acme.OutOfStock', body('${exception.message}')),
    ],
  };
  const { ask } = await start({
    'route.yaml': [route('a', [{ doTry }])],
    'OutOfStock.ts':
      'export class OutOfStock extends Error { constructor(what: string) { super(what.trim()); } }',
  });
  expect(await ask('direct:a', 'pears')).toBe('no pears');
});

it('throws a bean', async () => {
  const beans = [{ name: 'oops', type: STATE, constructors: { 0: 'prepared' } }];
  const { ask } = await start([{ beans }, route('a', [{ throwException: { ref: 'oops' } }])]);
  await expect(ask('direct:a')).rejects.toMatchObject({ className: STATE, message: 'prepared' });
});

it.each([
  [fail('com.acme.Unknown'), 'needs-java'],
  [{ doTry: { steps: [], doCatch: [catching('com.acme.Unknown')] } }, 'needs-java'],
  [{ doTry: { steps: [note('a')] } }, 'missing-option'],
  [{ throwException: { message: 'which?' } }, 'missing-option'],
])('refuses %j', async (step, code) => {
  expect(await validateRoutes(yaml([route('a', [step])]))).toMatchObject([{ code }]);
});

describe('rollback', () => {
  it('is never redelivered', async () => {
    const { ask, seen } = await start([
      route('a', [{ rollback: 'No credit' }], deadLetter(retries(3, { redeliveryDelay: '1h' }))),
      route('dead', [note('${exception.class.simpleName}')]),
    ]);
    await ask('direct:a');
    expect(seen()).toEqual(['RollbackExchangeException']);
  });

  it('can stop without an exception', async () => {
    const { send, seen } = await start([
      route('a', [{ rollback: { markRollbackOnly: true } }, note('after')]),
    ]);
    expect(await send('direct:a')).toMatchObject({ exception: undefined, rollbackOnly: true });
    expect(seen()).toEqual([]);
  });
});

it('hands what a doTry in a split does not catch to the handler, a part at a time', async () => {
  const doTry = { steps: [fail()], doCatch: [catching(STATE)] };
  const { ask, seen } = await start([
    route('a', [{ split: { tokenize: { token: ',' }, steps: [{ doTry }] } }], deadLetter()),
    route('dead', [note('${body}')]),
  ]);
  await ask('direct:a', 'x,y');
  expect(seen()).toEqual(['x', 'y']);
});
