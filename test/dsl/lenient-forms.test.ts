import { expect, test } from 'vitest';
import { startRoutes, validateRoutes } from '../support/routes.js';

const route = (step) => `- from:\n    uri: direct:a\n    steps:\n      - ${step}\n`;

test('a JBang line may open a file', async () => {
  const text = `///usr/bin/env jbang camel "$0" ; exit $?\n---\n${route('log: Hi')}`;
  expect(await validateRoutes(text)).toEqual([]);
});

test('the verbs of a rest may stand as steps', async () => {
  const rest =
    '- rest: {steps: [{get: {path: /a, to: "direct:a"}}, {get: {path: /b, to: "direct:a"}}]}';
  const { url } = await startRoutes(`${rest}\n${route('setBody: {constant: Hi}')}`);
  expect(await (await fetch(`${url}/b`)).text()).toBe('Hi');
});

test.each([
  [{}, 'plain'],
  [{ red: 'true' }, 'red'],
])('a precondition may be one optional placeholder, given %j', async (properties, reply) => {
  const xml = `<route><from uri="direct:a"/><choice precondition="true">
    <when><simple>{{?red}}</simple><setBody><constant>red</constant></setBody></when>
    <otherwise><setBody><constant>plain</constant></setBody></otherwise></choice></route>`;
  const { ask } = await startRoutes({ 'route.xml': xml }, { properties });
  expect(await ask('direct:a')).toBe(reply);
});

test("an earlier release's option is a gap, not a typo", async () => {
  expect(await validateRoutes(route('transform: {toType: a}'))).toMatchObject([
    { code: 'unsupported' },
  ]);
});

test('data formats may stand directly within <camel>', async () => {
  const xml = `<camel><base64 id="b"/><route><from uri="direct:a"/><marshal><custom ref="b"/></marshal></route></camel>`;
  const { ask } = await startRoutes({ 'route.xml': xml });
  expect((await ask('direct:a', 'a')).trim()).toBe('YQ==');
});
