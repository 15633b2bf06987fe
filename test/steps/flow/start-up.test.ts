import * as z from 'zod';
import { describe, expect, it } from 'vitest';
import { defineComponent } from '../../../src/core/definitions.js';
import { startRoutes } from '../../support/routes.js';

async function lifeOf(routes, properties = {}) {
  const events = [];
  const noting = defineComponent({
    name: 'noting',
    summary: 'Notes its start and stop.',
    path: 'name',
    options: z.object({ name: z.string() }),
    consumer: ({ name }) => ({
      start: () => void events.push(`+${name}`),
      stop: () => void events.push(`-${name}`),
    }),
  });
  const written = Object.entries(routes).map(([id, options]) => ({
    route: { id, ...options, from: { uri: `noting:${id}`, steps: [] } },
  }));
  const plugins = [{ components: { noting: () => noting } }];
  const { application } = await startRoutes(JSON.stringify(written), { plugins, properties });
  await application.stop();
  return events.join(' ');
}

describe('which routes start, and when', () => {
  it('starts by startupOrder, those without one next, and stops in reverse', async () => {
    const routes = { a: {}, b: { startupOrder: 2000 }, c: { startupOrder: 1 } };
    expect(await lifeOf(routes)).toBe('+c +a +b -b -a -c');
  });

  it('starts none if camel.main.autoStartup is false', async () => {
    expect(await lifeOf({ a: {} }, { 'camel.main.autoStartup': 'false' })).toBe('');
  });

  it('leaves out a route without autoStartup, or whose precondition is false', async () => {
    const routes = {
      a: { autoStartup: '{{on}}' },
      b: { precondition: "'{{mode}}' == 'test'" },
      c: { precondition: "'{{mode}}' == 'live'" },
    };
    expect(await lifeOf(routes, { on: 'false', mode: 'live' })).toBe('+c -c');
  });
});
