import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runCli, startCli } from '../support/cli.js';
import { freePort } from '../support/routes.js';

const cwd = path.join(ROOT, 'routes-examples/payment');
// It fails the Luhn check, so only its declaration keeps it out of the log.
const CARD = '4111111111111112';

test('the payment example has no warning', async () => {
  expect((await runCli(['validate', '--strict', 'payment.yaml', 'bank.yaml'], { cwd })).code).toBe(
    0,
  );
});

test('the payment example approves, declines and refuses, and logs no card number', async () => {
  const flags = [`--port=${await freePort()}`, '--logging-level=trace', '--trace'];
  const running = await startCli(['payment.yaml', 'bank.yaml', ...flags], { cwd });
  async function post(address, body, headers) {
    const response = await fetch(running.url + address, { method: 'POST', body, headers });
    return `${response.status} ${await response.text()}`;
  }
  const pay = (amount) =>
    post(
      '/accounts/4711/payments',
      `{"amount":${amount},"card":{"number":"${CARD}","holder":"A & B"},"items":[{"code":"tea"}]}`,
    );

  expect(await pay('200.20')).toBe(
    '200 {"result": "approved", "approval": "A0000004711", "amount": 200.20, "fee": 3.003, "lines": [{"sku":"tea"}]}',
  );
  expect(await pay('0')).toMatch(/^400 .*"rule":"min"/);
  const forged =
    '<Payment reference="1"><Amount>1</Amount><Card><Number>1</Number></Card></Payment>';
  expect(await post('/bank/authorise', forged, { 'X-Signature': 'x' })).toMatch(/^401/);
  expect(await pay('900')).toMatch(/^402 {"result": "declined", "amount": 900, "fee": 0,/);

  await running.waitFor(/has declined/);
  expect(running.stdout).toContain('Paying 200.20 EUR with **********');
  expect(running.stdout).not.toMatch(new RegExp(`${CARD}|example-signing-key`));
});
