import { once } from 'node:events';
import net from 'node:net';
import { onTestFinished } from 'vitest';

export const from = (uri, ...steps) => ({ from: { uri, steps } });
export const setBody = (simple) => ({ setBody: { simple } });
export const failWhen = (simple) => ({
  filter: {
    simple,
    steps: [
      { throwException: { exceptionType: 'java.lang.IllegalStateException', message: 'no' } },
    ],
  },
});
export const messagesOf = ({ logs }) => logs.map(({ msg, message }) => msg ?? message).join('\n');

/** Sends bytes, closes this side, and gives all that comes back. */
export async function talk(port, ...pieces) {
  const socket = net.connect(port, '127.0.0.1');
  const received = [];
  socket.on('data', (chunk) => received.push(chunk));
  for (const piece of pieces) await new Promise((resolve) => socket.write(piece, resolve));
  await once(socket.end(), 'close');
  return Buffer.concat(received).toString('latin1');
}

/** A server on loopback for the length of a test. Gives its port. */
export async function listen(onConnection, port = 0) {
  const sockets = [];
  const server = net.createServer((socket) => {
    sockets.push(socket.on('error', () => undefined));
    onConnection(socket);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}
