import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keysFor } from '../../../src/components/remote-file/known-hosts.js';

const salt = Buffer.from('salt');
const hash = createHmac('sha1', salt).update('[a.example]:2222').digest('base64');

test.each([
  ['a.example', 22, true],
  ['b.example,A.Example', 22, true],
  ['[a.example]:2222', 2222, true],
  ['[a.example]:2222', 22, false],
  ['a.example', 2222, true],
  ['*.example', 22, true],
  ['*.example,!a.*', 22, false],
  ['#a.example', 22, false],
  ['@cert-authority a.example', 22, false],
  [`|1|${salt.toString('base64')}|${hash}`, 2222, true],
])('%s names a.example on port %i: %s', (hosts, port, named) => {
  const keys = keysFor(`\r\n${hosts} ssh-ed25519 a2V5 a comment\r\n`, 'a.example', port);
  expect(keys.map(({ key }) => String(key))).toEqual(named ? ['key'] : []);
});

test('lines that make no sense are passed over', () => {
  const property = fc.property(fc.array(fc.string()), (lines) => {
    const keys = keysFor([...lines, '@revoked a ssh-rsa a2V5'].join('\n'), 'a', 22);
    expect(keys.at(-1)).toMatchObject({ type: 'ssh-rsa', revoked: true });
  });
  fc.assert(property, { seed: 1 });
});
