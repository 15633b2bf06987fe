import { expect, it } from 'vitest';
import { builtInKamelet, builtInNames } from '../../src/support/kamelets/catalog.js';
import { body, note, route, start } from '../errors/support.js';

const use = (name, parameters = {}) => ({ to: { uri: `kamelet:${name}`, parameters } });
const ORDER = '{"id":7,"card":"4111"}';

it('has a Kamelet for each listed name', async () => {
  for (const name of builtInNames())
    expect(await builtInKamelet(name), name).toHaveProperty('summary');
});

it.each([
  [
    'insert-field-action',
    { field: 'by', value: '${header.user}' },
    '{"id":7,"card":"4111","by":"ada"}',
  ],
  ['drop-field-action', { field: 'card' }, '{"id":7}'],
  ['hoist-field-action', { field: 'order' }, `{"order":${ORDER}}`],
  ['mask-field-action', { fields: 'card,pin', replacement: 'xx' }, '{"id":7,"card":"xx"}'],
  ['replace-field-action', { renames: 'id:number', disabled: 'card' }, '{"number":7}'],
  ['extract-field-action', { field: 'id' }, '7'],
  ['extract-field-action', { field: 'card', trimField: true }, '4111'],
  ['json-deserialize-action', {}, '{id=7, card=4111}'],
  ['set-body-action', { value: 'for ${header.user}' }, 'for ada'],
  ['delay-action', { milliseconds: 1 }, ORDER],
  ['throttle-action', { messages: 5 }, ORDER],
])('%s with %j changes the body', async (name, parameters, expected) => {
  const { ask } = await start([route('a', [use(name, parameters)])]);
  expect(await ask('direct:a', ORDER, { user: 'ada' })).toBe(expected);
});

it('keeps a parsed body parsed', async () => {
  const steps = [
    use('json-deserialize-action'),
    use('drop-field-action', { field: 'card' }),
    use('json-serialize-action'),
  ];
  const { ask } = await start([route('a', steps)]);
  expect(await ask('direct:a', ORDER)).toBe('{"id":7}');
});

it('changes headers', async () => {
  const steps = [
    use('insert-header-action', { name: 'new', value: '${body}' }),
    use('drop-header-action', { name: 'old' }),
    use('drop-headers-action', { pattern: 'x-*' }),
  ];
  const { send } = await start([route('a', steps)]);
  expect([...(await send('direct:a', 'm', { old: 1, 'x-a': 2 })).headers]).toEqual([['new', 'm']]);
});

it.each([
  ['has-header-filter-action', { name: 'user' }, ['kept']],
  ['header-matches-filter-action', { headerName: 'user', regex: 'a.a' }, ['kept']],
  ['simple-filter-action', { expression: "${header.user} == 'ada'" }, ['kept']],
  ['is-tombstone-filter-action', {}, ['other']],
])('%s lets only some messages go on', async (name, parameters, expected) => {
  const { send, seen } = await start([route('a', [use(name, parameters), note('${header.tag}')])]);
  await send('direct:a', 'm', { tag: 'kept', user: 'ada' });
  await send('direct:a', null, { tag: 'other' });
  expect(seen()).toEqual(expected);
});

it('logs what a timer sends', async () => {
  const parameters = { message: 'tick', repeatCount: 1 };
  const { logs } = await start([
    {
      from: {
        uri: 'kamelet:timer-source',
        parameters,
        steps: [use('log-sink', { showHeaders: true })],
      },
    },
  ]);
  await expect
    .poll(() => logs.find(({ logger }) => logger === 'log-sink')?.msg, { timeout: 10_000 })
    .toMatch(/Content-Type=text\/plain.*Body: tick/);
});

it('sends from one webhook to another over HTTP', async () => {
  const { url } = await start([
    {
      from: {
        uri: 'kamelet:webhook-source',
        steps: [use('http-sink', { url: 'http://127.0.0.1:{{port}}/far', method: 'PUT' })],
      },
    },
    {
      from: {
        uri: 'kamelet:webhook-source?subpath=far',
        steps: [body('${header.CamelHttpMethod} ${body}')],
      },
    },
  ]);
  expect(await (await fetch(`${url}/webhook`, { method: 'POST', body: 'm' })).text()).toBe('PUT m');
});
