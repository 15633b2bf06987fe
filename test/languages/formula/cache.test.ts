import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { mapOf } from '../../../src/core/java/maps.js';
import { ExactNumber, parameterJson, PatternDate } from '../../../src/support/params/values.js';
import { startRoutes, temporaryFolder } from '../../support/routes.js';
import { formulas } from './support.js';

const CACHE = {
  set: 'SET_DATA_TO_CACHE(${v},${k})',
  brief: 'SET_DATA_TO_CACHE(${v},${k},10m)',
  get: 'GET_DATA_FROM_CACHE(${k})',
  remove: 'REMOVE_DATA_FROM_CACHE(${k})',
  sum: '= GET_DATA_FROM_CACHE(rates[],rate,id,${a}) + GET_DATA_FROM_CACHE(rates[],rate,id,${b})',
  many: 'GET_MAPPED_ARRAY_FROM_CACHE(rates[],id,id,${a},-)',
};
const STORES = {
  memory: () => 'memory',
  sqlite: () => `sqlite:${path.join(temporaryFolder(), 'state.db')}`,
};

describe.each(Object.keys(STORES))('the cache in %s', (store) => {
  const start = () => formulas(CACHE, { properties: { 'camelts.state': STORES[store]() } });

  it('keeps types, patterns and the order of keys', async () => {
    const { set, get, remove } = await start();
    const day = new PatternDate(0, 'dd/MM/yyyy');
    const v = [
      ExactNumber.read('10.50'),
      2n ** 70n,
      '5',
      true,
      null,
      day,
      mapOf([
        ['2', 0.5],
        ['1', { map: 1 }],
      ]),
    ];
    await set({ k: 'a', v });
    const back = await get.value({ k: 'a' });
    expect([parameterJson(back), back[5]]).toEqual([parameterJson(v), day]);
    back.length = 0;
    expect([await remove({ k: 'a' }), await get({ k: 'a' })]).toEqual([parameterJson(v), null]);
  });

  it('looks up rows, also within a calculation', async () => {
    const { set, sum, many } = await start();
    expect(await many({ a: '1' })).toBeNull();
    await set({ k: 'rates', v: [{ id: 1, rate: '0.1' }, { id: 2, rate: '0.2' }, { rate: '9' }] });
    expect(await sum({ a: '01', b: 2 })).toBe('0.3');
    expect(await many({ a: '2-x-1.0' })).toBe('[{"id":1},{"id":2}]');
    await set({ k: 'rates', v: 'text' });
    await expect(many({ a: '1' })).rejects.toThrow('is not a list');
  });

  it('hides a cached secret in the transaction that reads it', async () => {
    const { ask, logs } = await startRoutes(
      `
- from:
    uri: direct:put
    steps:
      - readParams: [{name: token, log: secret}]
      - deriveParams: [{formula: 'SET_DATA_TO_CACHE(\${token},token)'}]
- from:
    uri: direct:get
    steps:
      - setBody: {formula: 'TOUPPERCASE(GET_DATA_FROM_CACHE(token))'}
      - log: 'got \${body}'`,
      { properties: { 'camelts.state': STORES[store]() } },
    );
    await ask('direct:put', '{"token":"opensesame"}');
    expect(await ask('direct:get')).toBe('OPENSESAME');
    expect(JSON.stringify(logs)).toMatch(/got \*+/);
    expect(JSON.stringify(logs)).not.toMatch(/opensesame/i);
  });
});

it('forgets a value after its time to live', async () => {
  const { brief, get } = await formulas(CACHE);
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  await brief({ k: 'a', v: 'x' });
  vi.setSystemTime(Date.now() + 599_000);
  expect(await get({ k: 'a' })).toBe('x');
  vi.setSystemTime(Date.now() + 2000);
  expect(await get({ k: 'a' })).toBeNull();
});
