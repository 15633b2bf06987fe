import * as z from 'zod';
import type { Awaitable } from '../../../core/awaitable.js';
import { toText } from '../../../core/convert.js';
import { defineBeanType } from '../../../core/definitions.js';
import type { Selection } from '../../../state/store.js';
import { DISCARDED } from './plan.js';

const CLASS = 'org.apache.camel.processor.aggregate.DefaultAggregateController';

/** Each method gives the number of groups that it ended. */
export class AggregateController {
  /** Set by the aggregate that names this bean. */
  target: { complete(which: Selection, reason: string): Awaitable<number> } | undefined;

  forceCompletionOfGroup(key: unknown): Awaitable<number> {
    return this.target?.complete({ key: toText(key) ?? '' }, 'force') ?? 0;
  }

  forceCompletionOfAllGroups(): Awaitable<number> {
    return this.target?.complete('all', 'force') ?? 0;
  }

  forceDiscardingOfGroup(key: unknown): Awaitable<number> {
    return this.target?.complete({ key: toText(key) ?? '' }, DISCARDED) ?? 0;
  }

  forceDiscardingOfAllGroups(): Awaitable<number> {
    return this.target?.complete('all', DISCARDED) ?? 0;
  }
}

export const controller = defineBeanType({
  name: CLASS,
  summary: 'Lets routes complete or discard the groups of the aggregate that names it.',
  example: `- beans:
    - name: batches
      type: ${CLASS}
- from:
    uri: direct:closeDay
    steps:
      - bean: {ref: batches, method: forceCompletionOfAllGroups}`,
  implements: ['org.apache.camel.processor.aggregate.AggregateController'],
  options: z.object({}),
  create: () => new AggregateController(),
});
