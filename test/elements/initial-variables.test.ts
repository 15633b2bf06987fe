import { expect, test } from 'vitest';
import { startRoutes } from '../support/routes.js';

const SHOWN = ['global:a', 'global:b.c', 'route:rate', 'group:g:on', 'global:text'];
const STEPS = [
  { setBody: { simple: SHOWN.map((name) => `\${variableAs(${name},String)}`).join('|') } },
  { setVariable: { name: 'global:a', constant: 'changed' } },
];
const ROUTES = {
  'route.yaml': JSON.stringify([{ route: { id: 'r', from: { uri: 'direct:a', steps: STEPS } } }]),
  'text.txt': '08',
};

test('properties set variables at start, and at a reload those that changed', async () => {
  const properties = {
    'camel.variable.a': '007',
    'camel.variable.global.b.c': 'x',
    'camel.variable.route.r.rate': '1.50',
    'camel.variable.route.absent.rate': '2',
    'camel.variable.group.g.on': 'TRUE',
    'camel.variable.text': 'resource:file:text.txt',
  };
  const { ask, reload, logs } = await startRoutes(ROUTES, { properties });
  expect(await ask('direct:a')).toBe('7|x|1.50|true|08');
  expect(logs.map(({ msg }) => msg).join()).toMatch(/no route has the id "absent"/);
  await reload(ROUTES, { ...properties, 'camel.variable.global.b.c': 'y' });
  expect(await ask('direct:a')).toBe('changed|y|1.50|true|08');
});
