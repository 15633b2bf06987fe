import type { BuiltInKamelet, KameletFamily } from './built-in.js';

/** The built-in Kamelets. To add some, write a family's file and list its names here. */
const FAMILIES: readonly (readonly [
  load: () => Promise<KameletFamily>,
  names: readonly string[],
])[] = [
  [
    async () => (await import('./essentials.js')).essentials,
    ['timer-source', 'cron-source', 'log-sink', 'log-action'],
  ],
  [
    async () => (await import('./http.js')).http,
    ['http-source', 'http-secured-source', 'http-sink', 'http-secured-sink', 'webhook-source'],
  ],
  [
    async () => (await import('./actions.js')).actions,
    [
      'json-serialize-action',
      'json-deserialize-action',
      'set-body-action',
      'insert-header-action',
      'drop-header-action',
      'drop-headers-action',
      'has-header-filter-action',
      'header-matches-filter-action',
      'is-tombstone-filter-action',
      'predicate-filter-action',
      'simple-filter-action',
      'delay-action',
      'throttle-action',
    ],
  ],
  [
    async () => (await import('./fields.js')).fields,
    [
      'insert-field-action',
      'drop-field-action',
      'extract-field-action',
      'hoist-field-action',
      'mask-field-action',
      'replace-field-action',
    ],
  ],
  [
    async () => (await import('./kafka.js')).kafka,
    ['', '-not-secured', '-scram', '-ssl'].flatMap((kind) => [
      `kafka${kind}-source`,
      `kafka-batch${kind}-source`,
      `kafka${kind}-sink`,
    ]),
  ],
  [
    async () => (await import('./kafka-actions.js')).kafkaActions,
    [
      'kafka-manual-commit-action',
      'kafka-batch-manual-commit-action',
      'regex-router-action',
      'timestamp-router-action',
      'message-timestamp-router-action',
      'topic-name-matches-filter-action',
      'value-to-key-action',
    ],
  ],
  [
    async () => (await import('./brokers.js')).brokers,
    [
      ...['jms-amqp-10', 'jms-apache-artemis', 'jms-apache-activemq', 'jms-pooled-apache-artemis'],
      ...['spring-rabbitmq', 'rabbitmq', 'mqtt', 'mqtt5', 'nats', 'redis'],
    ].flatMap((system) => [`${system}-source`, `${system}-sink`]),
  ],
  [
    async () => (await import('./transfer.js')).transfer,
    [
      ...['ftp-source', 'ftp-sink', 'ftps-source', 'ftps-sink', 'sftp-source', 'sftp-sink'],
      ...['file-watch-source', 'exec-sink', 'mail-imap-source', 'mail-sink'],
    ],
  ],
  [
    async () => (await import('./databases.js')).databases,
    ['postgresql', 'mariadb', 'mysql'].flatMap((name) => [`${name}-source`, `${name}-sink`]),
  ],
  [
    async () => (await import('./buckets.js')).buckets,
    ['aws-s3-source', 'aws-s3-sink', 'minio-source', 'minio-sink'],
  ],
  [async () => (await import('./telegram.js')).telegram, ['telegram-source', 'telegram-sink']],
];

export function builtInNames(): string[] {
  return FAMILIES.flatMap(([, names]) => names);
}

export async function builtInKamelet(name: string): Promise<BuiltInKamelet | undefined> {
  const [load] = FAMILIES.find(([, names]) => names.includes(name)) ?? [];
  return (await load?.())?.[name];
}
