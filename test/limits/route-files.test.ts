import { expect, test } from 'vitest';
import { validateRoutes } from '../support/routes.js';
import { fill, MB } from './support.js';

const FEW_TOKENS = { 'camelts.limits.yamlTokens': '1000' };

test.for([
  ['size', 'route.yaml', fill('#', 16 * MB + 1), /routeFileSize/],
  ['YAML brackets', 'route.yaml', fill('[', 15 * MB), /nested more than 200/],
  ['YAML dashes', 'route.yaml', fill('- ', 15 * MB), /nested more than 200/],
  ['YAML tokens', 'route.yaml', fill('- a\n', MB), /yamlTokens/, FEW_TOKENS],
  ['XML nesting', 'route.xml', fill('<route>', MB), /nested more than 200/],
  ['XML elements', 'route.xml', `<routes>${fill('<a/>', 15 * MB)}</routes>`, /routeFileElements/],
])(
  'a route file past the limit of %s gets one diagnostic',
  async ([, name, text, message, properties]) => {
    expect(await validateRoutes({ [name]: text }, { properties })).toMatchObject([
      { code: 'limit', message: expect.stringMatching(message) },
    ]);
  },
);

test.for([
  ['route.yaml', `[${'1,'.repeat(5000)}]`],
  ['route.xml', `<routes>${'<a/>'.repeat(5000)}</routes>`],
])('a flood of faults in %s is cut short', async ([name, text]) => {
  const diagnostics = await validateRoutes({ [name]: text });
  expect(diagnostics).toHaveLength(1001);
  expect(diagnostics.at(-1)).toMatchObject({ code: 'limit', severity: 'error' });
});
