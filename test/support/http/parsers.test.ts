import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseUrl } from '../../../src/support/http/client/address.js';
import { compilePath, normalisePath } from '../../../src/support/http/paths.js';
import { escapeUnsafe, forEachPair } from '../../../src/support/http/query.js';
import { headerValue } from '../../../src/support/http/wire-headers.js';

const holds = (input, check) => fc.assert(fc.property(input, check), { seed: 3, numRuns: 300 });
const anyText = fc.string({ unit: 'binary' });
const madeOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 20 });

test('a query reads back as it was written', () => {
  holds(fc.array(fc.tuple(anyText.filter(Boolean), anyText)), (pairs) => {
    const read = [];
    forEachPair(new URLSearchParams(pairs).toString(), (...pair) => read.push(pair));
    expect(read).toEqual(pairs);
  });
});

test('a normal path has no dot segments, and stays as it is', () => {
  holds(madeOf('/', '.', '..', '%2e', '%2F', '%41', 'a'), (path) => {
    const normal = normalisePath(`/${path}`);
    expect(normal).not.toMatch(/\/\.\.?(\/|$)|\/\//);
    expect(normalisePath(normal)).toBe(normal);
  });
});

test('any path compiles', () => {
  holds(madeOf('/', '{', '}', 'a', '(', '\\', '*', ']', '^', ':', 'é', '{x}'), (path) => {
    expect(compilePath(path).shape).toMatch(/^\//);
  });
});

test('no text can break a request line or a header, or change the host', () => {
  holds(anyText, (text) => {
    expect(escapeUnsafe(text)).toMatch(/^[!-~]*$/);
    expect(headerValue(text)).toMatch(/^[\t -~\x80-\xff]*$/);
    expect(parseUrl(`http://host/${text}`).origin).toBe('http://host');
  });
});
