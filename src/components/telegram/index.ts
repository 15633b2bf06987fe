import * as z from 'zod';
import { defineComponent } from '../../core/definitions.js';
import { secret } from '../../core/options.js';
import { SCHEDULED_POLL_TUNING, scheduledPollOptions } from '../../support/polling/options.js';
import { botApi } from './api.js';
import { updateConsumer } from './consumer.js';
import { messageProducer } from './producer.js';

export const telegram = defineComponent({
  name: 'telegram',
  summary: 'Receives and sends the messages of a Telegram bot.',
  example: `- from:
    uri: "telegram:bots?authorizationToken={{bot.token:unset}}"
    steps:
      - setBody: {simple: "Hello, \${body.from.firstName}"}
      - to: "telegram:bots?authorizationToken={{bot.token:unset}}"`,
  path: 'type',
  remote: true,
  options: z
    .object({
      type: z.enum(['bots']).describe('Always bots.'),
      authorizationToken: secret().describe('The token that BotFather gave.'),
      baseUri: z.string().default('https://api.telegram.org').describe('The Bot API server.'),
      chatId: z.string().optional().describe('The chat, where CamelTelegramChatId is not set.'),
      limit: z.int().min(1).max(100).default(100).describe('The most updates at a poll.'),
      timeout: z.int().min(0).default(30).describe('The seconds that a poll waits for one.'),
      proxyHost: z.string().optional().describe('An HTTP proxy to go through.'),
      proxyPort: z.int().min(1).max(65535).optional().describe('Its port.'),
      proxyType: z.enum(['HTTP']).default('HTTP').describe('The only kind of proxy here.'),
      ...scheduledPollOptions,
    })
    .meta({ tuning: [...SCHEDULED_POLL_TUNING, 'lazyStartProducer', 'bufferSize'] }),
  producer: async (options, endpoint) =>
    messageProducer(await botApi(options, endpoint), options.chatId),
  consumer: async (options, endpoint) =>
    updateConsumer(options, await botApi(options, endpoint), endpoint),
});
