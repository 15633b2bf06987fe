import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assignorOf } from '../../../src/components/kafka/assignors.js';
import { readJaas } from '../../../src/components/kafka/security.js';
import { argumentsOf } from '../../../src/components/rabbitmq/topology.js';
import { freePort, startRoutes, startSteps, validateRoutes } from '../../support/routes.js';

const reading = (uri) => JSON.stringify([{ from: { uri, steps: [{ log: 'x' }] } }]);

describe('broker endpoints at load', () => {
  test.each([
    ['kafka:a', 'error unresolved', /camel.component.kafka.brokers/],
    ['kafka:a?brokers=b&securityProtocol=SASL_SSL', 'error unsupported', /GSSAPI/],
    ['kafka:a?brokers=b&saslAuthType=PLAIN', 'error missing-option', /saslUsername/],
    ['kafka:a?brokers=b&valueDeserializer=io.acme.Avro', 'error needs-java', /io.acme.Avro/],
    ['jms:a', 'error unresolved', /ConnectionFactory/],
    ['activemq:a', 'warning suspicious', /OpenWire or Core/],
    ['activemq:a?brokerURL=vm://localhost', 'error needs-java', /seda:/],
    ['activemq:a?brokerURL=discovery:(multicast://x)', 'error unsupported', /AMQP/],
    ['amqp:a?brokerUrl=RAW(failover:(amqp://a,amqp://b)?x=1)', 'warning no-effect', /: x\./],
    ['amqp:topic:a?durableSubscriptionName=s', 'error missing-option', /clientId/],
    ['paho:a?brokerUrl=http://x', 'error invalid-value', /tcp:/],
    ['nats:a?jetstreamEnabled=true', 'error missing-option', /jetstreamName/],
    ['spring-redis:a:1?channels=c', 'error invalid-value', /SUBSCRIBE/],
  ])('%s: %s', async (uri, kind, message) => {
    const found = await validateRoutes(reading(uri));
    expect(found.map(({ severity, code }) => `${severity} ${code}`)).toEqual([kind]);
    expect(found[0].message).toMatch(message);
  });

  test("reads Spring's nested factory, configuration and component beans", async () => {
    const port = await freePort();
    const { logs } = await startRoutes({
      'route.xml': `<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="pool" class="org.apache.activemq.pool.PooledConnectionFactory" init-method="start" destroy-method="stop">
    <property name="connectionFactory">
      <bean class="org.apache.activemq.ActiveMQConnectionFactory">
        <property name="brokerURL" value="amqp://me:t0p-secret@127.0.0.1:${port}"/>
        <property name="userName" value="me"/>
      </bean>
    </property>
  </bean>
  <bean id="config" class="org.apache.camel.component.jms.JmsConfiguration">
    <property name="connectionFactory" ref="pool"/>
  </bean>
  <bean id="mq" class="org.apache.activemq.camel.component.ActiveMQComponent">
    <property name="configuration" ref="config"/>
  </bean>
  <camelContext xmlns="http://camel.apache.org/schema/spring">
    <route><from uri="mq:queue:in"/><log message="x"/></route>
  </camelContext>
</beans>`,
    });
    const text = () => JSON.stringify(logs);
    await expect
      .poll(text)
      .toContain(`Cannot read from the queue in on the AMQP broker at 127.0.0.1:${port}`);
    expect(text()).not.toContain('t0p-secret');
  });

  test('testConnectionOnStartup fails the start', async () => {
    const uri = `amqp:a?host=127.0.0.1&port=${await freePort()}&testConnectionOnStartup=true`;
    await expect(startRoutes(reading(uri))).rejects.toThrow('ECONNREFUSED');
  });
});

describe('Kafka actions', () => {
  const headers = { CamelKafkaTopic: 'test-a', CamelKafkaTimestamp: Date.UTC(2024, 1, 29) };
  test.each([
    ['regex-router-action', { regex: 'test-(.*)', replacement: 'to-$1' }, 'to-a'],
    ['timestamp-router-action', { topicFormat: '$[topic]_$[timestamp]' }, 'test-a_20240229'],
    [
      'message-timestamp-router-action',
      { timestampKeys: 'day', timestampKeyFormat: 'dd.MM.yyyy' },
      'topic-20230102',
    ],
    ['value-to-key-action', { fields: 'id,day' }, '702.01.2023'],
  ])('%s', async (name, parameters, expected) => {
    const { send } = await startSteps([{ to: { uri: `kamelet:${name}`, parameters } }]);
    const result = await send('{"id":7,"day":"02.01.2023"}', headers);
    expect(result.headers.get('CamelKafkaOverrideTopic') ?? result.headers.get('key')).toBe(
      expected,
    );
  });
});

test('a JAAS line gives back any password', () => {
  const property = fc.property(fc.string(), (password) => {
    const line = `a.Module required username='u' password="${password.replace(/["\\]/g, '\\$&')}";`;
    expect(Object.fromEntries(readJaas(line))).toEqual({ username: 'u', password });
  });
  fc.assert(property, { seed: 1 });
});

test.each(['Range', 'RoundRobin'])(
  '%sAssignor gives each partition to one member, evenly',
  (name) => {
    const { partitionAssigner } = assignorOf(`x.${name}Assignor`);
    const count = fc.integer({ min: 1, max: 12 });
    const property = fc.property(count, count, (partitionsCount, size) => {
      const members = new Map(
        Array.from({ length: size }, (_, id) => [`${id}`, { topics: ['t'] }]),
      );
      const topics = new Map([['t', { partitionsCount }]]);
      const shares = partitionAssigner('0', members, new Set(), { topics }).map(
        ({ assignments }) => assignments.get('t').partitions,
      );
      expect(shares.flat().sort((a, b) => a - b)).toEqual([...Array(partitionsCount).keys()]);
      expect(Math.max(...shares.map(({ length }) => length))).toBe(
        Math.ceil(partitionsCount / size),
      );
    });
    fc.assert(property, { seed: 1 });
  },
);

test("RabbitMQ's arguments are numbers, also below zero", () => {
  const args = { 'consumer.x-priority': '-5', 'queue.x-message-ttl': '60000' };
  expect(argumentsOf({ args }, 'consumer')).toEqual({ 'x-priority': -5 });
  expect(argumentsOf({ args }, 'queue')).toEqual({ 'x-message-ttl': 60_000 });
});
