import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startRoutes, startSteps } from '../support/routes.js';
import { SEEDED } from './support.js';

const messages = (logs) => logs.filter(({ routeId }) => routeId).map(({ msg }) => msg);

test('a log message shows only the visible parameters, also within a list', async () => {
  const { send, logs } = await startSteps(`
- readParams:
    - {name: "l[].id", log: visible}
    - {name: "l[].n"}
    - {name: pin, log: visible}
    - {name: at, type: date}
- log: "\${variable.l} \${variable.l.size()} \${variable.pin}"
- log: "on \${date:variable.at:yyyy} by \${header.who}"
- to: log:all?showVariables=true&showBody=false&showBodyType=false`);
  await send('{"l":[{"id":"a","n":"b"}],"pin":"c","at":"2020-06-15"}', { who: 'Ada' });
  expect(messages(logs)).toEqual([
    '[{id=a, n=**********}] 1 **********',
    'on ********** by Ada',
    'Exchange[Variables: {at=**********, l=[{id=a, n=**********}], pin=**********}]',
  ]);
});

test('PARAM records name each value and its path', async () => {
  const steps =
    '- readParams: [{name: a, path: x.y, type: float, log: visible}, {name: b}, {name: c}]';
  const { send, logs } = await startSteps(steps, { level: 'debug' });
  await send('{"x":{"y":1.50},"b":"hidden"}');
  expect(logs.filter(({ kind }) => kind === 'PARAM')).toMatchObject([
    { level: 'debug', name: 'a', value: '1.50', path: 'x.y' },
    { name: 'b', value: '**********' },
    { name: 'c', value: null },
  ]);
});

test('a secret shows nowhere: not in a log at any level, a trace, an error or a violation', async () => {
  const { url, logs } = await startRoutes(
    `
- from:
    uri: platform-http:/pay/{id}
    steps:
      - log: "\${body}"
      - to: direct:pay
- from:
    uri: direct:pay
    steps:
      - readParams:
          - {name: id, from: path, log: secret}
          - {name: holder, path: card.name, maxLength: 9, log: secret}
      - writeParams:
          template: '<a b="\${holder}">\${holder}</a>'
          params: [{name: holder, to: header, path: X-Who}]
      - to: log:all?showAll=true
      - writeParams: {template: '{"who": "dear \${holder}"}'}
      - throwException: {exceptionType: java.lang.IllegalStateException, message: "\${variable.holder} \${body}"}`,
    { level: 'trace', properties: { 'camel.main.tracing': 'true' } },
  );
  // No other text holds a Q, so one Q is a leak.
  const secret = fc
    .array(fc.constantFrom(...' "\'\\<>&%\n{},é'), { minLength: 2, maxLength: 6 })
    .map((marks) => `Q${marks.join('Q')}Q`);
  await fc.assert(
    fc.asyncProperty(secret, async (name) => {
      const response = await fetch(`${url}/pay/${encodeURIComponent(`QQ${name}`)}`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify({ card: { name } }),
      });
      expect(await response.text()).not.toContain('Q');
      await expect.poll(() => logs.some(({ level }) => level === 'error')).toBe(true);
      expect(JSON.stringify(logs.splice(0)).replaceAll('Query', '')).not.toContain('Q');
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test.each([
  ['r.p.@holder', '<r><p holder="QQ&amp;Q"/></r>'],
  ['r.n:holder', '<r xmlns:m="urn:m"><m:holder>QQ&#81;Q</m:holder></r>'],
  ['holder', '{"holder":"QQ\\u0051Q"}'],
  ['holder', 'holder=QQ+%51'],
])(
  'a secret at %s is hidden in %s, and so is what is derived from that body',
  async (path, body) => {
    const { send, logs } = await startSteps([
      { log: '${body}' },
      { readParams: [{ name: 'a', path, log: 'secret' }] },
      { deriveParams: [{ name: 'b', formula: 'ENCODESTRING64(GET_BODY())', log: 'visible' }] },
      { log: 'is ${variable.b}' },
    ]);
    await send(body);
    expect(messages(logs)).toEqual([expect.not.stringContaining('Q'), 'is **********']);
  },
);

test('a secret date is hidden in the format that it is written in', async () => {
  const { send, logs } = await startSteps(`
- readParams: [{name: born, type: date, log: secret}]
- writeParams: {template: '{"on": \${born}}', params: [{name: born, format: dd.MM.yyyy}]}
- log: "\${body}"`);
  await send('{"born":"1977-07-07"}');
  expect(messages(logs)).toEqual(['{"on": "**********"}']);
});
