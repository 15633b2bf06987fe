import * as z from 'zod';
import { duration, expression, flag, predicate, steps } from '../../../core/options.js';
import { strategyOptions } from '../../../support/aggregation/resolve.js';

const retryPolicy = z
  .object({
    maximumRetries: z
      .int()
      .default(0)
      .describe('Fails the message after this many; 0 is no limit.'),
    retryDelay: duration().default(50).describe('The first wait.'),
    maximumRetryDelay: duration().default(1000).describe('The longest wait.'),
    exponentialBackOff: z.boolean().default(true).describe('Doubles the wait each time.'),
    randomBackOff: flag(false, 'Waits a random part of that.'),
  })
  .meta({ camelModel: 'optimisticLockRetryPolicy' });

export const aggregateOptions = z
  .object({
    correlationExpression: expression().describe('Messages with the same value form a group.'),
    ...strategyOptions,
    aggregationRepository: z
      .string()
      .optional()
      .describe('The bean that keeps the groups; by default the state store does.')
      .meta({ formerly: ['aggregationRepositoryRef'] }),
    aggregateController: z
      .string()
      .optional()
      .describe('A DefaultAggregateController, by which routes complete or discard groups.')
      .meta({ formerly: ['aggregateControllerRef'] }),
    completionSize: z.int().optional().describe('Completes a group at this many messages.'),
    completionSizeExpression: expression()
      .optional()
      .describe('Gives that size; where it gives none, completionSize counts.'),
    completionTimeout: duration()
      .optional()
      .describe('Completes a group that has had no message for this long.'),
    completionTimeoutExpression: expression()
      .optional()
      .describe('Gives that time; where it gives none, completionTimeout counts.'),
    completionTimeoutCheckerInterval: duration()
      .min(1)
      .default(1000)
      .describe('How often to look for groups that have timed out.'),
    completionInterval: duration().optional().describe('Completes all groups this often.'),
    completionPredicate: predicate().optional().describe('Completes a group that matches.'),
    eagerCheckCompletion: flag(
      false,
      'The predicate and size see the new message instead of the group.',
    ),
    completionFromBatchConsumer: flag(false, 'Completes the groups at the last message of a poll.'),
    completionOnNewCorrelationGroup: flag(false, 'Completes all groups when a new one starts.'),
    ignoreInvalidCorrelationKeys: flag(
      false,
      'Skips a message without a key, instead of failing it.',
    ),
    closeCorrelationKeyOnCompletion: z
      .int()
      .optional()
      .describe('Fails messages for a group that has completed. Memory keeps this many such keys.'),
    discardOnCompletionTimeout: flag(false, 'Drops a group that times out.'),
    discardOnAggregationFailure: flag(false, 'Drops the group if the strategy fails.'),
    forceCompletionOnStop: z
      .boolean()
      .optional()
      .describe('Completes open groups at shutdown. By default only those in memory are.'),
    completeAllOnStop: flag(false, 'At shutdown, waits for the open groups to time out.'),
    parallelProcessing: flag(false, 'Runs the steps for up to ten completed groups at once.'),
    optimisticLockRetryPolicy: retryPolicy
      .optional()
      .describe('How to try again when another process changed the group first.'),
    steps: steps(),
  })
  .meta({
    tuning: [
      ...['optimisticLocking', 'optimisticLockingSyncRetry', 'executorService'],
      ...['executorServiceRef', 'timeoutCheckerExecutorService'],
    ],
  });

export type AggregateOptions = z.output<typeof aggregateOptions>;
