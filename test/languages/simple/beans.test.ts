import { expect, test } from 'vitest';
import { startSteps } from '../../support/routes.js';

const files = {
  'prices.ts':
    "export const prices = { async of(sku) { return sku.length * 10; }, currency: 'EUR' };",
  'shout.ts': "export const shout = async (exchange, input) => input + '!';",
  'isShort.ts': 'export const isShort = (exchange) => exchange.body.length < 4;',
  'byLength.ts': 'export const byLength = (a, b) => a.length - b.length;',
};

test.each([
  ['${bean:prices.of(${body})} ${ref:prices} ~> ${body.currency}', '30 EUR'],
  ['${bean:prices?method=of}++ ~> ${shout()} ${body}', '31! pen'],
  ["${forEach('a,b',${shout()})} ${sum(${bean:prices.of(ab)},1)}", '[a!, b!] 21'],
  ["${${shout()} == 'pen!' && ${function(shout,x)} == 'x!' ? 'yes' : 'no'}", 'yes'],
])('%s waits for its beans', async (simple, expected) => {
  const { ask } = await startSteps([{ setBody: { simple } }], { files });
  expect(await ask('pen')).toBe(expected);
});

test('a bean is a predicate by ref, or a comparator', async () => {
  const steps = [
    {
      filter: { ref: 'isShort', steps: [{ sort: { simple: '${body}', comparator: 'byLength' } }] },
    },
  ];
  const { ask } = await startSteps(steps, { files });
  expect(await ask(['aa', 'b'])).toBe('[b, aa]');
  expect(await ask(['aa', 'b', 'c', 'd'])).toBe('[aa, b, c, d]');
});
