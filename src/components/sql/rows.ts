import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { consumerExchange } from '../../support/polling/exchanges.js';
import type { Query } from '../../support/sql/binding.js';
import { type Database, RowStream } from '../../support/sql/database.js';
import { asSpringFailure, SqlException } from '../../support/sql/failures.js';
import { onlyRow, PAGE_SIZE, rowsOf } from '../../support/sql/output.js';
import type { SqlOptions } from './options.js';
import { compileQuery } from './queries.js';

/** What the consumer and the poller share: reading rows, and marking them afterwards. */
export interface RowSource {
  /** The bodies of the messages that there are now. The caller closes a stream. */
  read(trigger?: Exchange): Promise<unknown[] | RowStream>;
  exchangeOf(data: unknown): Exchange;
  /** Runs onConsume or onConsumeFailed. False if there is none to run. */
  mark(exchange: Exchange, data: unknown, failed: boolean): Promise<boolean>;
  endBatch(): Promise<void>;
}

export async function rowSource(
  options: SqlOptions,
  database: Database,
  endpoint: EndpointContext,
): Promise<RowSource> {
  const { outputType, outputHeader, useIterator, expectedUpdateCount } = options;
  const query = await compileQuery('query', options, database, endpoint);
  const marks: (Query | undefined)[] = [];
  for (const name of ['onConsume', 'onConsumeFailed', 'onConsumeBatchComplete'] as const)
    marks.push(options[name] ? await compileQuery(name, options, database, endpoint) : undefined);
  const [onConsume, onFailed, onBatchComplete] = marks;

  return {
    async read(trigger) {
      const asker = trigger ?? consumerExchange(options);
      const statement = await query.bind(asker, asker.body);
      const result = await (outputType === 'StreamList' && useIterator && !trigger
        ? database.stream(trigger, statement, options.fetchSize || PAGE_SIZE)
        : database.run(trigger, statement));
      if (result instanceof RowStream) return result;
      if (outputType === 'SelectOne') return [onlyRow(result)].filter((data) => data !== null);
      const rows = rowsOf(result);
      if (useIterator) return rows;
      return rows.length > 0 || options.routeEmptyResultSet ? [rows] : [];
    },

    exchangeOf(data) {
      const exchange = consumerExchange(options);
      if (outputHeader === undefined) exchange.body = data;
      else exchange.headers.set(outputHeader, data);
      return exchange;
    },

    async mark(exchange, data, failed) {
      const marking = failed ? onFailed : onConsume;
      if (!marking) return false;
      try {
        const { count } = await database.run(exchange, await marking.bind(exchange, data));
        if (expectedUpdateCount < 0 || count === expectedUpdateCount) return true;
        const message = `Expected update count ${expectedUpdateCount} but was ${count}`;
        throw new SqlException('java.sql.SQLException', message);
      } catch (error) {
        throw asSpringFailure(error);
      }
    },

    async endBatch() {
      if (onBatchComplete)
        await database.run(undefined, await onBatchComplete.bind(consumerExchange(options), null));
    },
  };
}
