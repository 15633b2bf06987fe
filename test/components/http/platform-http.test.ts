import { expect, test } from 'vitest';
import { startRoutes } from '../../support/routes.js';

test('serves', async () => {
  const { url } = await startRoutes(`
- from: {uri: "platform-http:/a/{id}", steps: [{setBody: {constant: hi}}]}
- from: {uri: "platform-http:/echo", steps: []}`);
  const reply = await fetch(`${url}/a/7?x=1`);
  expect([await reply.text(), reply.headers.get('id')]).toEqual(['hi', '7']);
  expect((await fetch(`${url}/b`, { method: 'POST', body: 'x' })).status).toBe(404);
  expect(await (await fetch(`${url}/echo`, { method: 'POST', body: 'x' })).text()).toBe('x');
});
