import type { PluginTable } from '../../core/plugins.js';

const AGGREGATE = 'org.apache.camel.processor.aggregate';
const strategies = (): Promise<typeof import('../../support/aggregation/built-in.js')> =>
  import('../../support/aggregation/built-in.js');

export const routing: PluginTable = {
  steps: {
    multicast: async () => (await import('../../steps/routing/multicast.js')).multicast,
    recipientList: async () =>
      (await import('../../steps/routing/recipient-list.js')).recipientList,
    routingSlip: async () => (await import('../../steps/routing/routing-slip.js')).routingSlip,
    dynamicRouter: async () => (await import('../../steps/routing/routing-slip.js')).dynamicRouter,
    loadBalance: async () => (await import('../../steps/routing/load-balance.js')).loadBalance,
    wireTap: async () => (await import('../../steps/routing/wire-tap.js')).wireTap,
    enrich: async () => (await import('../../steps/routing/enrich.js')).enrich,
    pollEnrich: async () => (await import('../../steps/routing/poll.js')).pollEnrich,
    poll: async () => (await import('../../steps/routing/poll.js')).poll,
  },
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
