import * as z from 'zod';
import { commaList, duration, secret, text } from '../../core/options.js';
import { words } from '../../core/words.js';
import { consumerOptions } from '../../support/polling/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';

const serde = (name: string, description: string): z.ZodDefault<z.ZodString> =>
  z.string().default(`org.apache.kafka.common.serialization.${name}`).describe(description);

const security = {
  ...TLS_CHOICE,
  securityProtocol: z
    .enum(['PLAINTEXT', 'SSL', 'SASL_PLAINTEXT', 'SASL_SSL'])
    .optional()
    .describe('Whether to use TLS and SASL. Without it, saslAuthType and the TLS options decide.'),
  saslMechanism: text('PLAIN, SCRAM-SHA-256, SCRAM-SHA-512 or OAUTHBEARER.'),
  saslAuthType: z
    .enum('NONE PLAIN SCRAM_SHA_256 SCRAM_SHA_512 SSL OAUTH AWS_MSK_IAM KERBEROS'.split(' '))
    .optional()
    .describe('Sets the mechanism and the protocol at once.'),
  saslJaasConfig: secret().optional().describe('A JAAS line that holds the credentials.'),
  saslUsername: text('The user, instead of a JAAS line.'),
  saslPassword: secret().optional().describe("That user's password."),
  oauthClientId: text('The client that asks for an OAUTHBEARER token.'),
  oauthClientSecret: secret().optional().describe("That client's secret."),
  oauthTokenEndpointUri: text('Where to ask for the token.'),
  oauthScope: text('The scope to ask for.'),
  sslKeystoreLocation: text("This client's key and certificate: PEM, PKCS#12 or JKS."),
  sslKeystorePassword: secret().optional().describe('The password of the key store.'),
  sslKeyPassword: secret().optional().describe("The key's own password."),
  sslKeystoreType: text('Not needed: the content tells the format.'),
  sslTruststoreLocation: text('The certificates to trust instead of the public authorities.'),
  sslTruststorePassword: secret().optional().describe('The password of the trust store.'),
  sslTruststoreType: text('Not needed: the content tells the format.'),
  sslEndpointAlgorithm: z
    .string()
    .default('https')
    .describe("Empty, none or false skips the check of the broker's host name."),
  sslProtocol: z.enum(['TLS', 'TLSv1.2', 'TLSv1.3']).optional().describe('The newest version.'),
  sslEnabledProtocols: commaList().optional().describe('The versions of TLS to allow.'),
};

const consumer = {
  ...consumerOptions,
  groupId: text('The group that shares the partitions and keeps the offsets. Else a random one.'),
  groupInstanceId: text('A fixed name in the group, so that a restart needs no rebalance.'),
  groupProtocol: z.enum(['classic']).default('classic').describe('How the group is run.'),
  consumersCount: z.int().min(1).default(1).describe('How many members of the group to run.'),
  topicIsPattern: z.boolean().default(false).describe('Reads the topic as a regular expression.'),
  autoOffsetReset: z
    .enum(['latest', 'earliest', 'none'])
    .default('latest')
    .describe('Where to start when the group has no offset.'),
  seekTo: z.enum(['BEGINNING', 'END']).optional().describe('Starts there, whatever is committed.'),
  autoCommitEnable: z.boolean().default(true).describe('Commits the records that are done.'),
  autoCommitIntervalMs: duration().min(1).default(5000).describe('How often to do that.'),
  allowManualCommit: z
    .boolean()
    .default(false)
    .describe('Adds the header CamelKafkaManualCommit, whose commit() commits the record.'),
  kafkaManualCommitFactory: text("One of Camel's two default factories; both commit at once."),
  breakOnFirstError: z
    .boolean()
    .default(false)
    .describe('Tries a failed record again until it passes, instead of going on to the next.'),
  batching: z.boolean().default(false).describe('Routes a list of exchanges, one a record.'),
  maxPollRecords: z.int().min(1).default(500).describe('The most records in a batch.'),
  pollTimeoutMs: duration().default(5000).describe('How long a batch waits to fill.'),
  batchingIntervalMs: duration().optional().describe('A shorter limit for that wait.'),
  isolationLevel: z
    .enum(['read_uncommitted', 'read_committed'])
    .default('read_uncommitted')
    .describe('Whether to skip the records of open and aborted transactions.'),
  partitionAssignor: z
    .string()
    .default('org.apache.kafka.clients.consumer.RangeAssignor')
    .describe('RangeAssignor or RoundRobinAssignor.'),
  keyDeserializer: serde('StringDeserializer', "One of Kafka's own, for the key."),
  valueDeserializer: serde('StringDeserializer', "One of Kafka's own, for the body."),
  headerDeserializer: text('#class: and ToStringKafkaHeaderDeserializer gives text, not bytes.'),
  sessionTimeoutMs: duration().default(45_000).describe('When a silent member counts as gone.'),
  heartbeatIntervalMs: duration().default(3000).describe('How often a member reports.'),
  maxPollIntervalMs: duration().default(300_000).describe('How long a rebalance may take.'),
  consumerRequestTimeoutMs: duration().default(30_000).describe('How long to wait for a broker.'),
  fetchMinBytes: z.int().default(1).describe('The least that a fetch waits for.'),
  fetchMaxBytes: z.int().default(52_428_800).describe('The most that a fetch brings.'),
  fetchWaitMaxMs: duration().default(500).describe('How long a fetch waits.'),
  maxPartitionFetchBytes: z.int().default(1_048_576).describe('The most from one partition.'),
};

const producer = {
  key: text('The key of each record. It beats the header CamelKafkaKey.'),
  partitionKey: z.int().min(0).optional().describe('The partition. It beats the header.'),
  partitionerIgnoreKeys: z.boolean().default(false).describe('Spreads records whatever the key.'),
  keySerializer: serde('StringSerializer', "One of Kafka's own, for the key."),
  valueSerializer: serde('StringSerializer', "One of Kafka's own, for the body."),
  useIterator: z.boolean().default(true).describe('Sends each item of a list as a record.'),
  batchWithIndividualHeaders: z
    .boolean()
    .default(false)
    .describe('Items that are exchanges keep their own headers.'),
  recordMetadata: z.boolean().default(false).describe('Sets the header CamelKafkaRecordMeta.'),
  requestRequiredAcks: z
    .enum(['all', '-1', '0', '1'])
    .default('all')
    .describe('How many replicas must have a record before its send ends.'),
  enableIdempotence: z.boolean().default(true).describe('Lets the broker drop a repeated request.'),
  compressionCodec: z
    .enum(['none', 'gzip', 'snappy', 'lz4', 'zstd'])
    .default('none')
    .describe('How to compress. Writing zstd needs Node 22.15.'),
  maxRequestSize: z.int().min(1).default(1_048_576).describe('The largest record or request.'),
  requestTimeoutMs: duration().default(30_000).describe('How long to wait for a broker.'),
  deliveryTimeoutMs: duration().default(120_000).describe('How long a send keeps trying.'),
  maxBlockMs: duration().default(60_000).describe('How long it waits for a broker or its topic.'),
};

export const kafkaOptions = z
  .object({
    topic: z.string().min(1).describe('The topic. A consumer takes several, with commas between.'),
    brokers: commaList().optional().describe('The brokers to ask first, as host:port.'),
    clientId: text('The name of this client in the logs and quotas of brokers.'),
    metadataMaxAgeMs: duration().default(300_000).describe('How often to look for new partitions.'),
    ...consumer,
    ...producer,
    ...security,
  })
  .meta({
    tuning: words(`lazyStartProducer synchronous lingerMs producerBatchSize bufferMemorySize retries
      queueBufferingMaxMessages maxInFlightRequest receiveBufferBytes sendBufferBytes checkCrcs
      reconnectBackoffMs reconnectBackoffMaxMs retryBackoffMs retryBackoffMaxMs connectionMaxIdleMs
      workerPool workerPoolCoreSize workerPoolMaxSize metricReporters metricsSampleWindowMs
      noOfMetricsSample shutdownTimeout commitTimeoutMs preValidateHostAndPort pollOnError
      createConsumerBackoffInterval subscribeConsumerBackoffInterval sslProvider
      sslKeymanagerAlgorithm sslTrustmanagerAlgorithm`),
  });

export type KafkaOptions = z.output<typeof kafkaOptions>;
