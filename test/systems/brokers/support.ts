import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { startRoutes } from '../../support/routes.js';

export const unique = (prefix = 'camelts') => `${prefix}-${randomUUID().slice(0, 8)}`;

export const from = (uri, ...steps) => ({ from: { uri, steps } });
export const note = (message = '${body}') => ({ log: { message: `got ${message}` } });
export const setBody = (simple) => ({ setBody: { simple } });
export const failOn = (body) => ({
  filter: {
    simple: `\${bodyAs(String)} == '${body}'`,
    steps: [
      { throwException: { exceptionType: 'java.lang.IllegalStateException', message: 'no' } },
    ],
  },
});

/** Starts routes given as objects, and waits until `readers` of them read from their broker. */
export async function start(routes, { readers, files, ...options } = {}) {
  const text = JSON.stringify(routes.length > 0 ? routes : [from('direct:idle', note())]);
  const running = await startRoutes({ 'route.yaml': text, ...files }, options);
  const messages = (pattern) =>
    running.logs.map(({ msg, message }) => msg ?? message).filter((line) => pattern.test(line));
  const expected = readers ?? routes.filter(({ from }) => from && !/^direct/.test(from.uri)).length;
  const seen = () => messages(/ reads from /).length >= expected || messages(/./);
  await expect.poll(seen).toBe(true);
  const got = () => messages(/^got /).map((line) => line.slice(4));
  return { ...running, messages, got, stop: () => running.application.stop(10_000) };
}
