import * as z from 'zod';
import { andThen, attempt, type Awaitable, sleep } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { expression, steps } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { stateStoreOf } from '../../state/index.js';
import { repositoryKeys } from '../../state/repositories/idempotent-repository.js';
import type { Keys } from '../../state/store.js';
import { StoreUnavailable } from '../../state/unavailable.js';
import { noteUnshared, SET_STATE } from '../../state/unshared.js';
import { isOutage } from '../../support/messaging/failures.js';
import { stateName } from './state-name.js';

const LONGEST_WAIT_MS = 60_000;
const LONGEST_PAUSE_MS = 250;

export const idempotentConsumer = defineStep({
  name: 'idempotentConsumer',
  summary: 'Runs the nested steps once for each key, and skips duplicates.',
  example: `- idempotentConsumer:
    header: orderId
    steps:
      - log: A new order`,
  options: z.object({
    expression: expression(),
    idempotentRepository: z
      .string()
      .optional()
      .describe('The bean that keeps the keys; by default the state store does.')
      .meta({ formerly: ['messageIdRepositoryRef'] }),
    eager: z
      .boolean()
      .default(true)
      .describe(
        'Claims the key first, so that a duplicate is also found while the first is under way.',
      ),
    completionEager: z
      .boolean()
      .default(false)
      .describe('Settles the key when the nested steps end, instead of when the message does.'),
    skipDuplicate: z
      .boolean()
      .default(true)
      .describe(
        'If false, a duplicate runs the steps too, with the property CamelDuplicateMessage.',
      ),
    removeOnFailure: z
      .boolean()
      .default(true)
      .describe('Forgets the key of a message that fails, so that it can come again.'),
    steps: steps(),
  }),

  async compile(options, route) {
    const { eager, completionEager, skipDuplicate, removeOnFailure } = options;
    const name = stateName(route);
    const keyOf = route.text(options.expression);
    const nested = route.pipeline(options.steps);
    const keys = await keysFor(options.idempotentRepository, name, route);

    function settle(key: string, failed: boolean, cause?: unknown): Awaitable<void> {
      if (!failed) return keys.confirm(key);
      if (!eager) return undefined;
      // After an outage the same message comes again, and must not pass for a duplicate.
      return removeOnFailure || isOutage(cause) ? keys.release(key) : keys.confirm(key);
    }

    function runFirst(exchange: Exchange, key: string): Awaitable<void> {
      if (!completionEager) {
        exchange.onComplete((ended) => settle(key, hasFailed(ended), ended.exception));
        return nested(exchange);
      }
      const ran = attempt(
        () => nested(exchange),
        (error) =>
          andThen(settle(key, true, error), () => {
            throw error;
          }),
      );
      return andThen(ran, () => settle(key, hasFailed(exchange)));
    }

    return withValue(keyOf, (exchange, key) => {
      if (key === null)
        throw new JavaException(
          'org.apache.camel.processor.idempotent.NoMessageIdException',
          'No message ID could be found: the expression of the idempotentConsumer gave null.',
        );
      const isFirst = eager ? claim(keys, key) : andThen(keys.isConfirmed(key), (seen) => !seen);
      return andThen(isFirst, (first) => {
        if (first) return runFirst(exchange, key);
        exchange.properties.set('CamelDuplicateMessage', true);
        return skipDuplicate ? undefined : nested(exchange);
      });
    });
  },
});

/** As in Camel, also a failure that an error handler has dealt with. */
const hasFailed = ({ exception, handled, rollbackOnly }: Exchange): boolean =>
  exception !== undefined || handled || rollbackOnly;

async function keysFor(
  repository: string | undefined,
  name: string,
  route: RouteContext,
): Promise<Keys> {
  if (repository !== undefined)
    return repositoryKeys(repository, route, { option: 'idempotentRepository' });
  const store = await stateStoreOf(route);
  if (!store.shared)
    noteUnshared(route, `This idempotentConsumer keeps its keys in memory. ${SET_STATE}`);
  return store.keys(name);
}

function claim(keys: Keys, key: string): Awaitable<boolean> {
  return andThen(keys.claim(key), (result) =>
    result === 'elsewhere' ? claimOnceSettled(keys, key) : result === 'claimed',
  );
}

/** The other process may have died, and then this is no duplicate but the message's next delivery. */
async function claimOnceSettled(keys: Keys, key: string): Promise<boolean> {
  const deadline = Date.now() + LONGEST_WAIT_MS;
  for (let pause = 4; Date.now() < deadline; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    await sleep(pause);
    const result = await keys.claim(key);
    if (result !== 'elsewhere') return result === 'claimed';
  }
  throw new StoreUnavailable(
    'java.util.concurrent.TimeoutException',
    'Another process has been working on a message with the same idempotent key for over a minute.',
  );
}
