import fs from 'node:fs';
import path from 'node:path';
import { freePort } from '../../support/routes.js';
import { ensureDebianPackages, isListening, mavenClassPath } from './servers.js';
import { sharedServer, SMALL_JVM } from './shared-servers.js';

/* Each gives the port of a broker on loopback: the machine's own if it listens, else one for this run. */

async function usualOrOwn(debianPackage, usualPort, commandFor) {
  if (!process.env.CAMELTS_OWN_SERVERS && (await isListening(usualPort))) return usualPort;
  const server = await sharedServer(debianPackage, async (folder) => {
    ensureDebianPackages(debianPackage);
    const port = await freePort();
    return { port, ...(await commandFor(port, folder)) };
  });
  return server.port;
}

export const redisPort = () =>
  usualOrOwn('redis-server', 6379, (port) => ({
    command: 'redis-server',
    args: ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''],
  }));

export const natsPort = () =>
  usualOrOwn('nats-server', 4222, (port, folder) => ({
    command: '/usr/sbin/nats-server',
    args: ['-a', '127.0.0.1', '-p', `${port}`, '-js', '-sd', folder],
  }));

// With no configuration file it listens on loopback only.
export const mosquittoPort = () =>
  usualOrOwn('mosquitto', 1883, (port) => ({
    command: '/usr/sbin/mosquitto',
    args: ['-p', `${port}`],
  }));

export const rabbitPort = () =>
  usualOrOwn('rabbitmq-server', 5672, async (port, folder) => {
    const [mapper, distribution] = [await freePort(), await freePort()];
    fs.writeFileSync(path.join(folder, 'plugins'), '[].');
    // A port mapper of its own, in the same process group, so that it ends with the broker.
    const script = `epmd -port ${mapper} & sleep 1; exec /usr/lib/rabbitmq/bin/rabbitmq-server`;
    const env = {
      HOME: folder,
      ERL_EPMD_ADDRESS: '127.0.0.1',
      ERL_EPMD_PORT: `${mapper}`,
      RABBITMQ_NODENAME: `camelts${port}@localhost`,
      RABBITMQ_NODE_IP_ADDRESS: '127.0.0.1',
      RABBITMQ_NODE_PORT: `${port}`,
      RABBITMQ_DIST_PORT: `${distribution}`,
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: '-kernel inet_dist_use_interface {127,0,0,1}',
      RABBITMQ_CONFIG_FILE: path.join(folder, 'rabbitmq'),
      RABBITMQ_MNESIA_BASE: folder,
      RABBITMQ_LOG_BASE: folder,
      RABBITMQ_ENABLED_PLUGINS_FILE: path.join(folder, 'plugins'),
    };
    return { command: 'sh', args: ['-c', script], env };
  });

/** Artemis gives a message three attempts, and then puts it on `DLA::DLQ.<queue>`. */
export async function artemisPort() {
  const server = await sharedServer('artemis', async () => {
    const classPath = mavenClassPath(
      'artemis',
      'org.apache.artemis:artemis-jakarta-server:2.57.0',
      'org.apache.artemis:artemis-amqp-protocol:2.57.0',
      'org.apache.qpid:qpid-jms-client:2.7.0',
    );
    const [amqp, port] = [await freePort(), await freePort()];
    const program = path.join(import.meta.dirname, 'Artemis.java');
    const args = [...SMALL_JVM, '-cp', classPath, program, `${amqp}`, `${port}`];
    return { command: 'java', args, port, amqp };
  });
  return server.amqp;
}
