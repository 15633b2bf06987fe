import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { LoadError } from '../../core/problems.js';
import { databaseOf } from './data-source.js';
import type { TransactionRules } from './scope.js';

export const MANAGER = 'org.springframework.transaction.PlatformTransactionManager';
export const POLICY = 'org.apache.camel.spi.TransactedPolicy';

export const PROPAGATIONS = [
  'PROPAGATION_REQUIRED',
  'PROPAGATION_REQUIRES_NEW',
  'PROPAGATION_NESTED',
  'PROPAGATION_MANDATORY',
  'PROPAGATION_SUPPORTS',
  'PROPAGATION_NOT_SUPPORTED',
  'PROPAGATION_NEVER',
] as const;

export type Propagation = (typeof PROPAGATIONS)[number];

const ISOLATIONS = [
  'ISOLATION_DEFAULT',
  'ISOLATION_READ_UNCOMMITTED',
  'ISOLATION_READ_COMMITTED',
  'ISOLATION_REPEATABLE_READ',
  'ISOLATION_SERIALIZABLE',
] as const;

/** What a transaction manager, template or policy bean is here. */
export class TransactionPolicy {
  constructor(
    readonly rules: TransactionRules = {},
    readonly propagation: Propagation = 'PROPAGATION_REQUIRED',
  ) {}
}

/** The bean that an option names; without one, the only bean of this class, or else the defaults. */
export async function policyOf(
  reference: string | undefined,
  context: Context,
  option: string,
  className = MANAGER,
): Promise<TransactionPolicy> {
  const bean = await (reference === undefined
    ? context.onlyBean(className)
    : context.bean(reference, { option }));
  if (!bean)
    return className === MANAGER ? new TransactionPolicy() : policyOf(undefined, context, option);
  if (!bean.isUserCode && bean.value instanceof TransactionPolicy) return bean.value;
  const message = `${reference ?? bean.className} is neither a transaction manager nor a transaction policy.`;
  throw new LoadError('invalid-value', message, { option });
}

export const managerType = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Limits transactions to one DataSource. They work without a manager too.',
    options: z
      .object({
        dataSource: z.string().optional().describe('The DataSource; the only one unless set.'),
        defaultTimeout: z.int().default(-1).describe('The seconds that a transaction may take.'),
      })
      .meta({ tuning: ['transactionSynchronizationName', 'nestedTransactionAllowed'] }),
    implements: [MANAGER, 'org.springframework.transaction.TransactionManager'],
    constructorOptions: ['dataSource'],
    async create({ dataSource, defaultTimeout }, context) {
      const { pool } = await databaseOf(dataSource, context, { option: 'dataSource' });
      return new TransactionPolicy({ pool, timeout: defaultTimeout });
    },
  });

const SHARED = {
  transactionManager: z.string().optional().describe('The manager; the only one unless set.'),
  propagationBehaviorName: z
    .enum(PROPAGATIONS)
    .optional()
    .describe('Whether it joins a transaction, begins one or does without.'),
};

export const transactionTemplate = defineBeanType({
  name: 'org.springframework.transaction.support.TransactionTemplate',
  summary: 'The isolation and time limit of a transaction, for a SpringTransactionPolicy.',
  options: z.object({
    ...SHARED,
    isolationLevelName: z
      .enum(ISOLATIONS)
      .default('ISOLATION_DEFAULT')
      .describe('What it sees of other transactions.'),
    readOnly: z.boolean().default(false).describe('Refuses changes.'),
    timeout: z.int().optional().describe('The seconds that it may take.'),
  }),
  constructorOptions: ['transactionManager'],
  async create(options, context) {
    const { rules } = await policyOf(options.transactionManager, context, 'transactionManager');
    const level = options.isolationLevelName.replace('ISOLATION_', '').replace('_', ' ');
    const isolation = level === 'DEFAULT' ? undefined : level;
    const { readOnly, timeout = rules.timeout } = options;
    return new TransactionPolicy(
      { ...rules, isolation, readOnly, timeout },
      options.propagationBehaviorName,
    );
  },
});

export const springPolicy = defineBeanType({
  name: 'org.apache.camel.spring.spi.SpringTransactionPolicy',
  summary: 'A kind of transaction, which transacted and policy refer to.',
  options: z.object({
    ...SHARED,
    transactionTemplate: z.string().optional().describe('A template, in place of the manager.'),
    name: z.string().optional().describe('A label for the reader.'),
  }),
  implements: [POLICY, 'org.apache.camel.spi.Policy'],
  constructorOptions: ['transactionManager'],
  async create(options, context) {
    const option =
      options.transactionTemplate === undefined ? 'transactionManager' : 'transactionTemplate';
    const { rules, propagation } = await policyOf(options[option], context, option);
    return new TransactionPolicy(rules, options.propagationBehaviorName ?? propagation);
  },
});
