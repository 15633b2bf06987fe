import { endsWithin } from '../../core/awaitable.js';
import type { Consumer, Intake } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import type { PlainMap } from '../../core/java/maps.js';
import { failedFile } from '../../support/messaging/failed-file.js';
import { isOutage } from '../../support/messaging/failures.js';
import { consumerExchange } from '../../support/polling/exchanges.js';
import type { ScheduledPollOptions } from '../../support/polling/options.js';
import { scheduledPoll } from '../../support/polling/scheduled-poll.js';
import { asJson, type BotApi } from './api.js';
import { contentOf } from './incoming.js';

const CONFIRM_MS = 2000;

type Update = PlainMap & { readonly update_id: number };

interface Options extends ScheduledPollOptions {
  readonly limit: number;
  readonly timeout: number;
}

/** Undefined if the signal comes first. */
function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      resolve(undefined);
    };
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => {
      signal.removeEventListener('abort', abort);
    });
  });
}

/** Telegram forgets an update once a call names a later offset, so the offset moves only after the route. */
export function updateConsumer(
  options: Options,
  api: BotApi,
  endpoint: EndpointContext,
): Promise<Consumer> {
  const keep = failedFile(endpoint);
  let offset: number | undefined;
  let isConfirmed = true;

  async function route(update: Update, intake: Intake): Promise<void> {
    const exchange = consumerExchange(options);
    const { body, chatId, time } = contentOf(update);
    exchange.body = body;
    if (chatId !== undefined) exchange.headers.set('CamelTelegramChatId', chatId);
    if (time !== undefined) exchange.headers.set('CamelMessageTimestamp', time);
    await intake.dispatch(exchange);
    const { exception, rollbackOnly } = exchange;
    if (exception && isOutage(exception)) throw exception;
    if (exception || rollbackOnly)
      await keep(
        { topic: 'telegram', payload: asJson(update).bytes },
        exception ?? new Error('Rolled back'),
      );
  }

  return scheduledPoll(options, endpoint, {
    subject: 'Telegram',
    async poll(intake, signal) {
      const { limit, timeout } = options;
      const found = await untilAborted(
        api('getUpdates', asJson({ offset, limit, timeout })),
        signal,
      );
      if (found === undefined) return 0;
      isConfirmed = true;
      const updates = found as Update[];
      for (const update of updates) {
        if (signal.aborted) break;
        await route(update, intake);
        offset = update.update_id + 1;
        isConfirmed = false;
      }
      return updates.length;
    },
    async stop() {
      if (isConfirmed) return;
      const confirming = api('getUpdates', asJson({ offset, limit: 1, timeout: 0 }));
      // If this fails, the last updates come again after the next start.
      await endsWithin(
        CONFIRM_MS,
        confirming.catch(() => undefined),
      );
    },
  });
}
