import type { Parameter } from '../templates/template.js';
import {
  HAND_ON,
  headerFrom,
  type KameletFamily,
  optional,
  passedOn,
  required,
  secret,
  taking,
} from './built-in.js';

const ACCOUNT = [optional('username'), secret(optional('password'))];

/** A source and a sink on one endpoint. */
function pair(
  name: string,
  system: string,
  parameters: readonly Parameter[],
  endpoint: { uri: string; parameters: object },
): KameletFamily {
  return {
    [`${name}-source`]: {
      summary: `Takes messages from ${system}.`,
      parameters,
      from: { ...endpoint, steps: [HAND_ON] },
    },
    [`${name}-sink`]: {
      summary: `Sends each message to ${system}.`,
      parameters,
      from: taking({ to: endpoint }),
    },
  };
}

const jms = (name: string, url: string, more: readonly Parameter[] = []): KameletFamily =>
  pair(
    name,
    'a JMS queue or topic, over AMQP 1.0',
    [
      optional('destinationType', 'queue'),
      required('destinationName'),
      required(url),
      ...ACCOUNT,
      ...more,
    ],
    {
      uri: 'jms:{{destinationType}}:{{destinationName}}',
      parameters: { brokerUrl: `{{${url}}}`, ...passedOn(ACCOUNT) },
    },
  );

function rabbit(name: string, own: readonly Parameter[], more = {}): KameletFamily {
  const shared = [optional('routingKey'), optional('vhost'), ...ACCOUNT, ...own];
  const extra = name === 'rabbitmq' ? [] : [optional('protocol', 'amqp')];
  return pair(name, 'RabbitMQ', [required('exchangeName'), ...shared, ...extra], {
    uri: `${name}:{{exchangeName}}`,
    parameters: { ...passedOn(shared), ...more },
  });
}

function mqtt(name: string, scheme: string): KameletFamily {
  const shared = [required('brokerUrl'), optional('clientId'), ...ACCOUNT];
  return pair(name, 'an MQTT topic', [required('topic'), ...shared], {
    uri: scheme,
    parameters: { topic: '{{topic}}', ...passedOn(shared) },
  });
}

const NATS = [required('servers'), optional('jetstreamEnabled'), optional('jetstreamName')];

const redis = (command: string): Parameter[] => [
  required('redisHost'),
  required('redisPort'),
  optional('command', command),
  optional('channels', 'one'),
  optional('serializer', 'org.springframework.data.redis.serializer.StringRedisSerializer'),
];

const REDIS = {
  uri: 'spring-redis:{{redisHost}}:{{redisPort}}',
  parameters: {
    command: '{{command}}',
    channels: '{{channels}}',
    serializer: '#class:{{serializer}}',
  },
};

export const brokers: KameletFamily = {
  ...jms('jms-amqp-10', 'remoteURI'),
  ...jms('jms-apache-artemis', 'brokerURL'),
  ...jms('jms-apache-activemq', 'brokerURL'),
  ...jms('jms-pooled-apache-artemis', 'brokerURL', [
    optional('maxSessionsPerConnection'),
    optional('maxIdleSessionsPerConnection'),
  ]),
  ...rabbit(
    'spring-rabbitmq',
    [
      required('host'),
      required('port'),
      optional('queues'),
      optional('autoDeclare'),
      optional('autoDeclareProducer'),
    ],
    { addresses: '{{protocol}}://{{host}}:{{port}}' },
  ),
  ...rabbit('rabbitmq', [
    required('addresses'),
    optional('portNumber'),
    optional('queue'),
    optional('autoAck'),
  ]),
  ...mqtt('mqtt', 'paho'),
  ...mqtt('mqtt5', 'paho-mqtt5'),
  ...pair('nats', 'a NATS subject', [required('topic'), ...NATS, optional('jetstreamAsync')], {
    uri: 'nats:{{topic}}',
    parameters: passedOn(NATS),
  }),
  'redis-source': {
    summary: 'Takes the messages of Redis channels.',
    parameters: redis('SUBSCRIBE'),
    from: { ...REDIS, steps: [HAND_ON] },
  },
  'redis-sink': {
    summary: 'Runs a Redis command on the body. The headers key and channel say where.',
    parameters: redis('GET'),
    from: taking(
      headerFrom('CamelRedis.Key', 'key', 'ce-key'),
      headerFrom('CamelRedis.Channel', 'channel', 'ce-channel'),
      { setHeader: { name: 'CamelRedis.Message', simple: '${body}' } },
      { setHeader: { name: 'CamelRedis.Value', simple: '${body}' } },
      { to: REDIS },
    ),
  },
};
