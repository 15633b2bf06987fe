import * as z from 'zod';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { secret, text } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { wasWritten } from '../../core/source.js';
import { words } from '../../core/words.js';
import { BrokerBean, settingsOf } from '../../support/messaging/beans.js';
import { jmsConfigurationOptions } from './options.js';

export const FACTORY = 'jakarta.jms.ConnectionFactory';
/** Marks the factories that wrap another, which autowiring prefers. */
export const POOL = 'camelts.PooledConnectionFactory';
export const CONFIGURATION = 'org.apache.camel.component.jms.JmsConfiguration';

const INTERFACES = [FACTORY, 'javax.jms.ConnectionFactory'];

export interface Factory {
  readonly url?: string | undefined;
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  readonly clientId?: string | undefined;
}

const account = {
  username: text('The user.').meta({ aliases: ['user'] }),
  password: secret().optional().describe("That user's password."),
  clientId: text("A consumer's name at the broker."),
  url: text('The address of the broker.').meta({ aliases: ['brokerURL', 'remoteURI'] }),
};

const TUNING =
  words(`trustAllPackages trustedPackages useAsyncSend alwaysSyncSend optimizeAcknowledge
  copyMessageOnSend useCompression watchTopicAdvisories consumerWindowSize producerWindowSize
  confirmationWindowSize reconnectAttempts initialConnectAttempts retryInterval maxRetryInterval
  retryIntervalMultiplier connectionTTL clientFailureCheckPeriod callTimeout useGlobalPools
  threadPoolMaxSize cacheDestinations connectTimeout closeTimeout sendTimeout maxConnections
  maxSessionsPerConnection maxIdleSessionsPerConnection maximumActiveSessionPerConnection
  maximumActive idleTimeout connectionIdleTimeout expiryTimeout connectionCheckInterval
  blockIfSessionPoolIsFull blockIfSessionPoolIsFullTimeout useAnonymousProducers sessionCacheSize
  createConnectionOnStartup timeBetweenExpirationCheckMillis cacheConsumers cacheProducers
  reconnectOnException`);

export const connectionFactory = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'The address of a JMS broker, which is reached by AMQP 1.0, and an account there.',
    implements: INTERFACES,
    constructorOptions: ['url', 'username', 'password'],
    options: z.object(account).meta({ tuning: TUNING }),
    create(options) {
      const { url, username, password } = options;
      // Some of these classes take the address first, and others last.
      const isAddressLast = password?.includes('://') && !url?.includes(':');
      const ordered = isAddressLast && { url: password, username: url, password: username };
      return new BrokerBean(FACTORY, { ...options, ...ordered });
    },
  });

export const pooledFactory = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Stands for the connection factory that it wraps: connections are shared anyway.',
    implements: [...INTERFACES, POOL],
    constructorOptions: ['connectionFactory'],
    options: z
      .object({
        ...account,
        connectionFactory: text('The factory to use.').meta({
          aliases: ['targetConnectionFactory'],
        }),
      })
      .meta({ tuning: TUNING }),
    async create({ connectionFactory: inner, ...own }, context) {
      if (inner === undefined && own.url === undefined)
        throw new LoadError('missing-option', `${name} needs a connectionFactory.`);
      const wrapped = inner?.includes('://')
        ? { url: inner }
        : inner && (await settingsOf<Factory>(context, inner, FACTORY, 'connectionFactory'));
      return new BrokerBean(FACTORY, { ...(wrapped as Factory), ...written(own) });
    },
  });

export const jmsConfiguration = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Options that several JMS endpoints share.',
    implements: [CONFIGURATION],
    constructorOptions: ['connectionFactory'],
    options: jmsConfigurationOptions,
    create: (options) => new BrokerBean(CONFIGURATION, onlyWritten(options)),
  });

const written = (values: object): object =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));

/** Without the defaults that the reader filled in. */
export function onlyWritten<T extends object>(options: T): Partial<T> {
  const entries = Object.entries(options).filter(([name]) => wasWritten(options, name));
  return Object.fromEntries(entries) as Partial<T>;
}
