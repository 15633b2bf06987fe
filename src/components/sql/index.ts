import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { databaseOf } from '../../support/sql/data-source.js';
import type { Database } from '../../support/sql/database.js';
import { sqlConsumer, sqlPoller } from './consumer.js';
import { SQL_OPTIONS, type SqlOptions } from './options.js';
import { sqlProducer } from './producer.js';

const databaseFor = (options: SqlOptions, endpoint: EndpointContext): Promise<Database> =>
  databaseOf(options.dataSource, endpoint, { option: 'dataSource' });

export const sql = defineComponent({
  name: 'sql',
  summary: 'Runs SQL with values from the message, or polls a table for rows.',
  example: `- beans:
    - name: db
      type: org.sqlite.SQLiteDataSource
      properties: {url: "jdbc:sqlite:shop.db"}
- from:
    uri: "sql:select id, item from orders where sent = 0"
    parameters:
      onConsume: "update orders set sent = 1 where id = :#id"
    steps:
      - to: "sql:insert into parcels (item) values (:#item)"`,
  path: 'query',
  remote: true,
  options: SQL_OPTIONS,
  producer: async (options, endpoint) =>
    sqlProducer(options, await databaseFor(options, endpoint), endpoint),
  consumer: async (options, endpoint) =>
    sqlConsumer(options, await databaseFor(options, endpoint), endpoint),
  poller: async (options, endpoint) =>
    sqlPoller(options, await databaseFor(options, endpoint), endpoint),
});
