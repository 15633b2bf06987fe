import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import tls from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, temporaryFolder } from '../../support/routes.js';
import { artemisPort, mosquittoPort, rabbitPort, redisPort } from '../support/brokers.js';
import { certificateFor } from '../support/certificate.js';
import { ensureDebianPackages, startServer } from '../support/servers.js';
import { start, unique } from './support.js';

/** Ends TLS in front of a broker's plain port. */
const inFrontOf = (brokerPort) => async (files) => {
  const target = await brokerPort();
  const identity = { key: fs.readFileSync(files.key), cert: fs.readFileSync(files.certificate) };
  const server = tls.createServer(identity, (client) => {
    const broker = net.connect(target, '127.0.0.1').on('error', () => client.destroy());
    client.on('error', () => {}).on('close', () => broker.destroy());
    client.pipe(broker).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
};

// NATS greets before it turns TLS on, so it needs a server of its own.
async function secureNats({ key, certificate }) {
  ensureDebianPackages('nats-server');
  const port = await freePort();
  const args = `-a 127.0.0.1 -p ${port} --tls --tlscert ${certificate} --tlskey ${key} --auth t0ken`;
  const server = await startServer('/usr/sbin/nats-server', args.split(' '), { port });
  onTestFinished(() => server.stop());
  return port;
}

test.each([
  ['amqp:NAME?brokerUrl=amqps://SERVER', inFrontOf(artemisPort)],
  ['spring-rabbitmq:default?routingKey=NAME&addresses=amqps://SERVER', inFrontOf(rabbitPort)],
  ['paho:NAME?brokerUrl=ssl://SERVER', inFrontOf(mosquittoPort)],
  ['spring-redis:SERVER?command=PING', inFrontOf(redisPort)],
  ['nats:NAME?servers=t0ken@SERVER', secureNats],
])('%s takes only the certificate that it trusts', async (pattern, serve) => {
  const [own, other] = [temporaryFolder(), temporaryFolder()].map(certificateFor);
  const uri = pattern.replace('NAME', unique()).replace('SERVER', `localhost:${await serve(own)}`);
  const routes = Object.entries({ own, other }).flatMap(([id, { certificate }]) => [
    { sslContextParameters: { id, trustStore: certificate } },
    {
      from: {
        uri: `direct:${id}`,
        steps: [{ to: `${uri}&exchangePattern=InOnly&sslContextParameters=#${id}` }],
      },
    },
  ]);
  const { send } = await start(routes, { properties: { 'camelts.limits.brokerWait': '0' } });
  expect((await send('direct:own', 'x')).exception).toBeUndefined();
  expect((await send('direct:other', 'x')).exception.message).toMatch(/certificate/);
});
