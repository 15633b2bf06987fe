import type { PluginTable } from '../../core/plugins.js';

const AGGREGATE = 'org.apache.camel.processor.aggregate';
const strategies = (): Promise<typeof import('../../support/aggregation/built-in.js')> =>
  import('../../support/aggregation/built-in.js');

export const routing: PluginTable = {
  beanTypes: {
    [`${AGGREGATE}.UseLatestAggregationStrategy`]: async () => (await strategies()).useLatestType,
    [`${AGGREGATE}.UseOriginalAggregationStrategy`]: async () =>
      (await strategies()).useOriginalType,
    [`${AGGREGATE}.GroupedBodyAggregationStrategy`]: async () =>
      (await strategies()).groupedBodyType,
    [`${AGGREGATE}.GroupedMessageAggregationStrategy`]: async () =>
      (await strategies()).groupedMessageType,
    [`${AGGREGATE}.GroupedExchangeAggregationStrategy`]: async () =>
      (await strategies()).groupedExchangeType,
    [`${AGGREGATE}.StringAggregationStrategy`]: async () => (await strategies()).stringType,
  },
};
