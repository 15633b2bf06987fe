import type { PluginTable } from '../../core/plugins.js';

const javaTypes = (): Promise<typeof import('../../elements/beans/java-types.js')> =>
  import('../../elements/beans/java-types.js');

/** Several classes that are one thing here. */
function alike(
  type: 'list' | 'set' | 'map' | 'atomicNumber',
  ...classes: string[]
): PluginTable['beanTypes'] {
  const names = classes.map((name) => `java.util.${name}`);
  return Object.fromEntries(
    names.map((name) => [name, async () => (await javaTypes())[type](name)]),
  );
}

export const beans: PluginTable = {
  elements: {
    beans: async () => (await import('../../elements/beans/beans.js')).beans,
    dataFormats: async () => (await import('../../elements/beans/data-formats.js')).dataFormats,
  },
  formats: {
    custom: async () => (await import('../../formats/custom.js')).custom,
  },
  steps: {
    bean: async () => (await import('../../steps/beans/bean.js')).bean,
    process: async () => (await import('../../steps/beans/process.js')).process,
  },
  components: {
    bean: async () => (await import('../../components/bean.js')).bean,
    class: async () => (await import('../../components/bean.js')).classComponent,
  },
  languages: {
    method: async () => (await import('../../languages/method.js')).method,
    bean: async () => (await import('../../languages/method.js')).bean,
  },
  beanTypes: {
    'org.apache.camel.support.processor.ConvertBodyProcessor': async () =>
      (await javaTypes()).convertBodyProcessor,
    'java.util.UUID': async () => (await javaTypes()).uuid,
    'java.lang.System': async () => (await javaTypes()).system,
    ...alike('list', 'ArrayList', 'LinkedList', 'concurrent.CopyOnWriteArrayList'),
    ...alike('set', 'HashSet', 'LinkedHashSet'),
    ...alike('map', 'HashMap', 'LinkedHashMap', 'Properties', 'concurrent.ConcurrentHashMap'),
    ...alike('atomicNumber', 'concurrent.atomic.AtomicInteger', 'concurrent.atomic.AtomicLong'),
    'java.util.concurrent.atomic.AtomicBoolean': async () => (await javaTypes()).atomicBoolean,
    'java.util.concurrent.atomic.AtomicReference': async () => (await javaTypes()).atomicReference,
    'java.lang.String': async () => (await javaTypes()).string,
    'java.lang.Integer': async () => (await javaTypes()).integer,
    'java.lang.Long': async () => (await javaTypes()).long,
    'java.lang.Boolean': async () => (await javaTypes()).boolean,
  },
};
