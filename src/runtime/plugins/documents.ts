import type { PluginTable } from '../../core/plugins.js';

const XSLT = 'org.apache.camel.component.xslt';

export const documents: PluginTable = {
  languages: {
    jsonpath: async () => (await import('../../languages/jsonpath/index.js')).jsonpath,
    xpath: async () => (await import('../../languages/xpath/index.js')).xpath,
    xquery: async () => (await import('../../languages/xquery.js')).xquery,
    jq: async () => (await import('../../languages/jq.js')).jq,
    jsonata: async () => (await import('../../languages/jsonata.js')).jsonata,
  },
  components: {
    validator: async () => (await import('../../components/validator.js')).validator,
    rng: async () => (await import('../../components/rng.js')).rng,
    'json-validator': async () =>
      (await import('../../components/json-validator/index.js')).jsonValidator,
    xslt: async () => (await import('../../components/xslt/index.js')).xslt,
    'xslt-saxon': async () => (await import('../../components/xslt/index.js')).xsltSaxon,
    xquery: async () => (await import('../../components/xquery.js')).xquery,
    jsonata: async () => (await import('../../components/jsonata.js')).jsonata,
    mustache: async () => (await import('../../components/mustache.js')).mustache,
    velocity: async () => (await import('../../components/velocity/index.js')).velocity,
  },
  beanTypes: {
    [`${XSLT}.XsltAggregationStrategy`]: async () =>
      (await import('../../components/xslt/aggregation.js')).xsltStrategy,
    [`${XSLT}.saxon.XsltSaxonAggregationStrategy`]: async () =>
      (await import('../../components/xslt/aggregation.js')).xsltSaxonStrategy,
  },
};
