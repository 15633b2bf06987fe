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
