import type { Consumer, Intake, Poller } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { toException } from '../../core/java/exceptions.js';
import { printValue } from '../../core/java/print.js';
import { isOutage } from '../../support/messaging/failures.js';
import { markBatch } from '../../support/polling/exchanges.js';
import { pollUntil, RouteFailure, scheduledPoll } from '../../support/polling/scheduled-poll.js';
import { type Database, RowStream } from '../../support/sql/database.js';
import { TransactionScope, unexpectedRollback } from '../../support/sql/scope.js';
import { Retries } from '../file/retries.js';
import type { SqlOptions } from './options.js';
import { rowSource } from './rows.js';

const hasFailed = ({ exception, rollbackOnly }: Exchange): boolean =>
  exception !== undefined || rollbackOnly;

export async function sqlConsumer(
  options: SqlOptions,
  database: Database,
  endpoint: EndpointContext,
): Promise<Consumer> {
  const { transacted, breakBatchOnConsumeFail } = options;
  const source = await rowSource(options, database, endpoint);
  const limit = options.maxMessagesPerPoll > 0 ? options.maxMessagesPerPoll : Infinity;
  // A row that keeps failing is read at every poll, but routed less and less often.
  const retries = new Retries();

  /** Whether the row is dealt with. Throws if it could not be marked. */
  async function route(exchange: Exchange, data: unknown, intake: Intake): Promise<boolean> {
    if (!transacted) {
      await intake.dispatch(exchange);
      const failed = hasFailed(exchange);
      return (await source.mark(exchange, data, failed)) || !failed;
    }
    const scope = (exchange.databaseScope = new TransactionScope({ pool: database.pool }));
    // Before the completions, so that they learn of a commit that fails.
    await intake.dispatch(exchange, async () => {
      if (hasFailed(exchange)) return scope.rollback();
      try {
        await source.mark(exchange, data, false);
        if (!(await scope.commit())) throw unexpectedRollback();
      } finally {
        await scope.rollback();
      }
    });
    await scope.rollback();
    return !hasFailed(exchange);
  }

  async function take(
    data: unknown,
    key: string,
    exchange: Exchange,
    intake: Intake,
  ): Promise<boolean> {
    try {
      const isDone = await route(exchange, data, intake);
      if (isDone) retries.succeeded(key);
      else if (!isOutage(exchange.exception)) retries.failed(key, undefined);
      return isDone;
    } catch (thrown) {
      if (isOutage(thrown)) throw thrown;
      retries.failed(key, undefined);
      const error = toException(thrown);
      const message = `A row could not be marked, so it will be read again: ${error.message}`;
      endpoint.log.write('warn', message, { exchange, at: endpoint.at });
      if (breakBatchOnConsumeFail) throw new RouteFailure();
      return false;
    }
  }

  async function poll(intake: Intake, signal: AbortSignal): Promise<number> {
    retries.prune();
    const found = await source.read();
    const size = found instanceof RowStream ? undefined : Math.min(found.length, limit);
    let [count, failures] = [0, 0];
    for await (const data of found) {
      if (signal.aborted) return count;
      if (count >= limit) break;
      const key = printValue(data);
      if (retries.isPaused(key)) {
        // Rows in a transaction keep their order, so none may pass it.
        if (transacted) return count;
        continue;
      }
      const exchange = source.exchangeOf(data);
      if (size !== undefined) markBatch(exchange, count, size);
      count++;
      if (await take(data, key, exchange, intake)) continue;
      if (transacted) throw new RouteFailure();
      failures++;
    }
    if (count > 0) await source.endBatch();
    if (failures > 0 && failures === count) throw new RouteFailure();
    return count;
  }

  return scheduledPoll(options, endpoint, { subject: database.subject, poll });
}

/** Fetches the first row. Its parameters come from the message that asks. */
export async function sqlPoller(
  options: SqlOptions,
  database: Database,
  endpoint: EndpointContext,
): Promise<Poller> {
  const source = await rowSource(options, database, endpoint);
  const { stopping } = endpoint.application;
  return (timeout, trigger) =>
    pollUntil({ timeout, interval: options.delay }, stopping, async () => {
      const [data] = (await source.read(trigger)) as unknown[];
      if (data === undefined) return undefined;
      const exchange = source.exchangeOf(data);
      exchange.onComplete(async (ended) => {
        await source.mark(ended, data, hasFailed(ended));
        await source.endBatch();
      });
      return exchange;
    });
}
