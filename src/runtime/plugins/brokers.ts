import type { PluginTable } from '../../core/plugins.js';

const jmsBeans = (): Promise<typeof import('../../components/jms/factories.js')> =>
  import('../../components/jms/factories.js');
const redisBeans = (): Promise<typeof import('../../components/redis/beans.js')> =>
  import('../../components/redis/beans.js');
const rabbit = (): Promise<typeof import('../../components/rabbitmq/index.js')> =>
  import('../../components/rabbitmq/index.js');
const mqtt = (): Promise<typeof import('../../components/mqtt/index.js')> =>
  import('../../components/mqtt/index.js');

/** Several names that one function defines. */
function named<T>(
  names: readonly string[],
  load: () => Promise<(name: string) => T>,
): Record<string, () => Promise<T>> {
  return Object.fromEntries(names.map((name) => [name, async () => (await load())(name)]));
}

export const brokers: PluginTable = {
  components: {
    kafka: async () => (await import('../../components/kafka/index.js')).kafka,
    ...named(
      ['jms', 'activemq', 'activemq6', 'amqp', 'sjms', 'sjms2'],
      async () => (await import('../../components/jms/index.js')).jmsComponent,
    ),
    'spring-rabbitmq': async () => (await rabbit()).springRabbitmq,
    rabbitmq: async () => (await rabbit()).rabbitmq,
    paho: async () => (await mqtt()).paho,
    'paho-mqtt5': async () => (await mqtt()).pahoMqtt5,
    nats: async () => (await import('../../components/nats/index.js')).nats,
    'spring-redis': async () => (await import('../../components/redis/index.js')).springRedis,
  },
  beanTypes: {
    ...named(
      [
        'org.apache.activemq.ActiveMQConnectionFactory',
        'org.apache.activemq.ActiveMQSslConnectionFactory',
        'org.apache.activemq.spring.ActiveMQConnectionFactory',
        'org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory',
        'org.apache.activemq.artemis.jms.client.ActiveMQJMSConnectionFactory',
        'org.apache.qpid.jms.JmsConnectionFactory',
      ],
      async () => (await jmsBeans()).connectionFactory,
    ),
    ...named(
      [
        'org.messaginghub.pooled.jms.JmsPoolConnectionFactory',
        'org.apache.activemq.pool.PooledConnectionFactory',
        'org.apache.activemq.jms.pool.PooledConnectionFactory',
        'org.springframework.jms.connection.CachingConnectionFactory',
        'org.springframework.jms.connection.SingleConnectionFactory',
        'org.springframework.jms.connection.UserCredentialsConnectionFactoryAdapter',
      ],
      async () => (await jmsBeans()).pooledFactory,
    ),
    ...named(
      [
        'org.apache.camel.component.jms.JmsConfiguration',
        'org.apache.camel.component.activemq.ActiveMQConfiguration',
        'org.apache.activemq.camel.component.ActiveMQConfiguration',
      ],
      async () => (await jmsBeans()).jmsConfiguration,
    ),
    ...named(
      [
        'com.rabbitmq.client.ConnectionFactory',
        'org.springframework.amqp.rabbit.connection.CachingConnectionFactory',
      ],
      async () => (await import('../../components/rabbitmq/broker.js')).connectionFactory,
    ),
    ...named(
      [
        'org.springframework.data.redis.connection.jedis.JedisConnectionFactory',
        'org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory',
      ],
      async () => (await redisBeans()).connectionFactory,
    ),
    ...named(
      [
        'org.springframework.data.redis.core.RedisTemplate',
        'org.springframework.data.redis.core.StringRedisTemplate',
      ],
      async () => (await redisBeans()).template,
    ),
    ...named(
      ['org.springframework.data.redis.serializer.StringRedisSerializer'],
      async () => (await redisBeans()).stringSerializer,
    ),
  },
};
