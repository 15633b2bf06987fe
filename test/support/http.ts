import http from 'node:http';
import net from 'node:net';
import { onTestFinished } from 'vitest';

/** A server on loopback that records each request, and answers with `reply(request, response)`. */
export async function startBackend(reply = (_, response) => response.end('ok')) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const bytes = Buffer.concat(await request.toArray());
    const { method, url, headers } = request;
    requests.push({ method, url, headers, bytes, body: bytes.toString() });
    reply(requests.at(-1), response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address();
  return { server, requests, port, url: `http://127.0.0.1:${port}` };
}

/** Status and body as one text: "200 Hello". */
export async function answerOf(url, init) {
  const response = await fetch(url, init);
  return `${response.status} ${await response.text()}`.trimEnd();
}

export const post = (body, type = 'application/json', headers = {}) => ({
  method: 'POST',
  body,
  headers: { 'Content-Type': type, ...headers },
});

/** A bare connection, for requests that no client would send. `received()` is all that came back. */
export function connectRaw(port) {
  const socket = net.connect(port, '127.0.0.1').on('error', () => undefined);
  let text = '';
  socket.on('data', (chunk) => (text += chunk.toString('latin1')));
  onTestFinished(() => void socket.destroy());
  return { socket, received: () => text };
}
