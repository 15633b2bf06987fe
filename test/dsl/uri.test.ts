import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseUri } from '../../src/core/uri.js';
import { temporaryFolder, validateRoutes } from '../support/routes.js';

const valuesOf = (uri) => parseUri(uri).query.map(({ value }) => value);

test('any value survives percent-encoding', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: 'grapheme' })), (values) => {
      const query = values.map(
        (value, n) => `o${n}=${encodeURIComponent(value).replaceAll('(', '%28')}`,
      );
      expect(valuesOf(`x:y?${query.join('&')}`)).toEqual(values);
    }),
    { seed: 1 },
  );
});

test('RAW keeps what would otherwise be decoded or end the value', () => {
  expect(valuesOf('x:y?a=RAW(p+q&r=%20)&b=RAW{(c)}&c=d+e%2B&f=100%')).toEqual([
    'p+q&r=%20',
    '(c)',
    'd e+',
    '100%',
  ]);
});

test('any URI is taken or refused within its line', async () => {
  const piece = fc.constantFrom(
    'direct',
    'log',
    ':',
    '//',
    '?',
    '&',
    '=',
    'RAW(',
    ')',
    '%',
    '%41',
    'name',
    'block',
    '.',
    '[',
    '__proto__',
  );
  const folder = temporaryFolder();
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 10 }), async (pieces) => {
      const route = `- from:\n    uri: direct:start\n    steps:\n      - to: "${pieces.join('')}"`;
      for (const { line, message } of await validateRoutes(route, { folder })) {
        expect([line, message]).toEqual([4, expect.not.stringMatching(/undefined|Cannot read/)]);
      }
    }),
    { seed: 2, numRuns: 200 },
  );
});
