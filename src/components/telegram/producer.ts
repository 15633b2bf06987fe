import { randomUUID } from 'node:crypto';
import { isBinary, toBytes, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { illegalArgument, JavaException } from '../../core/java/exceptions.js';
import { writeJson } from '../../core/java/json.js';
import type { Processor } from '../../core/processor.js';
import { asJson, type BotApi, type Payload } from './api.js';
import { Incoming, MODEL } from './incoming.js';

type Fields = Readonly<Record<string, string | undefined>>;

const MEDIA = new Map([
  ['PHOTO_JPG', { method: 'sendPhoto', field: 'photo', file: 'photo.jpg' }],
  ['PHOTO_PNG', { method: 'sendPhoto', field: 'photo', file: 'photo.png' }],
  ['AUDIO', { method: 'sendAudio', field: 'audio', file: 'audio.mp3' }],
  ['VIDEO', { method: 'sendVideo', field: 'video', file: 'video.mp4' }],
  ['DOCUMENT', { method: 'sendDocument', field: 'document', file: 'file' }],
]);

const PARSE_MODES: Fields = { MARKDOWN: 'Markdown', MARKDOWNV2: 'MarkdownV2' };

function asForm(fields: Fields, field: string, fileName: string, content: Buffer): Payload {
  const boundary = randomUUID();
  const head = (disposition: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`;
  const texts = Object.entries(fields).map(([name, value]) =>
    value === undefined ? '' : `${head(`name="${name}"`)}${value}\r\n`,
  );
  const start =
    texts.join('') + head(`name="${field}"; filename="${fileName.replace(/["\\\r\n]/g, '_')}"`);
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    bytes: Buffer.concat([Buffer.from(start), content, Buffer.from(`\r\n--${boundary}--\r\n`)]),
  };
}

function requestOf(exchange: Exchange, usualChat: string | undefined): [method: string, Payload] {
  const { headers, body } = exchange;
  const header = (name: string): string | undefined =>
    toText(headers.get(name) ?? null, exchange) || undefined;
  const chat = header('CamelTelegramChatId') ?? usualChat;
  if (chat === undefined)
    throw new JavaException(
      'java.lang.IllegalStateException',
      'Chat id is not set in message headers or route configuration',
    );
  const markup = headers.get('CamelTelegramMediaMarkup') ?? undefined;
  const mode = header('CamelTelegramParseMode');
  const fields = {
    chat_id: chat,
    parse_mode: mode && (PARSE_MODES[mode.toUpperCase()] ?? mode),
    reply_markup: markup === undefined || typeof markup === 'string' ? markup : writeJson(markup),
  };
  const type = header('CamelTelegramMediaType')?.toUpperCase() ?? 'TEXT';
  if (type === 'TEXT') return ['sendMessage', asJson({ ...fields, text: toText(body, exchange) })];
  const media = MEDIA.get(type);
  if (!media)
    throw illegalArgument(
      `CamelTelegramMediaType is none of TEXT, ${[...MEDIA.keys()].join(', ')}.`,
    );
  if (!isBinary(body) && type !== 'DOCUMENT')
    throw illegalArgument(`To send ${type}, the body must be its bytes.`);
  const title = header('CamelTelegramMediaTitleCaption');
  const named = { ...fields, [type === 'AUDIO' ? 'title' : 'caption']: title };
  const fileName =
    (type === 'DOCUMENT' ? (header('CamelFileNameOnly') ?? title) : undefined) ?? media.file;
  return [media.method, asForm(named, media.field, fileName, toBytes(body, exchange) as Buffer)];
}

/** The body becomes Telegram's answer. A message with no body sends nothing. */
export function messageProducer(api: BotApi, chatId: string | undefined): Processor {
  return async (exchange) => {
    if (exchange.body === null) return;
    const result = await api(...requestOf(exchange, chatId));
    exchange.body = new MessageResult(
      new Incoming(Object(result) as Record<string, unknown>, `${MODEL}.IncomingMessage`),
    );
  };
}

class MessageResult {
  readonly javaClassName = `${MODEL}.MessageResult`;
  readonly ok = true;

  constructor(readonly message: Incoming) {}

  toString(): string {
    return this.message.toString();
  }

  toJSON(): object {
    return { ok: true, result: this.message };
  }
}
