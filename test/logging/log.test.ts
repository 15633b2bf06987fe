import { expect, test } from 'vitest';
import { Properties } from '../../src/dsl/properties.js';
import { createLog } from '../../src/logging/log.js';

function capture(options = {}, flags = {}, environment = {}) {
  const lines = [];
  const log = createLog({ destination: { write: (line) => lines.push(line) }, ...options });
  log.configure(new Properties({ flags, environment }));
  return { log, lines };
}

test.each([true, false])('no value forges a record or steers the terminal (json: %s)', (json) => {
  const { log, lines } = capture({ json });
  const forged = 'a\n12:00:00.000 INFO  b\r\u001b[2J\u009b\u2028c';
  log.write('info', forged, { name: forged, fields: { forged }, error: new Error(forged) });
  expect(lines[0].slice(0, -1)).not.toMatch(/\n(?! {4}\| )|[^\P{Cc}\n]|\u2028/u);
});

test('configured secrets are hidden wherever they appear, but switches and folders are not', () => {
  const { log } = capture(
    {},
    {
      'db.password': '{{env:DB}}',
      'use.token': 'true',
      url: 'amqp://a:in-uri@h',
      'x.iban': 'DE44',
      'camelts.mask.extraKeys': 'iban',
    },
    { DB: 'behind', PWD: '/home/ada', PARTNER_API_KEY: 'from-env', PIN: '123' },
  );
  expect(log.mask('behind in-uri from-env DE44')).toBe(Array(4).fill('**********').join(' '));
  expect(log.mask('true /home/ada 123')).toBe('true /home/ada 123');
});

test('fields and causes are masked, and only frames of the user show above debug', () => {
  const cause = new Error('pin=1');
  cause.stack = `Error: pin=1\n    at f (/app/beans.ts:3:1)\n    at g (node:net:1:1)\n    at ${import.meta.dirname.replace(/test.logging$/, 'src')}/a.ts:1:1`;
  const details = {
    error: new Error('x', { cause }),
    fields: { list: [{ token: 1, n: 4111111111111111 }] },
  };
  const [info, debug] = ['info', 'debug'].map((level) => {
    const { log, lines } = capture({ level });
    log.write('error', 'failed', details);
    return JSON.parse(lines[0]);
  });
  expect(info.list).toEqual([{ token: '**********', n: '**********' }]);
  expect(info.error.causes).toEqual([
    { type: 'Error', message: 'pin=**********', stack: ['f (/app/beans.ts:3:1)'] },
  ]);
  expect(debug.error.causes[0].stack).toHaveLength(3);
});

test('a level holds for a logger and those below it, and the flag beats the root property', () => {
  const levels = { 'logging.level.root': 'WARN', 'logging.level.com.acme': 'debug' };
  const { log } = capture({}, levels);
  const enabled = ['com.acme.audit', 'com.acmes', undefined].map((name) =>
    log.isEnabled('info', name),
  );
  expect(enabled).toEqual([true, false, false]);
  expect(capture({ level: 'info' }, levels).log.isEnabled('info')).toBe(true);
  expect(capture({}, { 'logging.level.a': 'loud' }).lines).toEqual([
    expect.stringContaining('must be one of'),
  ]);
});

test('without masking it says so, once', () => {
  const { log, lines } = capture({ mask: false });
  log.configure(new Properties());
  expect(lines).toEqual([expect.stringContaining('Masking is off')]);
  expect(log.mask('pin=1')).toBe('pin=1');
});
