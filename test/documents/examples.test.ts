import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, startCli } from '../support/cli.js';

const start = (name, file) => startCli([file], { cwd: path.join(ROOT, 'routes-examples', name) });

test('xsd-validation answers 400 with the reason', async () => {
  const { url } = await start('xsd-validation', 'orders.camel.yaml');
  const order = async (quantity) => {
    const body = `<order id="7"><item>tea</item><quantity>${quantity}</quantity></order>`;
    const reply = await fetch(`${url}/orders`, { method: 'POST', body });
    return `${reply.status} ${await reply.text()}`;
  };
  expect(await order(2)).toBe('200 Accepted order 7');
  expect(await order(0)).toMatch(/^400 .*line 1, \/order\/quantity: .*xs:positiveInteger/);
});

test('five-languages gives the same value five times', async () => {
  const { url } = await start('five-languages', 'city.camel.yaml');
  const lines = (await (await fetch(`${url}/city`)).text()).trim().split('\n');
  const languages = ['constant', 'simple', 'xpath', 'jsonpath', 'groovy'];
  expect(lines).toEqual(languages.map((name) => `${name}: Lisbon`));
});
