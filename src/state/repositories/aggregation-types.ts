import * as z from 'zod';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { duration } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { memoryStoreOf } from '../index.js';
import type { StateStore } from '../store.js';
import { databaseStore, dataSource, redisEndpoint } from './databases.js';

const INTERFACES = ['org.apache.camel.spi.AggregationRepository'];

const recoveryOptions = z.object({
  useRecovery: z.boolean().default(true).describe('Tries a group again whose steps failed.'),
  recoveryInterval: duration().min(0).default(5000).describe('The wait before that.'),
  maximumRedeliveries: z
    .int()
    .default(0)
    .describe('After this many tries again the group goes to deadLetterUri; 0 is no limit.'),
  deadLetterUri: z.string().optional().describe('Where a group goes that keeps failing.'),
});

export type Recovery = z.output<typeof recoveryOptions>;

/** Where an aggregate keeps its groups, and what becomes of one whose steps fail. */
export class AggregationRepository {
  constructor(
    readonly store: StateStore,
    readonly name?: string,
    readonly recovery: Recovery = recoveryOptions.parse({ useRecovery: store.shared }),
  ) {
    if (recovery.maximumRedeliveries > 0 && recovery.deadLetterUri === undefined)
      throw new LoadError('missing-option', 'maximumRedeliveries needs a deadLetterUri.');
  }
}

const exampleOf = (className: string, properties: string): string => `- beans:
    - name: batches
      type: ${className}
      properties: {${properties}}
- from:
    uri: direct:orders
    steps:
      - aggregate:
          correlationExpression: {header: customer}
          aggregationStrategy: "#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy"
          aggregationRepository: batches
          completionSize: 10
          steps:
            - log: "\${body}"`;

export const memory = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Keeps aggregations in memory, whatever --state says.',
    example: exampleOf(name, ''),
    implements: INTERFACES,
    constructorOptions: ['optimisticLocking'],
    options: z.object({}).meta({ tuning: ['optimisticLocking'] }),
    create: (_, context) => new AggregationRepository(memoryStoreOf(context)),
  });

const repositoryName = z.string().optional().describe('The name that its groups are stored under.');

export const jdbc = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Keeps aggregations in the state store, under a name.',
    example: exampleOf(name, 'repositoryName: orders'),
    implements: INTERFACES,
    constructorOptions: ['transactionManager', 'repositoryName', 'dataSource'],
    options: z.object({ dataSource, repositoryName, ...recoveryOptions.shape }).meta({
      tuning: [
        ...['transactionManager', 'propagationBehavior', 'propagationBehaviorName', 'lobHandler'],
        ...['returnOldExchange', 'allowSerializedHeaders', 'instanceId', 'recoveryByInstance'],
      ],
    }),
    create: async (options, context) =>
      new AggregationRepository(
        await databaseStore(options, name, context),
        options.repositoryName,
        options,
      ),
  });

export const redis = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Keeps aggregations in the state store, under a name.',
    example: exampleOf(name, 'mapName: orders'),
    implements: INTERFACES,
    constructorOptions: ['mapName', 'endpoint'],
    options: z
      .object({ endpoint: redisEndpoint, mapName: repositoryName, ...recoveryOptions.shape })
      .meta({ tuning: ['optimistic', 'persistenceMapName', 'allowSerializedHeaders'] }),
    create: async (options, context) =>
      new AggregationRepository(
        await databaseStore(options, name, context),
        options.mapName,
        options,
      ),
  });
