import { once } from 'node:events';
import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { MB, route, serve } from './support.js';

function connect({ url }, text) {
  const socket = net.connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.write(text);
  return socket;
}

test('clients that stop sending or reading are cut off', async () => {
  const server = await serve([route('platform-http:/echo', { removeHeader: 'none' })], {
    args: ['requestHeaderTime', 'stalledReplyTime'].map(
      (name) => `--property=camelts.limits.${name}=1s`,
    ),
  });
  const silent = connect(server, 'GET /ok HTTP/1.1\r\nHost: a\r\n');
  const deaf = connect(
    server,
    `POST /echo HTTP/1.1\r\nHost: a\r\nContent-Length: ${32 * MB}\r\n\r\n`,
  );
  deaf.write(Buffer.alloc(32 * MB));
  expect(String(await once(silent, 'data'))).toMatch(/^HTTP\/1.1 408/);
  await server.waitFor(/Refused a request.*requestHeaderTime/);
  await server.waitFor(/stalledReplyTime/);
  await server.expectHealthy();
});
