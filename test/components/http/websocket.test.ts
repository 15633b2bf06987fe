import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { answerOf, connectRaw, startBackend } from '../../support/http.js';
import { startRoutes } from '../../support/routes.js';

async function join(url, options) {
  const socket = new WebSocket(url, options);
  const heard = [];
  socket.on('message', (data, isBinary) => heard.push(isBinary ? data : `${data}`));
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  return { socket, heard };
}

const chat = (word, options = '') => `
- from:
    uri: vertx-websocket:/chat/{room}${options}
    steps:
      - setBody: {simple: "\${header.who} ${word} \${body}"}
      - toD: vertx-websocket:/chat/\${header.room}?sendToAll=true
- from: {uri: "vertx-websocket:/echo", steps: [{to: "vertx-websocket:/echo"}]}
- from: {uri: "platform-http:/plain", steps: []}`;

test('messages go to the sender or to a room, and connections outlive a reload', async () => {
  const { url, reload } = await startRoutes(chat('says'));
  const paths = ['/chat/a?who=Ada', '/chat/a', '/chat/b', '/echo'];
  const [ada, listener, elsewhere, echo] = await Promise.all(paths.map((path) => join(url + path)));
  echo.socket.send(Buffer.from([0, 255]));
  for (const text of ['1', '2', '3']) ada.socket.send(text);
  await expect.poll(() => listener.heard).toEqual(['Ada says 1', 'Ada says 2', 'Ada says 3']);
  await reload(chat('sings', '?allowedOriginPattern=.*'));
  ada.socket.send('4');
  await expect.poll(() => listener.heard.at(-1)).toBe('Ada sings 4');
  await expect.poll(() => echo.heard).toEqual([Buffer.from([0, 255])]);
  expect(elsewhere.heard).toEqual([]);
});

test('foreign origins and oversized messages are refused, and plain HTTP goes on', async () => {
  const properties = { 'camelts.limits.webSocketMessage': '10' };
  const { url, port } = await startRoutes(chat('says', '?allowedOriginPattern=https://shop'), {
    properties,
  });
  await expect(join(`${url}/chat/a`, { origin: 'https://shop.evil' })).rejects.toThrow('403');
  await expect(join(`${url}/nowhere`)).rejects.toThrow('404');
  const { socket } = await join(`${url}/chat/a`, { origin: 'https://shop' });
  socket.send('x'.repeat(11));
  expect((await once(socket, 'close'))[0]).toBe(1009);
  expect(await answerOf(`${url}/echo`)).toBe('426');
  const raw = connectRaw(port);
  raw.socket.write(
    'POST /plain HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: h2c\r\nContent-Length: 2\r\n\r\nhi',
  );
  await expect.poll(raw.received).toMatch(/200 OK.*hi$/s);
});

test('as a client it sends, listens and reconnects', async () => {
  const { server, port } = await startBackend();
  const heard = [];
  let visits = 0;
  new WebSocketServer({ server }).on('connection', (socket, { url, headers }) => {
    socket.on('message', (data) => heard.push(`${url} ${headers['x-key']} ${data}`));
    if (url === '/feed' && ++visits <= 2) socket.send(`tick ${visits}`, () => socket.close());
  });
  await startRoutes(`
- from:
    uri: vertx-websocket:127.0.0.1:${port}/feed?consumeAsClient=true&reconnectInterval=5
    steps: [{to: "vertx-websocket:ws://127.0.0.1:${port}/sink?v=1&handshake.X-Key=k"}]`);
  await expect
    .poll(() => heard, { timeout: 5000 })
    .toEqual(['/sink?v=1 k tick 1', '/sink?v=1 k tick 2']);
});
