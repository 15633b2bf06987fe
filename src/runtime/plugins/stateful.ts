import type { BeanTypeDefinition } from '../../core/definitions.js';
import type { PluginTable } from '../../core/plugins.js';
import { stateLocation } from '../../state/settings.js';

type Kinds<Kind extends string> = Record<Kind, (className: string) => BeanTypeDefinition>;

const idempotent = (): Promise<Kinds<'memory' | 'file' | 'jdbc' | 'redis'>> =>
  import('../../state/repositories/idempotent-types.js');
const aggregation = (): Promise<Kinds<'memory' | 'jdbc' | 'redis'>> =>
  import('../../state/repositories/aggregation-types.js');

/** Several of Camel's classes that are one thing here. */
function alike<Kind extends string>(
  load: () => Promise<Kinds<NoInfer<Kind>>>,
  kind: Kind,
  ...classes: string[]
): PluginTable['beanTypes'] {
  const names = classes.map((name) => `org.apache.camel.${name}`);
  return Object.fromEntries(names.map((name) => [name, async () => (await load())[kind](name)]));
}

export const stateful: PluginTable = {
  steps: {
    aggregate: async () => (await import('../../steps/stateful/aggregate/index.js')).aggregate,
    resequence: async () => (await import('../../steps/stateful/resequence/index.js')).resequence,
    idempotentConsumer: async () =>
      (await import('../../steps/stateful/idempotent-consumer.js')).idempotentConsumer,
  },
  components: {
    master: async () => (await import('../../components/master.js')).master,
  },
  beanTypes: {
    'org.apache.camel.processor.aggregate.DefaultAggregateController': async () =>
      (await import('../../steps/stateful/aggregate/controller.js')).controller,
    ...alike(
      idempotent,
      'memory',
      'support.processor.idempotent.MemoryIdempotentRepository',
      'processor.idempotent.MemoryIdempotentRepository',
    ),
    ...alike(
      idempotent,
      'file',
      'support.processor.idempotent.FileIdempotentRepository',
      'processor.idempotent.FileIdempotentRepository',
    ),
    ...alike(
      idempotent,
      'jdbc',
      'processor.idempotent.jdbc.JdbcMessageIdRepository',
      'processor.idempotent.jdbc.JdbcCachedMessageIdRepository',
      'processor.idempotent.jdbc.JdbcOrphanLockAwareIdempotentRepository',
    ),
    ...alike(
      idempotent,
      'redis',
      'component.redis.processor.idempotent.RedisIdempotentRepository',
      'component.redis.processor.idempotent.RedisStringIdempotentRepository',
      'component.redis.processor.idempotent.SpringRedisIdempotentRepository',
      'component.redis.processor.idempotent.SpringRedisStringIdempotentRepository',
    ),
    ...alike(aggregation, 'memory', 'processor.aggregate.MemoryAggregationRepository'),
    ...alike(
      aggregation,
      'jdbc',
      'processor.aggregate.jdbc.JdbcAggregationRepository',
      'processor.aggregate.jdbc.PostgresAggregationRepository',
      'processor.aggregate.jdbc.ClusteredJdbcAggregationRepository',
      'processor.aggregate.jdbc.ClusteredPostgresAggregationRepository',
    ),
    ...alike(
      aggregation,
      'redis',
      'component.redis.processor.aggregate.RedisAggregationRepository',
    ),
  },
  features: [
    // A store that was asked for is opened, and so checked, even if no route uses it yet.
    async (load) => {
      if (load.setting(stateLocation) !== 'memory')
        await (await import('../../state/index.js')).stateStoreOf(load);
    },
  ],
};
