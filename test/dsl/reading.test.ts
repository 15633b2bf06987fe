import { expect, test } from 'vitest';
import { startRoutes, validateRoutes } from '../support/routes.js';

test('routes call each other, in old and new spellings', async () => {
  const { ask } = await startRoutes(
    `
- from: {uri: "direct:a", steps: [{to: {uri: direct, parameters: {name: b, timeout: 5s}}}]}
- route:
    from: {direct: {name: b}}
    steps:
      - filter:
          expression: {constant: {expression: true}}
          steps: [{set-body: {constant: "{{greeting}} {{who:you}} 007"}}]
`,
    { properties: { greeting: 'Hi' } },
  );
  expect(await ask('direct:a')).toBe('Hi you 007');
});

test('every fault is reported in one pass, at its place', async () => {
  const found = await validateRoutes(`- from:
    uri: direct:a?timout=1&block=maybe
    steps:
      - setBdy: {constant: x}
      - filter:
          constnt: x
          steps:
            - to: aws2-sqs:queue
      - setBody: {constant: "a {{nope}}"}
      - setBody: {mvel: x}
      - to: direct:missing
      - setBody: {}
`);
  expect(found.map(({ line, column, code }) => `${line}:${column} ${code}`)).toEqual([
    '2:19 unknown-option',
    '2:34 invalid-value',
    '4:9 unknown-step',
    '6:11 unknown-option',
    '8:19 unsupported',
    '9:32 unresolved',
    '10:19 unsupported',
    '11:13 unresolved',
    '12:9 missing-option',
  ]);
  expect(found[2].message).toBe('"setBdy" is not a step. Did you mean "setBody"?');
});

test.each([
  ['- from: {uri: "direct:a"', 'syntax', /must be sufficiently indented|end with/],
  ['- from:\n    uri: {{where}}', 'syntax', /needs quotes/],
  ['hello', 'invalid-structure', /A route file is a list/],
  ['- rout: {}', 'unknown-element', /Did you mean "route"/],
  ['- route: {id: a}', 'missing-option', /needs the option "from"/],
  ['- from: {uri: "dirct:a"}', 'unknown-component', /Did you mean "direct"/],
  ['- from: {uri: "log:a"}', 'invalid-uri', /cannot start from it/],
  [
    '- from:\n    uri: direct:a\n    steps:\n      - setBody:\n        constant: x',
    'invalid-structure',
    /Indent it further/,
  ],
  ['- from: {uri: "direct:a"}\n- from: {uri: "direct:a"}', 'duplicate', /route.yaml:1 also starts/],
  [`${'['.repeat(300)}${']'.repeat(300)}`, 'limit', /nested more than/],
  ['['.repeat(100_000), 'limit', /./],
])('a faulty file %#', async (text, code, message) => {
  expect(await validateRoutes(text)).toMatchObject([
    { code, message: expect.stringMatching(message) },
  ]);
});

test('anchors, merges and several documents work, but aliases cannot blow a file up', async () => {
  const { ask } = await startRoutes(`
- from: {uri: "direct:a", steps: [{setBody: &text {constant: shared}}]}
- from: {uri: "direct:b", steps: [{setBody: {<<: *text, id: second}}]}
---
- from: {uri: "direct:c", steps: [{to: "direct:b"}]}`);
  expect(await ask('direct:c')).toBe('shared');
  const levels = Array.from({ length: 12 }, (_, n) => `- &a${n + 1} [${`*a${n},`.repeat(9)}]`);
  expect(await validateRoutes(['- &a0 x', ...levels].join('\n'))).toMatchObject([
    { code: 'limit' },
  ]);
});
