import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { Admin } from '@platformatic/kafka';
import { freePort } from '../../support/routes.js';
import { certificateFor } from './certificate.js';
import { mavenClassPath } from './servers.js';
import { sharedServer, SMALL_JVM } from './shared-servers.js';

export const KAFKA_USER = { username: 'teller', password: 'k4fka-s3cret' };

/**
 * The run's one Kafka node, which makes topics of two partitions on demand.
 * `brokers` is its plain listener. `secureBrokers` takes SASL PLAIN and SCRAM-SHA-256 over TLS, with
 * `certificate`. `behindRelay.port` tells clients to use `behindRelay.advertised`, for a relay to take.
 */
export async function startKafka() {
  const server = await sharedServer('kafka', prepareKafka);
  const admin = adminOf(server.brokers);
  await admin.metadata({ topics: [] }).finally(() => admin.close());
  return server;
}

export const javaOptions = () => [
  ...SMALL_JVM,
  '-cp',
  mavenClassPath('kafka', 'org.apache.kafka:kafka_2.13:4.4.0'),
];

export const adminOf = (brokers) =>
  new Admin({ clientId: 'test', bootstrapBrokers: [brokers], retries: 200, retryDelay: 250 });

/** Formats a node in a folder, and gives the command that starts it. */
async function prepareKafka(folder) {
  const java = javaOptions();
  const [port, controller, secure, relayed, advertised] = await Promise.all(
    Array.from({ length: 5 }, freePort),
  );
  const { certificate, keyAndCertificate } = certificateFor(folder);
  const { username, password } = KAFKA_USER;
  const at = (listenerPort) => `127.0.0.1:${listenerPort}`;
  const common = `PLAINTEXT://${at(port)},CONTROLLER://${at(controller)},SECURE://localhost:${secure}`;
  const settings = path.join(folder, 'server.properties');
  fs.writeFileSync(
    settings,
    `process.roles=broker,controller
node.id=1
controller.quorum.voters=1@${at(controller)}
controller.listener.names=CONTROLLER
inter.broker.listener.name=PLAINTEXT
listeners=${common.replace('localhost', '127.0.0.1')},RELAYED://${at(relayed)}
advertised.listeners=${common},RELAYED://${at(advertised)}
listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,RELAYED:PLAINTEXT,SECURE:SASL_SSL
sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256
listener.name.secure.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_${username}="${password}";
listener.name.secure.scram-sha-256.sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required;
ssl.keystore.type=PEM
ssl.keystore.location=${keyAndCertificate}
log.dirs=${folder}/data
num.partitions=2
num.network.threads=1
num.io.threads=2
offsets.topic.num.partitions=1
offsets.topic.replication.factor=1
transaction.state.log.num.partitions=1
transaction.state.log.replication.factor=1
transaction.state.log.min.isr=1
group.initial.rebalance.delay.ms=0
group.min.session.timeout.ms=1000
log.cleaner.dedupe.buffer.size=4194304
`,
  );
  const clusterId = Buffer.from(randomUUID().slice(0, 16)).toString('base64url');
  const scram = `SCRAM-SHA-256=[name=${username},password=${password}]`;
  const format = ['format', `--cluster-id=${clusterId}`, '-c', settings, '--add-scram', scram];
  execFileSync('java', [...java, 'kafka.tools.StorageTool', ...format], { stdio: 'pipe' });
  return {
    command: 'java',
    args: [...java, 'kafka.Kafka', settings],
    port,
    brokers: at(port),
    secureBrokers: `localhost:${secure}`,
    certificate,
    behindRelay: { port: relayed, advertised },
  };
}
