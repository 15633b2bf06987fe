import type { PluginTable } from '../../core/plugins.js';
import { stubbed } from '../../testing/settings.js';

export const flow: PluginTable = {
  features: [
    async (load) => {
      const patterns = load.setting(stubbed);
      if (patterns.length > 0)
        (await import('../../testing/stub-flag.js')).stubEndpoints(load, patterns);
    },
  ],
  steps: {
    pipeline: async () => (await import('../../steps/flow/blocks.js')).pipeline,
    step: async () => (await import('../../steps/flow/blocks.js')).step,
    loop: async () => (await import('../../steps/flow/loop.js')).loop,
    claimCheck: async () => (await import('../../steps/flow/claim-check.js')).claimCheck,
    sample: async () => (await import('../../steps/flow/sample.js')).sample,
    throttle: async () => (await import('../../steps/flow/throttle.js')).throttle,
    delay: async () => (await import('../../steps/flow/delay.js')).delay,
    threads: async () => (await import('../../steps/flow/threads.js')).threads,
  },
  components: {
    seda: async () => (await import('../../components/seda/index.js')).seda,
    vm: async () => (await import('../../components/seda/index.js')).vm,
    stub: async () => (await import('../../components/seda/index.js')).stub,
    controlbus: async () => (await import('../../components/controlbus.js')).controlbus,
    mock: async () => (await import('../../components/mock.js')).mock,
    browse: async () => (await import('../../components/browse.js')).browse,
    ref: async () => (await import('../../components/ref.js')).ref,
    language: async () => (await import('../../components/language.js')).languageComponent,
    dataset: async () => (await import('../../components/dataset/index.js')).dataset,
  },
  beanTypes: {
    'org.apache.camel.component.dataset.SimpleDataSet': async () =>
      (await import('../../components/dataset/data-sets.js')).simpleDataSet,
    'org.apache.camel.component.dataset.ListDataSet': async () =>
      (await import('../../components/dataset/data-sets.js')).listDataSet,
    'org.apache.camel.component.dataset.FileDataSet': async () =>
      (await import('../../components/dataset/data-sets.js')).fileDataSet,
  },
};
