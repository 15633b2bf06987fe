import { isPlainMap, mapOf, type PlainMap } from '../../core/java/maps.js';

const camelCase = (name: string): string =>
  name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** The API's fields under the names of Camel's model, in which a chat's id is text and dates are dates. */
function asModel(value: unknown, name: string): unknown {
  if (Array.isArray(value)) return value.map((item) => asModel(item, ''));
  if (typeof value === 'number' && /(^|_)date$/.test(name)) return new Date(value * 1000);
  if (!isPlainMap(value)) return value;
  const model = mapOf(
    Object.entries(value).map(([key, item]) => [camelCase(key), asModel(item, key)] as const),
  );
  if (name === 'chat') model.id = String(model.id);
  return model;
}

const ALWAYS_READABLE = {
  text: null,
  caption: null,
  from: null,
  photo: null,
  document: null,
  audio: null,
  video: null,
  location: null,
  sticker: null,
  entities: null,
  data: null,
};

/** A message or query: its text when printed, its fields as in `${body.from.firstName}`, and the API's own form as JSON. */
export class Incoming {
  readonly #raw: PlainMap;

  constructor(
    raw: PlainMap,
    readonly javaClassName: string,
  ) {
    this.#raw = raw;
    for (const [name, value] of Object.entries({
      ...ALWAYS_READABLE,
      ...(asModel(raw, '') as PlainMap),
    }))
      if (!(name in this)) Object.assign(this, { [name]: value });
  }

  toString(): string {
    const { text, data, query, caption } = this.#raw;
    return [text, data, query, caption].find((one) => typeof one === 'string') ?? '';
  }

  toJSON(): PlainMap {
    return this.#raw;
  }
}

export const MODEL = 'org.apache.camel.component.telegram.model';

const KINDS = {
  message: 'IncomingMessage',
  channel_post: 'IncomingMessage',
  callback_query: 'IncomingCallbackQuery',
  inline_query: 'IncomingInlineQuery',
};

export interface Content {
  readonly body: Incoming;
  readonly chatId: string | undefined;
  readonly time: number | undefined;
}

/** An update of any other kind, such as an edit, is its own body. */
export function contentOf(update: PlainMap): Content {
  const [field, className] = Object.entries(KINDS).find(([name]) => isPlainMap(update[name])) ?? [];
  const raw = field === undefined ? update : (update[field] as PlainMap);
  const { chat, date } = (isPlainMap(raw.message) ? raw.message : raw) as {
    chat?: { id: number };
    date?: number;
  };
  return {
    body: new Incoming(raw, `${MODEL}.${className ?? 'Update'}`),
    chatId: chat && String(chat.id),
    time: date === undefined ? undefined : date * 1000,
  };
}
