import * as z from 'zod';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { noteFailure } from '../../core/failure.js';
import { steps } from '../../core/options.js';
import type { Processor } from '../../core/processor.js';
import { transactionFailure } from '../../support/sql/failures.js';
import { TransactionScope, unexpectedRollback } from '../../support/sql/scope.js';
import {
  POLICY,
  policyOf,
  PROPAGATIONS,
  TransactionPolicy,
} from '../../support/sql/transaction-types.js';

const ONLY_LAST = 'CamelRollbackOnlyLast';

/** The policies that Camel's runtimes declare by themselves need no bean. */
async function policyNamed(
  ref: string | undefined,
  route: RouteContext,
): Promise<TransactionPolicy> {
  const implied = PROPAGATIONS.find((name) => name === ref && !route.hasBean(name));
  if (!implied) return policyOf(ref, route, 'ref', POLICY);
  return new TransactionPolicy((await policyOf(undefined, route, 'ref')).rules, implied);
}

function underPolicy({ rules, propagation }: TransactionPolicy, nested: Processor): Processor {
  /** Runs the steps, then `end` with whether their work is to be kept. */
  async function settle(
    exchange: Exchange,
    end: (keep: boolean) => Promise<void> | void,
  ): Promise<void> {
    try {
      await nested(exchange);
    } catch (thrown) {
      const error = noteFailure(thrown, exchange);
      await Promise.resolve(end(false)).catch(() => undefined);
      throw error;
    }
    await end(!exchange.rollbackOnly);
  }

  async function within(exchange: Exchange, scope: TransactionScope | undefined): Promise<void> {
    const before = exchange.databaseScope;
    exchange.databaseScope = scope;
    try {
      await settle(exchange, async (keep) => {
        if (!keep) await scope?.rollback();
        // A failure that a handler took has been told of already.
        else if (scope && !(await scope.commit()) && !exchange.handled) throw unexpectedRollback();
      });
    } finally {
      exchange.databaseScope = before;
    }
  }

  function run(exchange: Exchange, current: TransactionScope | undefined): Promise<void> {
    if (propagation === 'PROPAGATION_MANDATORY' && !current)
      throw transactionFailure(
        'IllegalTransactionStateException',
        'A transaction is mandatory here, and there is none.',
      );
    if (propagation === 'PROPAGATION_NEVER' && current)
      throw transactionFailure(
        'IllegalTransactionStateException',
        'No transaction is allowed here, and there is one.',
      );
    if (propagation === 'PROPAGATION_NEVER' || propagation === 'PROPAGATION_NOT_SUPPORTED')
      return within(exchange, undefined);
    if (!current && propagation === 'PROPAGATION_SUPPORTS')
      return settle(exchange, () => undefined);
    if (!current || propagation === 'PROPAGATION_REQUIRES_NEW')
      return within(exchange, new TransactionScope(rules, TransactionScope.of(exchange)));
    if (propagation === 'PROPAGATION_NESTED')
      return current.nest().then((end) => settle(exchange, end));
    return settle(exchange, (keep) => {
      current.doomed ||= !keep;
    });
  }

  return async (exchange) => {
    const current = TransactionScope.of(exchange, rules.pool);
    await run(exchange, current);
    // The mark was for this transaction alone, so the one around it goes on.
    if (current && exchange.rollbackOnly && exchange.properties.delete(ONLY_LAST))
      exchange.rollbackOnly = exchange.stopped = exchange.handled = false;
  };
}

export const transacted = defineStep({
  name: 'transacted',
  summary: 'Runs the steps after it in a database transaction, which a failure rolls back.',
  example: `- transacted: {}
- to: log:debit
- to: log:credit`,
  options: z
    .object({
      ref: z
        .string()
        .optional()
        .describe('A transaction policy, or a name such as PROPAGATION_REQUIRES_NEW.'),
      steps: steps(),
    })
    .meta({ shorthand: 'ref' }),
  takesRest: true,
  async compile(options, route) {
    const nested = route.pipeline([...options.steps, ...route.rest]);
    return underPolicy(await policyNamed(options.ref, route), nested);
  },
});

export const policy = defineStep({
  name: 'policy',
  summary:
    'Runs its steps under a transaction policy. With none of its own, it takes those after it.',
  example: `- policy:
    ref: PROPAGATION_REQUIRES_NEW
    steps:
      - to: log:audit`,
  options: z
    .object({
      ref: z.string().describe('A transaction policy, or a name such as PROPAGATION_REQUIRES_NEW.'),
      steps: steps(),
    })
    .meta({ shorthand: 'ref' }),
  takesRest: true,
  async compile(options, route) {
    const [own, rest] = [route.pipeline(options.steps), route.pipeline(route.rest)];
    const chosen = await policyNamed(options.ref, route);
    if (options.steps.length === 0) return underPolicy(chosen, rest);
    const first = underPolicy(chosen, own);
    return async (exchange) => {
      await first(exchange);
      await rest(exchange);
    };
  },
});
