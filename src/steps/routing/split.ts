import * as z from 'zod';
import { andThen, type Awaitable, ensure } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { MessageView } from '../../core/java/exchange-methods.js';
import { expression, steps } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { useOriginal } from '../../support/aggregation/built-in.js';
import { correlatedCopy } from '../../support/copies.js';
import { compileFanOut, FAN_OUT_TUNING, fanOutOptions } from './fan-out.js';
import { inGroups, type Items, itemsOf, nextPresent, takeAll } from './items.js';
import { checkTolerance, SplitResult, toleranceOptions } from './split-result.js';

const INDEX = 'CamelSplitIndex';
const SIZE = 'CamelSplitSize';
const COMPLETE = 'CamelSplitComplete';

export const split = defineStep({
  name: 'split',
  summary: 'Runs the nested steps once for each part of the message.',
  example: `- split:
    tokenize: {token: "\\n"}
    streaming: true
    steps:
      - log: "Line \${exchangeProperty.CamelSplitIndex}: \${body}"`,
  options: z
    .object({
      expression: expression(),
      delimiter: z
        .string()
        .default(',')
        .describe('Where text is cut. `false` leaves text whole, and `single` any value.'),
      group: z.int().min(0).optional().describe('Makes each part a list of this many items.'),
      ...fanOutOptions.shape,
      ...toleranceOptions,
      steps: steps(),
    })
    .meta({ tuning: FAN_OUT_TUNING }),
  async compile(options, route) {
    const { delimiter, group, streaming } = options;
    const tolerant = checkTolerance(options);
    const value = route.expression(options.expression);
    const run = route.pipeline(options.steps);
    const fanOut = await compileFanOut(options, route, useOriginal(true));

    function runParts(exchange: Exchange, items: Items, size?: number): Awaitable<void> {
      const next = partsOf(exchange, items, size);
      if (!tolerant) return fanOut(exchange, { next, run });
      const result = new SplitResult(options, size);
      return ensure(
        () => fanOut(exchange, { next, run, review: (part, index) => result.review(part, index) }),
        () => {
          exchange.properties.set('CamelSplitResult', result);
        },
      );
    }

    return withValue(value, (exchange, whole) => {
      const single = itemsOf(whole, delimiter);
      const items = group ? inGroups(single, group) : single;
      if (!streaming)
        return andThen(takeAll(items, exchange), (all) =>
          runParts(exchange, all.values(), all.length),
        );
      return ensure(
        () => runParts(exchange, items),
        () => {
          close(items);
        },
      );
    });
  },
});

/** Lets the source of a split that ended early release its file or cursor. */
function close(items: Items): void {
  const closing = items.return?.();
  if (closing instanceof Promise) closing.catch(() => undefined);
}

/** Reads one item ahead, to know which is the last. */
function partsOf(
  exchange: Exchange,
  items: Items,
  size: number | undefined,
): () => Awaitable<Exchange | undefined> {
  const template = correlatedCopy(exchange);
  template.properties.set(INDEX, 0);
  template.properties.set(COMPLETE, false);
  if (size === undefined) template.properties.delete(SIZE);
  else template.properties.set(SIZE, size);
  let index = 0;
  let ahead: IteratorResult<unknown> | undefined;

  function partBefore(following: IteratorResult<unknown>): Exchange {
    const item: unknown = ahead?.value;
    ahead = following;
    const part = template.copy();
    if (item instanceof MessageView) {
      part.body = item.exchange.body;
      part.headers = item.exchange.headers.copy();
    } else part.body = item;
    part.properties.setByKey(INDEX, INDEX, index++);
    if (following.done) {
      part.properties.set(COMPLETE, true);
      part.properties.set(SIZE, index);
    }
    return part;
  }
  function begin(first: IteratorResult<unknown>): Awaitable<Exchange | undefined> {
    ahead = first;
    return next();
  }
  function next(): Awaitable<Exchange | undefined> {
    if (ahead === undefined) return andThen(nextPresent(items), begin);
    return ahead.done ? undefined : andThen(nextPresent(items), partBefore);
  }
  return next;
}
