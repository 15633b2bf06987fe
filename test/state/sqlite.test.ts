import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import Database from 'libsql';
import { describe, expect, test } from 'vitest';
import { JavaException } from '../../src/core/java/exceptions.js';
import { mapKeys, mapOf } from '../../src/core/java/maps.js';
import { Decimal, JavaDouble } from '../../src/core/java/numbers.js';
import { Codec } from '../../src/state/durable/codec.js';
import { ExactNumber, PatternDate } from '../../src/support/params/values.js';
import { temporaryFolder, validateRoutes } from '../support/routes.js';
import { aggregate, exchangeOf, openStore, part, routesOf } from './support.js';

describe('the SQLite file', () => {
  async function filledFile() {
    const file = path.join(temporaryFolder(), 'state.db');
    const store = await openStore(`sqlite:${file}`);
    await Promise.all(
      Array.from({ length: 300 }, (_, n) => store.groups('g').add(`${n}`, part(n))),
    );
    await store.stop();
    return fs.readFileSync(file);
  }

  function foreignFile() {
    const file = path.join(temporaryFolder(), 'other.db');
    const database = new Database(file);
    database.exec('create table customers (name text)');
    database.close();
    return fs.readFileSync(file);
  }

  test('is readable by its owner only', async () => {
    const folder = path.join(temporaryFolder(), 'new');
    await (await openStore(`sqlite:${folder}/state.db`)).keys('ids').confirm('a');
    const modes = fs
      .readdirSync(folder)
      .map((name) => fs.statSync(path.join(folder, name)).mode & 0o777);
    expect(modes).toEqual([0o600, 0o600, 0o600]);
  });

  test.each([
    ['text', () => Buffer.from('a,b\n'.repeat(100)), 'not an SQLite file'],
    ["another program's", foreignFile, 'another program'],
    ['cut short', async () => (await filledFile()).subarray(0, 20_000), 'damaged'],
    ['overwritten in part', async () => (await filledFile()).fill(7, 20_480, 60_000), 'damaged'],
    ['newer', async () => (await filledFile()).fill(2, 63, 64), 'newer camelts'],
  ])('is refused and left untouched if it is %s', async (_, make, cause) => {
    const content = await make();
    const file = path.join(temporaryFolder({ 'state.db': content }), 'state.db');
    await expect(openStore(`sqlite:${file}`)).rejects.toThrow(
      new RegExp(`${cause}.*left as it is`),
    );
    expect(fs.readFileSync(file).equals(content)).toBe(true);
  });

  test.each([
    ['sqlite:state.db', []],
    ['sqlite', [expect.stringContaining('needs a file')]],
    ['mongo://127.0.0.1', [expect.stringContaining('not a kind of state store')]],
    ['redis://127.0.0.1?prefix=a b', [expect.stringContaining('prefix must be')]],
  ])('validate checks %s and opens nothing', async (state, expected) => {
    const folder = temporaryFolder();
    const routes = routesOf([aggregate({ completionSize: 2 })]);
    const found = await validateRoutes(routes, { folder, properties: { 'camelts.state': state } });
    expect([...new Set(found.map(({ message }) => message))]).toEqual(expected);
    expect(fs.readdirSync(folder)).toEqual(['route.yaml']);
  });
});

describe('stored values', () => {
  const warnings = [];
  const codec = new Codec(100_000, { write: (_, message) => warnings.push(message) });
  const stored = (value) => codec.decode(codec.encode(value));

  test('keep their types', () => {
    const values = [
      ...[2n ** 70n, -0, NaN, new JavaDouble(10), new Decimal(1050n, 2), ExactNumber.read('1e-7')],
      ...[new Date(5), new PatternDate(5, 'yyyy'), Buffer.from([0, 255]), new Set([1, '1'])],
      ...[new Map([[1, ['bytes', 'AA==']]]), new JavaException('java.io.IOException', 'No disk')],
    ];
    expect(stored(values)).toStrictEqual(values);
    const keys = ['2', '1', '__proto__'];
    expect(mapKeys(stored(mapOf(keys.map((key) => [key, 0]))))).toEqual(keys);
  });

  test('are the same for any JSON', () => {
    const same = (value) => void expect(JSON.stringify(stored(value))).toBe(JSON.stringify(value));
    fc.assert(fc.property(fc.jsonValue({ stringUnit: 'binary' }), same), { seed: 4, numRuns: 200 });
  });

  test('carry the secrets of their message, and leave out a header that cannot be stored', () => {
    const exchange = exchangeOf('body');
    exchange.headers.setAll([
      ['Count', 1],
      ['callback', () => {}],
    ]);
    exchange.variables.set('v', true);
    exchange.transaction.addSecret('hunter2');
    const { headers, variables, transaction } = stored(exchange);
    expect([[...headers], [...variables], [...transaction.secrets]]).toEqual([
      [['Count', 1]],
      [['v', true]],
      ['hunter2'],
    ]);
    expect(warnings).toEqual([expect.stringContaining('"callback" is left out')]);
  });

  test('are refused with the cause', () => {
    const loop = [];
    loop.push(loop);
    expect(() => stored(exchangeOf(new (class Invoice {})()))).toThrow(
      'type Invoice cannot be stored',
    );
    expect(() => stored(loop)).toThrow('contains itself');
    expect(() => stored('x'.repeat(100_000))).toThrow('camelts.limits.storedValue');
    expect(() => codec.decode('[2,null]')).toThrow('format 2');
  });
});
