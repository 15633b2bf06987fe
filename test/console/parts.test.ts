import fc from 'fast-check';
import { expect, test } from 'vitest';
import { objectionTo } from '../../src/console/access.js';
import { diffLines } from '../../src/console/page/diff.js';
import { unmask } from '../../src/console/unmask.js';
import { MASK } from '../../src/support/logging/masks.js';

test.each([
  ['127.0.0.1', true],
  ['::1', true],
  ['::ffff:127.0.0.1', true],
  ['192.0.2.7', false],
  ['::ffff:192.0.2.7', false],
  [undefined, false],
])('a peer at %s is let in: %s', (remoteAddress, allowed) => {
  const request = { socket: { remoteAddress }, method: 'GET', headers: { host: 'localhost' } };
  expect(objectionTo(request, 'http') === undefined).toBe(allowed);
});

test('masks keep their own secrets when fields are moved or removed', () => {
  const restore = (edited) =>
    unmask('pin=1234&token=abcd', `pin=${MASK}&token=${MASK}`, edited, 'the body');
  expect(restore(`token=${MASK}&x=1&pin=${MASK}`)).toBe('token=abcd&x=1&pin=1234');
  expect(restore(`token=${MASK}`)).toBe('token=abcd');
  expect(() => restore(`other=${MASK}`)).toThrow('unclear');
});

test('a secret whose ends are in doubt is not guessed', () => {
  const shown = `a=${MASK} b=${MASK}`;
  expect(() => unmask('a=1 b=2 b=3', shown, `${shown} c`, 'the body')).toThrow('unclear');
});

test('a diff holds both of its texts', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', 'c', ''));
  fc.assert(
    fc.property(lines, lines, (before, after) => {
      const without = (sign) =>
        diffLines(before, after)
          .filter((row) => row.sign !== sign)
          .map(({ text }) => text);
      expect([without('+'), without('-')]).toEqual([before, after]);
    }),
    { seed: 1 },
  );
});
