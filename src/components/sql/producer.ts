import type { EndpointContext } from '../../core/context.js';
import { isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { illegalArgument } from '../../core/java/exceptions.js';
import { isMap } from '../../core/java/maps.js';
import type { Processor } from '../../core/processor.js';
import { type Query, untrustedQuery } from '../../support/sql/binding.js';
import { type Database, RowStream } from '../../support/sql/database.js';
import { isPureQuery, type Result, type Statement } from '../../support/sql/driver.js';
import { asSpringFailure } from '../../support/sql/failures.js';
import { onlyRow, PAGE_SIZE, rowsOf, wantedKeys } from '../../support/sql/output.js';
import { parseQuery } from '../../support/sql/query.js';
import type { SqlOptions } from './options.js';
import { compileQuery } from './queries.js';

/** A statement for each item of the data. */
async function bindEach(query: Query, exchange: Exchange, data: unknown): Promise<Statement[]> {
  const isObject = typeof data === 'object' && data !== null && !isMap(data) && !isBinary(data);
  const isMany = isObject && (Symbol.iterator in data || Symbol.asyncIterator in data);
  const items = isMany ? (data as AsyncIterable<unknown>) : data === null ? [] : [data];
  // An expression sees the item as the body.
  const view = query.hasExpressions ? exchange.copy() : exchange;
  const statements: Statement[] = [];
  for await (const item of items) {
    if (view !== exchange) view.body = item;
    statements.push(await query.bind(view, item));
  }
  return statements;
}

export async function sqlProducer(
  options: SqlOptions,
  database: Database,
  endpoint: EndpointContext,
): Promise<Processor> {
  const { outputType, outputHeader, useMessageBodyForSql, noop, batch } = options;
  const written = useMessageBodyForSql
    ? undefined
    : await compileQuery('query', options, database, endpoint);

  function queryOf(exchange: Exchange): Query {
    const text = toText(
      written ? (exchange.headers.getByKey('camelsqlquery') ?? null) : exchange.body,
      exchange,
    );
    if (text === null && written) return written;
    if (!text?.trim()) throw illegalArgument('The message holds no SQL.');
    const syntax = {
      dialect: database.dialect,
      placeholder: undefined,
      named: options.allowNamedParameters,
    };
    return untrustedQuery(parseQuery(text, syntax), options.separator);
  }

  function put(exchange: Exchange, value: unknown): void {
    if (outputHeader !== undefined) exchange.headers.set(outputHeader, value);
    else if (!noop) exchange.body = value;
  }

  function report(exchange: Exchange, result: Result, areKeys: boolean): void {
    const { headers } = exchange;
    if (areKeys) {
      headers.set('CamelSqlGeneratedKeysRowCount', result.rows.length);
      headers.set('CamelSqlGeneratedKeyRows', rowsOf(result));
    }
    if (areKeys || !result.columns) {
      headers.set('CamelSqlUpdateCount', result.count);
      return;
    }
    put(exchange, outputType === 'SelectOne' ? onlyRow(result) : rowsOf(result));
    headers.set('CamelSqlRowCount', result.rows.length);
  }

  async function send(exchange: Exchange): Promise<void> {
    const { headers } = exchange;
    if ((headers.getByKey('camelsqldatasource') ?? null) !== null)
      throw illegalArgument(
        'CamelSqlDataSource is not supported. Use toD, and compute dataSource.',
      );
    const query = queryOf(exchange);
    const data = useMessageBodyForSql ? (headers.get('CamelSqlParameters') ?? null) : exchange.body;
    const keys = wantedKeys(exchange, 'CamelSqlRetrieveGeneratedKeys', 'CamelSqlGeneratedColumns');
    if (batch) {
      const statements = await bindEach(query, exchange, data);
      report(exchange, await database.runBatch(exchange, statements, keys), keys !== undefined);
      return;
    }
    const statement = await query.bind(exchange, data);
    if (keys && !isPureQuery(statement)) {
      report(exchange, await database.runForKeys(exchange, statement, keys), true);
      return;
    }
    const result = await (outputType === 'StreamList'
      ? database.stream(exchange, statement, options.fetchSize || PAGE_SIZE)
      : database.run(exchange, statement));
    if (result instanceof RowStream) {
      exchange.onComplete(() => result.close());
      put(exchange, result);
    } else report(exchange, result, false);
  }

  return (exchange) => send(exchange).catch(rethrow);
}

function rethrow(error: unknown): never {
  throw asSpringFailure(error);
}
