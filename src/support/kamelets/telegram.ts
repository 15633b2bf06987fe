import {
  HAND_ON,
  headerFrom,
  type KameletFamily,
  optional,
  passedOn,
  required,
  secret,
  taking,
} from './built-in.js';

const TOKEN = secret(required('authorizationToken'));
const SINK = [TOKEN, optional('chatId')];
const CHAT_HEADERS = ['chat-id', 'ce-chatid'];

export const telegram: KameletFamily = {
  'telegram-source': {
    summary: 'Gives the messages to a bot as JSON, with the chat in the header "chat-id".',
    parameters: [TOKEN],
    from: {
      uri: 'telegram:bots',
      parameters: passedOn([TOKEN]),
      steps: [
        ...CHAT_HEADERS.map((name) => ({ setHeader: { name, header: 'CamelTelegramChatId' } })),
        { marshal: { json: {} } },
        HAND_ON,
      ],
    },
  },
  'telegram-sink': {
    summary: 'Sends each message to the chat in its "chat-id" header, or else to chatId.',
    parameters: SINK,
    from: taking(headerFrom('CamelTelegramChatId', ...CHAT_HEADERS), {
      to: { uri: 'telegram:bots', parameters: passedOn(SINK) },
    }),
  },
};
