import path from 'node:path';
import * as z from 'zod';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { byteSize } from '../../core/options.js';
import { MemoryKeys } from '../memory.js';
import { mostEntries } from '../settings.js';
import { databaseStore, dataSource, redisEndpoint } from './databases.js';
import { FileKeys } from './file-keys.js';
import { IdempotentRepository } from './idempotent-repository.js';

const INTERFACES = ['org.apache.camel.spi.IdempotentRepository'];

const exampleOf = (className: string, properties: string): string => `- beans:
    - name: seen
      type: ${className}
      properties: {${properties}}
- from:
    uri: direct:orders
    steps:
      - idempotentConsumer:
          header: orderId
          idempotentRepository: seen
          steps:
            - log: A new order`;

export const memory = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Keeps idempotent keys in memory, whatever --state says.',
    example: exampleOf(name, 'cacheSize: 5000'),
    implements: INTERFACES,
    factoryMethods: ['memoryIdempotentRepository'],
    constructorOptions: ['cacheSize'],
    options: z.object({
      cacheSize: z.int().min(1).default(1000).describe('How many recently used keys it keeps.'),
    }),
    create: ({ cacheSize }, context, identity) =>
      new IdempotentRepository(
        context.shared<MemoryKeys>(identity, () => new MemoryKeys(cacheSize)),
        false,
      ),
  });

export const file = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Keeps idempotent keys in a text file, one a line, for one process.',
    example: exampleOf(name, 'fileStore: seen.txt'),
    implements: INTERFACES,
    factoryMethods: ['fileIdempotentRepository'],
    constructorOptions: ['fileStore', 'cacheSize', 'maxFileStoreSize'],
    options: z
      .object({
        fileStore: z.string().min(1).describe('The file.'),
        maxFileStoreSize: byteSize()
          .default(32_768_000)
          .describe('Past this size the oldest keys are dropped; 0 is no limit.'),
        dropOldestFileStore: z.int().min(1).default(1000).describe('How many are dropped then.'),
      })
      .meta({ tuning: ['cacheSize'] }),
    create({ fileStore, maxFileStoreSize, dropOldestFileStore }, context) {
      const location = path.resolve(context.application.folder, fileStore);
      const create = (): FileKeys | MemoryKeys =>
        context.application.underTest
          ? new MemoryKeys(context.setting(mostEntries))
          : new FileKeys(location, maxFileStoreSize, dropOldestFileStore);
      return new IdempotentRepository(
        context.shared<FileKeys | MemoryKeys>(`key file ${location}`, create),
        false,
      );
    },
  });

const processorName = z.string().default('default').describe('Sets its keys apart from others.');

export const jdbc = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Keeps idempotent keys in the state store, under a name.',
    example: exampleOf(name, 'processorName: orders'),
    implements: INTERFACES,
    constructorOptions: ['dataSource', 'processorName'],
    options: z.object({ dataSource, processorName }).meta({
      tuning: [
        'createTableIfNotExists',
        'transactionTemplate',
        'lockMaxAgeMillis',
        'lockKeepAliveIntervalMillis',
      ],
    }),
    async create(options, context) {
      const store = await databaseStore(options, name, context);
      return new IdempotentRepository(store.keys(options.processorName), true);
    },
  });

export const redis = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Keeps idempotent keys in the state store, under a name.',
    example: exampleOf(name, 'repositoryName: orders'),
    implements: INTERFACES,
    factoryMethods: ['redisIdempotentRepository'],
    constructorOptions: ['repositoryName'],
    options: z.object({
      endpoint: redisEndpoint,
      repositoryName: processorName.meta({ aliases: ['processorName'] }),
    }),
    async create(options, context) {
      const store = await databaseStore(options, name, context);
      return new IdempotentRepository(store.keys(options.repositoryName), true);
    },
  });
