import type { LoadContext } from '../../core/context.js';
import type { BeanTypeDefinition } from '../../core/definitions.js';
import type { PluginTable } from '../../core/plugins.js';

type BeanTypes = typeof import('../../elements/errors/bean-types.js');

/** One kind of bean under each of its class names. */
function named(
  kind: keyof BeanTypes,
  ...classNames: string[]
): Record<string, () => Promise<BeanTypeDefinition>> {
  const load = (name: string) => async () =>
    (await import('../../elements/errors/bean-types.js'))[kind](name);
  return Object.fromEntries(classNames.map((name) => [name, load(name)]));
}

const BUILDER = 'org.apache.camel.builder';
const MODEL = 'org.apache.camel.model.errorhandler';

const elements = {
  errorHandler: async () => (await import('../../elements/errors/error-handler.js')).errorHandler,
  onException: async () => (await import('../../elements/errors/on-exception.js')).onException,
  onCompletion: async () => (await import('../../elements/errors/on-completion.js')).onCompletion,
  intercept: async () => (await import('../../elements/errors/intercepts.js')).intercept,
  interceptFrom: async () => (await import('../../elements/errors/intercepts.js')).interceptFrom,
  interceptSendToEndpoint: async () =>
    (await import('../../elements/errors/intercepts.js')).interceptSendToEndpoint,
  routeConfiguration: async () =>
    (await import('../../elements/errors/route-configuration.js')).routeConfiguration,
};

async function errorHandling(load: LoadContext): Promise<void> {
  const isWanted =
    load.elements.some(({ name }) => name in elements) ||
    load.routes.some(
      ({ elements: own = [], options }) =>
        own.length > 0 || (options.errorHandlerRef ?? options.routeConfigurationId) !== undefined,
    );
  if (isWanted) await (await import('../../elements/errors/install.js')).installErrorHandling(load);
}

async function routeOptions(load: LoadContext): Promise<void> {
  const isWanted = load.routes.some(
    ({ options }) =>
      (options.messageHistory ?? options.delayer ?? options.inputType ?? options.outputType) !==
      undefined,
  );
  if (isWanted)
    load.addPolicy((await import('../../elements/errors/route-options.js')).optionPolicies);
}

export const errors: PluginTable = {
  steps: {
    doTry: async () => (await import('../../steps/errors/do-try.js')).doTry,
    throwException: async () =>
      (await import('../../steps/errors/throw-exception.js')).throwException,
    rollback: async () => (await import('../../steps/errors/rollback.js')).rollback,
    circuitBreaker: async () =>
      (await import('../../steps/errors/circuit-breaker/index.js')).circuitBreaker,
    saga: async () => (await import('../../steps/errors/saga.js')).saga,
  },
  components: {
    saga: async () => (await import('../../components/saga.js')).saga,
  },
  elements,
  beanTypes: {
    'org.apache.camel.saga.InMemorySagaService': async () =>
      (await import('../../steps/errors/saga.js')).inMemorySagaService,
    'org.apache.camel.model.Resilience4jConfigurationDefinition': async () =>
      (await import('../../steps/errors/circuit-breaker/configuration.js')).resilienceBean,
    'org.apache.camel.model.FaultToleranceConfigurationDefinition': async () =>
      (await import('../../steps/errors/circuit-breaker/configuration.js')).faultToleranceBean,
    ...named(
      'redeliveryPolicy',
      'org.apache.camel.processor.errorhandler.RedeliveryPolicy',
      'org.apache.camel.processor.RedeliveryPolicy',
      'org.apache.camel.model.RedeliveryPolicyDefinition',
    ),
    ...named(
      'deadLetterChannel',
      `${BUILDER}.DeadLetterChannelBuilder`,
      `${MODEL}.DeadLetterChannelDefinition`,
    ),
    ...named(
      'defaultErrorHandler',
      `${BUILDER}.DefaultErrorHandlerBuilder`,
      `${MODEL}.DefaultErrorHandlerDefinition`,
    ),
    ...named(
      'noErrorHandler',
      `${BUILDER}.NoErrorHandlerBuilder`,
      `${MODEL}.NoErrorHandlerDefinition`,
    ),
  },
  features: [errorHandling, routeOptions],
};
