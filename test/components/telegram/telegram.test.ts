import { once } from 'node:events';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { readFolder, startRoutes } from '../../support/routes.js';

const TOKEN = '4242:quartz-meadow';
const URI = `telegram:bots?authorizationToken=${TOKEN}`;
const from = (uri, ...steps) => ({ from: { uri, steps } });

const update = (id, text) => ({
  update_id: id,
  message: {
    message_id: id,
    date: 1700000000,
    text,
    chat: { id: -77 },
    from: { first_name: 'Ada' },
  },
});

/** A stand-in for the Bot API, which forgets an update once a later offset is asked for. */
async function startBot(routes, updates = []) {
  const bot = { updates, sent: [], refusals: [] };
  const server = http.createServer(async (request, response) => {
    const answer = (status, body) => response.writeHead(status).end(JSON.stringify(body));
    const content = new Response(await buffer(request), { headers: request.headers });
    const isJson = request.headers['content-type'] === 'application/json';
    const fields = isJson ? await content.json() : Object.fromEntries(await content.formData());
    const method = request.url.replace(`/bot${TOKEN}/`, '');
    if (method === 'getUpdates') {
      bot.updates = bot.updates.filter((one) => one.update_id >= (fields.offset ?? 0));
      return answer(200, { ok: true, result: bot.updates });
    }
    const [status, more] = bot.refusals.shift() ?? [];
    if (status) return answer(status, { ok: false, description: `not ${request.url}`, ...more });
    bot.sent.push({ method, ...fields });
    return answer(200, { ok: true, result: { message_id: 900, text: fields.text } });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const properties = {
    'camel.component.telegram.base-uri': `http://127.0.0.1:${server.address().port}`,
    'camel.component.telegram.initial-delay': '0',
    'camel.component.telegram.delay': '10',
  };
  return { bot, ...(await startRoutes(JSON.stringify(routes), { properties })) };
}

it('answers in the chat of the message, and then confirms it', async () => {
  const reply = { setBody: { simple: '${body.from.firstName} said ${body} in ${body.chat.id}' } };
  const { bot } = await startBot([from(URI, reply, { to: URI })], [update(1, 'hé')]);
  await expect.poll(() => bot.updates).toEqual([]);
  expect(bot.sent).toEqual([{ method: 'sendMessage', chat_id: '-77', text: 'Ada said hé in -77' }]);
});

it('keeps an update through an outage, and files one that fails by itself', async () => {
  const { bot, folder } = await startBot([from(URI, { to: URI })]);
  bot.refusals.push([400], [502]);
  bot.updates.push(update(1, 'refused'), update(2, 'late'));
  await expect.poll(() => bot.updates).toEqual([]);
  expect(bot.sent.map(({ text }) => text)).toEqual(['late']);
  const kept = Object.entries(readFolder(folder)).filter(([name]) => name.endsWith('.jsonl'));
  expect(kept).toEqual([[expect.any(String), expect.stringContaining('refused')]]);
});

it('sends media as a form, and waits when it is told to', async () => {
  const { bot, ask } = await startBot([
    from(
      'direct:a',
      { to: `${URI}&chatId=5` },
      { setBody: { simple: '${body.message.messageId}' } },
    ),
  ]);
  bot.refusals.push([429, { parameters: { retry_after: 0 } }]);
  const headers = {
    CamelTelegramMediaType: 'PHOTO_PNG',
    CamelTelegramMediaTitleCaption: 'A view',
    CamelTelegramParseMode: 'MARKDOWN',
  };
  expect(await ask('direct:a', Buffer.from([137, 0, 13]), headers)).toBe('900');
  expect(bot.sent).toMatchObject([
    { method: 'sendPhoto', chat_id: '5', caption: 'A view', parse_mode: 'Markdown' },
  ]);
  expect([...new Uint8Array(await bot.sent[0].photo.arrayBuffer())]).toEqual([137, 0, 13]);
});

it('says why a send failed, without the token', async () => {
  const { bot, ask, logs } = await startBot([from('direct:a', { to: URI })]);
  await expect(ask('direct:a', 'hi')).rejects.toThrow('Chat id is not set');
  bot.refusals.push([403]);
  await expect(ask('direct:a', 'hi', { CamelTelegramChatId: 5 })).rejects.toThrow(
    '403: not /bot***/sendMessage',
  );
  expect(JSON.stringify(logs)).not.toContain('quartz-meadow');
});

it('has a source and a sink Kamelet', async () => {
  const kamelet = (role) => `kamelet:telegram-${role}?authorizationToken=${TOKEN}`;
  const { bot } = await startBot(
    [from(kamelet('source'), { to: kamelet('sink') })],
    [update(3, 'x')],
  );
  await expect.poll(() => bot.sent).toHaveLength(1);
  expect(JSON.parse(bot.sent[0].text)).toEqual(update(3, 'x').message);
});
