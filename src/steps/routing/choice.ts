import * as z from 'zod';
import type { Awaitable } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import { Exchange } from '../../core/exchange.js';
import { predicate, steps } from '../../core/options.js';
import { doNothing, type Predicate, type Processor } from '../../core/processor.js';

interface Branch {
  readonly matches: Predicate;
  readonly run: Processor;
}

const disabled = z.boolean().default(false).describe('Leaves the branch out.');

export const choice = defineStep({
  name: 'choice',
  summary: 'Runs the steps of the first branch that matches.',
  example: `- choice:
    when:
      - simple: "\${header.amount} > 100"
        steps:
          - log: A large order
    otherwise:
      steps:
        - log: A small order`,
  options: z.object({
    when: z
      .array(
        z
          .object({ expression: predicate(), disabled, steps: steps() })
          .meta({ camelModel: 'when' }),
      )
      .default([])
      .describe('The branches, in the order in which they are tried.'),
    otherwise: z
      .object({ disabled, steps: steps() })
      .optional()
      .describe('Runs if no branch matches.')
      .meta({ camelModel: 'otherwise', shorthand: 'steps' }),
    precondition: z
      .boolean()
      .default(false)
      .describe('Picks the branch once, at load, and leaves the others out.'),
  }),
  compile({ when, otherwise, precondition }, route) {
    const clauses = when.filter((clause) => !clause.disabled);
    const fallback = (): Processor =>
      otherwise && !otherwise.disabled ? route.pipeline(otherwise.steps) : doNothing;

    async function decideNow(): Promise<Processor> {
      for (const clause of clauses) {
        const holds = await route.predicateNow(clause.expression);
        if (await holds?.(new Exchange())) return route.pipeline(clause.steps);
      }
      return fallback();
    }

    // Other languages may call the user's code, which a check must not run.
    const isPlain = clauses.every(({ expression }) => /^(simple|constant)$/.test(expression.name));
    if (precondition && (isPlain || !route.checkOnly)) return decideNow();
    const branches = clauses.map((clause) => ({
      matches: route.predicate(clause.expression),
      run: route.pipeline(clause.steps),
    }));
    return firstMatch(branches, fallback());
  },
});

function firstMatch(branches: readonly Branch[], otherwise: Processor): Processor {
  function tryFrom(exchange: Exchange, first: number): Awaitable<void> {
    for (let index = first; index < branches.length; index++) {
      const branch = branches[index] as Branch;
      const matches = branch.matches(exchange);
      if (matches === true) return branch.run(exchange);
      if (matches !== false) return resume(matches, exchange, index);
    }
    return otherwise(exchange);
  }
  async function resume(
    matches: Promise<boolean>,
    exchange: Exchange,
    index: number,
  ): Promise<void> {
    await ((await matches) ? branches[index]?.run(exchange) : tryFrom(exchange, index + 1));
  }
  return (exchange) => tryFrom(exchange, 0);
}
