import * as z from 'zod';
import { LoadError } from '../../core/problems.js';
import { type Expression, withValue } from '../../core/processor.js';

/** Gives the index of the step that takes a message. */
export type Chooser = Expression<number>;

export function inTurn(count: number): () => number {
  let turn = -1;
  return () => (turn = (turn + 1) % count);
}

const KEY_GROUPS = 65_536;

/** New keys are dealt out in turn. Keys are hashed into a fixed number of groups, so memory is bounded. */
export function byKey(key: Expression<string | null>, count: number): Chooser {
  const assigned = new Map<number, number>();
  const next = inTurn(count);
  return withValue(key, (_, text) => {
    let hash = 0;
    for (let at = 0; text && at < text.length; at++)
      hash = (hash * 31 + text.charCodeAt(at)) % KEY_GROUPS;
    if (!assigned.has(hash)) assigned.set(hash, next());
    return assigned.get(hash) as number;
  });
}

export const weightOptions = z.object({
  distributionRatio: z.string().describe('A weight for each step, such as `3,1`.'),
  distributionRatioDelimiter: z.string().default(',').describe('Stands between the weights.'),
  roundRobin: z.boolean().default(false).describe('Takes the steps in turn instead of at random.'),
});

/** Each round gives every step exactly its weight in messages. */
export function byWeight(options: z.output<typeof weightOptions>, count: number): Chooser {
  const written = options.distributionRatio.split(options.distributionRatioDelimiter);
  const weights = written.map((weight) => (/^\s*\d+\s*$/.test(weight) ? Number(weight) : NaN));
  const total = weights.reduce((sum, weight) => sum + weight);
  if (weights.length !== count || !(total > 0))
    throw new LoadError(
      'invalid-value',
      `distributionRatio takes one whole number for each of the ${count} step(s), not all 0.`,
      { in: options, option: 'distributionRatio' },
    );
  let next = inTurn(count);
  let shares: number[] = [];
  let left = 0;
  function draw(): number {
    let ticket = Math.floor(Math.random() * left);
    return shares.findIndex((share) => (ticket -= share) < 0);
  }
  return () => {
    if (left === 0) [shares, left, next] = [[...weights], total, inTurn(count)];
    let index = options.roundRobin ? next() : draw();
    while (shares[index] === 0) index = next();
    shares[index] = (shares[index] as number) - 1;
    left--;
    return index;
  };
}
