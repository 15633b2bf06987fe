import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, startCli } from '../support/cli.js';
import { answerOf, post } from '../support/http.js';
import { freePort } from '../support/routes.js';

const start = (name, ...flags) =>
  startCli([path.join('routes-examples', name), ...flags], { cwd: ROOT });

test('hello greets by name', async () => {
  const { url } = await start('hello');
  expect(await answerOf(`${url}/hello?name=Ada`)).toBe('200 Hello Ada');
  expect(await answerOf(`${url}/hello`)).toBe('200 Hello World');
});

test('weather words what the API reports', async () => {
  const { url } = await start('weather', `--port=${await freePort()}`);
  expect(await answerOf(`${url}/weather/Lisbon`)).toBe('200 Lisbon: 21.5 °C and clear');
  expect(await answerOf(`${url}/weather/cape%20town`)).toBe('200 Cape Town: 17 °C and windy');
  expect(await answerOf(`${url}/weather/Atlantis`)).toBe('404 No station reports from Atlantis');
});

test('contract-first takes only bookings that fit the contract', async () => {
  const { url } = await start('contract-first');
  const booking = '{"room":"Oak","people":4}';
  expect(await answerOf(`${url}/v1/bookings/latest`)).toBe('204');
  expect(await answerOf(`${url}/v1/bookings`, post(booking))).toBe(`201 ${booking}`);
  expect(await answerOf(`${url}/v1/bookings`, post('{"room":"Oak","people":40}'))).toBe(
    '400 The request body at /people must be <= 12.',
  );
  expect(await answerOf(`${url}/v1/bookings/latest`)).toBe(`200 ${booking}`);
  expect(await answerOf(`${url}/openapi`)).toContain('Room bookings');
});
