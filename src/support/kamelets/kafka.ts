import type { ParameterValues } from '../templates/template.js';
import {
  HAND_ON,
  headerFrom,
  type KameletFamily,
  optional,
  optionals,
  passedOn,
  required,
  type RouteKamelet,
  secret,
  taking,
} from './built-in.js';

const TO_TEXT = '#class:org.apache.camel.component.kafka.serde.ToStringKafkaHeaderDeserializer';

const SECURITY = [
  ...optionals(`securityProtocol saslMechanism saslAuthType saslUsername oauthClientId oauthScope
    oauthTokenEndpointUri sslKeystoreLocation sslTruststoreLocation sslEndpointAlgorithm sslProtocol
    sslEnabledProtocols`),
  ...optionals(`saslPassword saslJaasConfig oauthClientSecret sslKeystorePassword sslKeyPassword
    sslTruststorePassword`).map(secret),
];
const READING = optionals('autoCommitEnable allowManualCommit autoOffsetReset topicIsPattern');
const BATCHES = optionals('maxPollIntervalMs batchingIntervalMs');
const COMMON = [
  required('topic'),
  required('bootstrapServers'),
  optional('user'),
  secret(optional('password')),
  ...SECURITY,
];
const CONNECTION = { brokers: '{{bootstrapServers}}', ...passedOn(SECURITY) };

/** Older catalogues sign in with `user` and `password`, over TLS. */
function security(values: ParameterValues, kind: string): Record<string, string | null> {
  const user = values.get('user') ?? null;
  const protocol = kind === '-ssl' ? 'SSL' : user === null ? null : 'SASL_SSL';
  return {
    saslUsername: values.get('saslUsername') ?? user,
    saslPassword: values.get('saslPassword') ?? values.get('password') ?? null,
    securityProtocol: values.get('securityProtocol') ?? protocol,
    saslMechanism: values.get('saslMechanism') ?? (kind === '-scram' ? 'SCRAM-SHA-512' : 'PLAIN'),
  };
}

const source = (kind: string, batching: boolean): RouteKamelet => ({
  summary: `Takes the records of Kafka topics${batching ? ', in batches' : ''}.`,
  parameters: [
    ...COMMON,
    ...READING,
    ...optionals('consumerGroup groupId pollOnError'),
    optional('deserializeHeaders', 'true'),
    ...(batching ? [...BATCHES, ...optionals('batchSize pollTimeout')] : []),
  ],
  derive: (values) => ({
    ...security(values, kind),
    consumerGroup: values.get('consumerGroup') ?? values.get('groupId') ?? null,
    deserializeHeaders: values.get('deserializeHeaders') === 'true' ? TO_TEXT : null,
  }),
  from: {
    uri: 'kafka',
    parameters: {
      topic: '{{topic}}',
      groupId: '{{?consumerGroup}}',
      headerDeserializer: '{{?deserializeHeaders}}',
      ...CONNECTION,
      ...passedOn(READING),
      ...(batching && {
        batching: 'true',
        maxPollRecords: '{{?batchSize}}',
        pollTimeoutMs: '{{?pollTimeout}}',
        ...passedOn(BATCHES),
      }),
    },
    steps: [HAND_ON],
  },
});

const sink = (kind: string): RouteKamelet => ({
  summary: 'Sends each message to a Kafka topic, by its headers key and partition-key.',
  parameters: COMMON,
  derive: (values) => security(values, kind),
  from: taking(
    headerFrom('CamelKafkaKey', 'key', 'ce-key'),
    headerFrom('CamelKafkaPartitionKey', 'partition-key', 'ce-partitionkey'),
    { to: { uri: 'kafka:{{topic}}', parameters: CONNECTION } },
  ),
});

export const kafka: KameletFamily = Object.fromEntries(
  ['', '-not-secured', '-scram', '-ssl'].flatMap((kind) => [
    [`kafka${kind}-source`, source(kind, false)],
    [`kafka-batch${kind}-source`, source(kind, true)],
    [`kafka${kind}-sink`, sink(kind)],
  ]),
);
