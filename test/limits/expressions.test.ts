import { expect, test } from 'vitest';
import { startSteps, validateRoutes } from '../support/routes.js';
import { route } from './support.js';

const nest = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const LANGUAGES = [
  ['simple', 'simpleNesting', (depth) => nest('${trim(', '${body}', ')}', depth)],
  ['formula', 'formulaNesting', (depth) => `= ${nest('(', '1', ')', depth)}`],
  ['groovy', 'expressionNesting', (depth) => nest('(', '1', ')', depth)],
  ['xpath', 'expressionNesting', (depth) => nest('(', '1', ')', depth)],
  ['jsonpath', 'expressionNesting', (depth) => `$[?${nest('(', '@.a', ')', depth)}]`],
];

test.for(LANGUAGES)('%s nests as deep as %s allows', async ([language, setting, write]) => {
  const check = (depth, properties) =>
    validateRoutes(JSON.stringify([route('direct:a', { setBody: { [language]: write(depth) } })]), {
      properties,
    });
  const refusal = [{ code: 'limit', message: expect.stringContaining(setting) }];
  expect(await check(30)).toEqual([]);
  expect(await check(30, { [`camelts.limits.${setting}`]: '10' })).toMatchObject(refusal);
  expect(await check(20_000)).toMatchObject(refusal);
});

test('a URI may be computed from very many expressions', async () => {
  const routes = await startSteps([{ toD: `mock:${'${body}'.repeat(10_000)}` }]);
  expect(await routes.ask('a')).toBe('a');
});

test.for([
  ['xquery', (expression) => ({ xquery: expression })],
  ['XPath 3.1', (expression) => ({ xpath: { expression, saxon: true } })],
  ['XPath 1.0', (expression) => ({ xpath: expression })],
])('%s that nests past all bounds gets a limit diagnostic', async ([, write]) => {
  const setBody = write(nest('(', '1', ')', 200_000));
  expect(await validateRoutes(JSON.stringify([route('direct:a', { setBody })]))).toMatchObject([
    { code: 'limit', message: expect.stringMatching(/nests (too deeply|deeper)/) },
  ]);
});
