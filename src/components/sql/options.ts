import * as z from 'zod';
import { flag } from '../../core/options.js';
import { SCHEDULED_POLL_TUNING, scheduledPollOptions } from '../../support/polling/options.js';
import { outputType } from '../../support/sql/output.js';

export const SQL_OPTIONS = z
  .object({
    query: z.string().min(1).describe('The SQL, or a file of it: classpath:orders.sql.'),
    dataSource: z.string().optional().describe('The DataSource bean; the only one unless set.'),
    outputType,
    outputHeader: z.string().optional().describe('Puts the result in this header, not the body.'),
    separator: z.string().min(1).default(',').describe('Cuts a text body into parameters.'),
    allowNamedParameters: flag(true, 'Reads :#name as a parameter.'),
    usePlaceholder: flag(true, 'Reads the placeholder as a parameter.'),
    placeholder: z.string().min(1).default('#').describe('Stands for ?, which a URI cannot hold.'),
    fetchSize: z.int().min(0).default(0).describe('Rows fetched at a time for a StreamList.'),

    batch: flag(false, 'Runs once for each item of the body, in one transaction.'),
    noop: flag(false, 'Leaves the body as it is.'),
    useMessageBodyForSql: flag(
      false,
      'Runs the body as SQL, with CamelSqlParameters as its values.',
    ),

    useIterator: flag(true, 'Makes a message of each row, not one of all rows.'),
    routeEmptyResultSet: flag(false, 'Without useIterator, routes an empty list too.'),
    maxMessagesPerPoll: z.int().default(0).describe('The most rows to route at a poll; 0 is all.'),
    onConsume: z.string().optional().describe('SQL to run for each row whose route succeeded.'),
    onConsumeFailed: z.string().optional().describe('SQL to run for each row whose route failed.'),
    onConsumeBatchComplete: z.string().optional().describe('SQL to run after the rows of a poll.'),
    expectedUpdateCount: z.int().default(-1).describe('The rows that onConsume must change.'),
    breakBatchOnConsumeFail: flag(false, 'Ends the poll if onConsume fails.'),
    transacted: flag(
      false,
      "Runs a row's route and onConsume in one transaction; a failure ends the poll.",
    ),
    ...scheduledPollOptions,
  })
  .meta({
    tuning: [
      ...SCHEDULED_POLL_TUNING,
      ...['lazyStartProducer', 'alwaysPopulateStatement', 'parametersCount'],
      ...['batchAutoCommitDisabled', 'serviceLocationEnabled'],
    ],
  });

export type SqlOptions = z.output<typeof SQL_OPTIONS>;
