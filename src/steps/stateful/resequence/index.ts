import * as z from 'zod';
import type { Bean } from '../../../core/context.js';
import { type Converter, converterTo } from '../../../core/convert.js';
import { defineStep } from '../../../core/definitions.js';
import type { Exchange } from '../../../core/exchange.js';
import { duration, expression, steps } from '../../../core/options.js';
import { LoadError } from '../../../core/problems.js';
import { withValue } from '../../../core/processor.js';
import { stateStoreOf } from '../../../state/index.js';
import { noteUnshared } from '../../../state/unshared.js';
import { WaitingMemory } from '../../../support/waiting/memory.js';
import { stateName } from '../state-name.js';
import { stepwise } from '../stepwise.js';
import { BatchOrder } from './batch.js';
import type { Exits, Order } from './order.js';
import { type Plan, Resequencer } from './resequencer.js';
import { BY_NUMBER, type Sequence, StreamOrder } from './stream.js';

const ignoreInvalidExchanges = z
  .boolean()
  .default(false)
  .describe('Skips a message that cannot be ordered, instead of failing it.');

const batchConfig = z
  .object({
    batchSize: z.int().min(1).default(100).describe('Sorts and sends at this many messages.'),
    batchTimeout: duration().min(0).default(1000).describe('Or this long after the first.'),
    allowDuplicates: z.boolean().default(false).describe('Keeps messages with equal values.'),
    reverse: z.boolean().default(false).describe('Sends the highest first.'),
    ignoreInvalidExchanges,
  })
  .meta({ camelModel: 'batchConfig' });

const streamConfig = z
  .object({
    capacity: z
      .int()
      .min(1)
      .default(1000)
      .describe('How many messages it holds before senders wait.'),
    timeout: duration().min(0).default(1000).describe('How long to wait for a missing number.'),
    rejectOld: z.boolean().default(false).describe('Fails a message whose turn has passed.'),
    comparator: z
      .string()
      .optional()
      .describe(
        'A bean with compare(a, b) and successor(a, b) over exchanges, for other orders than 1, 2, 3.',
      )
      .meta({ formerly: ['comparatorRef'] }),
    deliveryAttemptInterval: duration()
      .default(1000)
      .describe(
        'The longest that a message may stay once its turn has come. Here it leaves at once.',
      ),
    ignoreInvalidExchanges,
  })
  .meta({ camelModel: 'streamConfig' });

const toLong = converterTo('Long') as Converter;

export const resequence = defineStep({
  name: 'resequence',
  summary: 'Holds messages back, and runs the nested steps for them in order.',
  example: `- resequence:
    header: number
    streamConfig: {timeout: 2s}
    steps:
      - log: "Number \${header.number}"`,
  options: z.object({
    expression: expression(),
    batchConfig: batchConfig
      .optional()
      .describe('Sorts one batch at a time. This is the default.')
      .meta({ formerly: ['batch-config'] }),
    streamConfig: streamConfig
      .optional()
      .describe('Restores a sequence of numbers as they come.')
      .meta({ formerly: ['stream-config'] }),
    steps: steps(),
  }),

  async compile(options, route) {
    const { streamConfig: stream, batchConfig: batch = batchConfig.parse({}) } = options;
    if (stream && options.batchConfig)
      throw new LoadError('invalid-value', 'Set either batchConfig or streamConfig.', {
        option: 'streamConfig',
      });
    const name = stateName(route);
    const evaluate = route.expression(options.expression);
    const nested = route.pipeline(options.steps);
    const where = { in: stream ?? options, option: 'comparator' };
    const comparator =
      stream?.comparator === undefined ? undefined : await route.bean(stream.comparator, where);
    const store = await stateStoreOf(route);

    const plan: Plan = {
      route,
      steps: nested,
      memory: WaitingMemory.of(route),
      backup: store.shared ? store.groups(name) : undefined,
      ignoresInvalid: (stream ?? batch).ignoreInvalidExchanges,
      valueOf: withValue(evaluate, (exchange, value) => {
        if (comparator) return checkValid(comparator, exchange);
        if (value === null || value === undefined) throw new Error('its expression gave null.');
        return stream ? BigInt(toLong(value, exchange) as number | bigint) : value;
      }),
    };
    const createOrder = (exits: Exits): Order =>
      stream
        ? new StreamOrder(stream, comparator ? usersSequence(comparator) : BY_NUMBER, exits)
        : new BatchOrder(batch, exits);
    // One whose order has changed passes on what it holds, and a new one takes its place.
    const identity = JSON.stringify([
      name,
      store.description,
      stream ?? batch,
      comparator?.identity,
    ]);
    const resequencer = route.shared(
      `resequence ${identity}`,
      () => new Resequencer(plan, createOrder),
    );
    resequencer.lend(plan, store);
    noteUnshared(
      route,
      'A resequence orders only the messages of its own process. Run it in one process.',
    );
    return (exchange) => stepwise(resequencer.accept(plan, exchange));
  },
});

interface UsersComparator {
  compare(left: Exchange, right: Exchange): number;
  successor(later: Exchange, earlier: Exchange): boolean;
  isValid?(exchange: Exchange): boolean;
}

function checkValid(bean: Bean, exchange: Exchange): void {
  const comparator = bean.value as UsersComparator;
  if (comparator.isValid?.(exchange) === false) throw new Error('the comparator calls it invalid.');
  // It must fail here if at all, where the sender hears of it.
  comparator.compare(exchange, exchange);
  comparator.successor(exchange, exchange);
}

function usersSequence(bean: Bean): Sequence {
  const comparator = (): UsersComparator => bean.value as UsersComparator;
  return {
    compare: (left, right) => comparator().compare(left.exchange, right.exchange),
    follows: (later, earlier) => comparator().successor(later.exchange, earlier.exchange),
  };
}
