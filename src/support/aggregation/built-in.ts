import * as z from 'zod';
import { toText } from '../../core/convert.js';
import { defineBeanType } from '../../core/definitions.js';
import { Exchange } from '../../core/exchange.js';
import { MessageView } from '../../core/java/exchange-methods.js';
import { type AggregationStrategy, GROUPED } from './strategy.js';

const PACKAGE = 'org.apache.camel.processor.aggregate';

const exampleOf = (className: string): string => `- split:
    tokenize: {token: ","}
    aggregationStrategy: "#class:${PACKAGE}.${className}"
    steps:
      - setBody: {simple: "<\${body}>"}`;

/** The latest message wins, except that an earlier failure is not forgotten. */
export const useLatest: AggregationStrategy = {
  replayable: true,
  aggregate(aggregated, incoming) {
    incoming.exception ??= aggregated?.exception;
    return aggregated?.handled && !incoming.exception ? aggregated : incoming;
  },
};

export function useOriginal(propagateException: boolean): AggregationStrategy {
  return {
    replayable: true,
    aggregate(aggregated, incoming, input) {
      const original = input ?? aggregated ?? incoming;
      if (propagateException && incoming.exception) original.exception = incoming.exception;
      return original;
    },
  };
}

function moveGroupToBody(aggregated: Exchange): void {
  const group = aggregated.properties.get(GROUPED);
  if (aggregated.properties.delete(GROUPED)) aggregated.body = group;
}

function listOf(
  pick: (incoming: Exchange) => unknown,
  holderFor: (first: Exchange) => Exchange,
): AggregationStrategy {
  return {
    replayable: true,
    aggregate(aggregated, incoming) {
      const holder = aggregated ?? holderFor(incoming);
      const earlier = aggregated?.properties.get(GROUPED);
      const list: unknown[] = Array.isArray(earlier) ? earlier : [];
      const value = pick(incoming);
      if (value !== null && value !== undefined) list.push(value);
      holder.properties.set(GROUPED, list);
      return holder;
    },
    onCompletion: moveGroupToBody,
  };
}

/** A holder of its own, since the first exchange cannot both be in the list and carry it. */
function emptyHolder(first: Exchange): Exchange {
  const holder = new Exchange(undefined, undefined, first.transaction);
  holder.pattern = first.pattern;
  holder.route = first.route;
  holder.fromRoute = first.fromRoute;
  return holder;
}

export const useLatestType = defineBeanType({
  name: `${PACKAGE}.UseLatestAggregationStrategy`,
  summary: 'Keeps the latest message.',
  example: exampleOf('UseLatestAggregationStrategy'),
  options: z.object({}),
  create: () => useLatest,
});

export const useOriginalType = defineBeanType({
  name: `${PACKAGE}.UseOriginalAggregationStrategy`,
  summary: 'Keeps the message as it was before it was split or copied.',
  example: exampleOf('UseOriginalAggregationStrategy'),
  options: z.object({
    propagateException: z.boolean().default(true).describe('A failed part fails the message.'),
  }),
  create: ({ propagateException }) => useOriginal(propagateException),
});

export const groupedBodyType = defineBeanType({
  name: `${PACKAGE}.GroupedBodyAggregationStrategy`,
  summary: 'Gathers the bodies in a list.',
  example: exampleOf('GroupedBodyAggregationStrategy'),
  options: z.object({}),
  create: () =>
    listOf(
      ({ body }) => body,
      (first) => first,
    ),
});

export const groupedMessageType = defineBeanType({
  name: `${PACKAGE}.GroupedMessageAggregationStrategy`,
  summary: 'Gathers the messages, each with its body and headers, in a list.',
  example: exampleOf('GroupedMessageAggregationStrategy'),
  options: z.object({}),
  create: () => listOf((incoming) => new MessageView(incoming), emptyHolder),
});

export const groupedExchangeType = defineBeanType({
  name: `${PACKAGE}.GroupedExchangeAggregationStrategy`,
  summary: 'Gathers the whole exchanges in a list.',
  example: exampleOf('GroupedExchangeAggregationStrategy'),
  options: z.object({}),
  create: () => listOf((incoming) => incoming, emptyHolder),
});

export const stringType = defineBeanType({
  name: `${PACKAGE}.StringAggregationStrategy`,
  summary: 'Joins the bodies as text.',
  example: exampleOf('StringAggregationStrategy'),
  options: z.object({ delimiter: z.string().default('').describe('Goes between two bodies.') }),
  create: ({ delimiter }): AggregationStrategy => ({
    replayable: true,
    aggregate(aggregated, incoming) {
      const earlier = aggregated?.properties.get(GROUPED);
      const start = aggregated ? (typeof earlier === 'string' ? earlier : '') + delimiter : '';
      const holder = aggregated ?? incoming;
      holder.properties.set(GROUPED, start + (toText(incoming.body, incoming) ?? ''));
      return holder;
    },
    onCompletion: moveGroupToBody,
  }),
});
