import * as z from 'zod';
import { defineElement } from '../../core/definitions.js';
import { endpoint } from '../../core/options.js';
import { camelLevel } from '../../support/logging/levels.js';
import { REDELIVERY_POLICY } from './redelivery-policy.js';

/** What error handlers and `onException` have in common. */
export const RECOVERY_OPTIONS = {
  redeliveryPolicy: REDELIVERY_POLICY.optional().describe(
    'Retries, their waits and their logging.',
  ),
  redeliveryPolicyRef: z.string().optional().describe('The same, as a RedeliveryPolicy bean.'),
  useOriginalMessage: z
    .boolean()
    .default(false)
    .describe('Hands on the body and headers that the message came in with.'),
  useOriginalBody: z.boolean().default(false).describe('The same for the body alone.'),
  onRedeliveryRef: z.string().optional().describe('A processor bean to run before each retry.'),
  onExceptionOccurredRef: z
    .string()
    .optional()
    .describe('A processor bean to run after each failed attempt.'),
};

const id = z.string().optional().describe('The name by which routes can refer to it.');
const tuning = ['executorServiceRef'];

export const DEFAULT_HANDLER = z
  .object({
    id,
    ...RECOVERY_OPTIONS,
    onPrepareFailureRef: z
      .string()
      .optional()
      .describe('A processor bean to run once the retries are used up.'),
    retryWhileRef: z.string().optional().describe('A bean that decides whether to retry.'),
    level: camelLevel().optional().describe('The level at which a final failure is logged.'),
    logName: z.string().optional().describe('The name of its logger.'),
  })
  .meta({ camelModel: 'defaultErrorHandler', tuning });

export const DEAD_LETTER_CHANNEL = DEFAULT_HANDLER.extend({
  deadLetterUri: endpoint().describe('Where messages go that have failed for good.'),
  deadLetterHandleNewException: z
    .boolean()
    .default(true)
    .describe('If that endpoint fails too: true only logs it, false fails the message.'),
}).meta({ camelModel: 'deadLetterChannel', shorthand: 'deadLetterUri', tuning });

export const errorHandler = defineElement({
  name: 'errorHandler',
  summary: 'Says what becomes of a failure that no onException takes.',
  example: `- errorHandler:
    deadLetterChannel:
      deadLetterUri: log:dead
      redeliveryPolicy: {maximumRedeliveries: 3, redeliveryDelay: 2s}`,
  options: z.object({
    id,
    deadLetterChannel: DEAD_LETTER_CHANNEL.optional().describe(
      'Retries, then sends the message to an endpoint and ends it without a failure.',
    ),
    defaultErrorHandler: DEFAULT_HANDLER.optional().describe('Retries, then fails the message.'),
    noErrorHandler: z
      .object({ id })
      .optional()
      .describe("Leaves failures to the calling route's handler."),
    refErrorHandler: z
      .object({ ref: z.string().describe('The id of an error handler, or the name of a bean.') })
      .meta({ shorthand: 'ref' })
      .optional()
      .describe('Uses a handler that is declared elsewhere.'),
  }),
});

export type ErrorHandlerOptions = z.output<typeof errorHandler.options>;

export type HandlerOptions = z.output<typeof DEFAULT_HANDLER> &
  Partial<z.output<typeof DEAD_LETTER_CHANNEL>>;

/** The value of an error handler bean. */
export class ErrorHandlerBean {
  constructor(readonly options: ErrorHandlerOptions) {}
}
