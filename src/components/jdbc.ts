import * as z from 'zod';
import { toText } from '../core/convert.js';
import { defineComponent } from '../core/definitions.js';
import type { Exchange } from '../core/exchange.js';
import { JavaException } from '../core/java/exceptions.js';
import { mapGet } from '../core/java/maps.js';
import { untrustedQuery } from '../support/sql/binding.js';
import { databaseOf } from '../support/sql/data-source.js';
import { RowStream } from '../support/sql/database.js';
import { isPureQuery, plain, type Result, type Statement } from '../support/sql/driver.js';
import { onlyRow, outputType, PAGE_SIZE, rowsOf, wantedKeys } from '../support/sql/output.js';
import { parseQuery } from '../support/sql/query.js';

async function firstRows(stream: RowStream, count: number): Promise<Result> {
  const { columns } = stream;
  const rows: unknown[][] = [];
  for await (const row of stream)
    if (rows.push(columns.map((name) => mapGet(row, name))) >= count) break;
  return { columns, rows, count: 0 };
}

export const jdbc = defineComponent({
  name: 'jdbc',
  summary: 'Runs the body as SQL.',
  example: `- beans:
    - name: db
      type: org.sqlite.SQLiteDataSource
      properties: {url: "jdbc:sqlite:shop.db"}
- from:
    uri: direct:find
    steps:
      - setBody: {constant: "select * from orders where id = :?id"}
      - to: "jdbc:db?useHeadersAsParameters=true"`,
  path: 'dataSourceName',
  remote: true,
  options: z
    .object({
      dataSourceName: z.string().describe('The DataSource bean; "default" for the only one.'),
      dataSource: z.string().optional().describe('A bean to use whatever the name.'),
      useHeadersAsParameters: z
        .boolean()
        .default(false)
        .describe('Binds :?name from CamelJdbcParameters or the headers.'),
      allowNamedParameters: z.boolean().default(true).describe('Reads :?name as a parameter.'),
      outputType,
      readSize: z
        .int()
        .min(0)
        .default(0)
        .meta({
          description: 'The most rows in a list; 0 is all.',
          aliases: ['statement.maxRows'],
        }),
      'statement.fetchSize': z
        .int()
        .min(0)
        .default(0)
        .describe('Rows fetched at a time for a StreamList.'),
    })
    .meta({ tuning: ['lazyStartProducer', 'resetAutoCommit', 'transacted', 'useGetBytesForBlob'] }),

  async producer(options, endpoint) {
    const { readSize, outputType: output } = options;
    const database = await databaseOf(options.dataSource ?? options.dataSourceName, endpoint, {});
    const syntax = {
      dialect: database.dialect,
      placeholder: undefined,
      named: options.allowNamedParameters,
    };

    async function statementOf(exchange: Exchange): Promise<Statement> {
      const text = toText(exchange.body, exchange);
      if (!text?.trim())
        throw new JavaException('java.lang.IllegalArgumentException', 'The body holds no SQL.');
      if (!options.useHeadersAsParameters) return plain(text);
      const given = exchange.headers.get('CamelJdbcParameters') ?? null;
      return untrustedQuery(parseQuery(text, syntax), ',').bind(exchange, given);
    }

    async function run(exchange: Exchange, statement: Statement): Promise<Result | RowStream> {
      const isCut = output === 'SelectList' && readSize > 0;
      if (output !== 'StreamList' && !isCut) return database.run(exchange, statement);
      const pageSize = isCut ? readSize : options['statement.fetchSize'] || PAGE_SIZE;
      const result = await database.stream(exchange, statement, pageSize);
      return isCut && result instanceof RowStream ? firstRows(result, readSize) : result;
    }

    return async (exchange) => {
      const { headers } = exchange;
      const statement = await statementOf(exchange);
      const keys = wantedKeys(exchange, 'CamelRetrieveGeneratedKeys', 'CamelGeneratedColumns');
      if (keys && !isPureQuery(statement)) {
        const made = await database.runForKeys(exchange, statement, keys);
        headers.set('CamelJdbcUpdateCount', made.count);
        headers.set('CamelGeneratedKeysRowCount', made.rows.length);
        if (made.rows.length > 0) headers.set('CamelGeneratedKeysRows', rowsOf(made));
        return;
      }
      const result = await run(exchange, statement);
      if (result.columns) headers.set('CamelJdbcColumnNames', new Set(result.columns));
      if (result instanceof RowStream) {
        exchange.onComplete(() => result.close());
        exchange.body = result;
      } else if (!result.columns) headers.set('CamelJdbcUpdateCount', result.count);
      else if (output === 'SelectOne') exchange.body = onlyRow(result);
      else {
        headers.set('CamelJdbcRowCount', result.rows.length);
        exchange.body = rowsOf(result);
      }
    };
  },
});
