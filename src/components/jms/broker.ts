import type { ConnectionOptions } from 'node:tls';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { type Address, readAddress } from '../../support/messaging/addresses.js';
import {
  autowired,
  type BrokerBean,
  firstProperty,
  settingsOf,
} from '../../support/messaging/beans.js';
import { clientTls, storeAt } from '../../support/messaging/tls.js';
import { FACTORY, type Factory, POOL } from './factories.js';
import type { JmsOptions } from './options.js';

export interface Server {
  readonly host: string;
  readonly port: number;
  readonly tls: ConnectionOptions | undefined;
}

export interface Broker {
  readonly subject: string;
  readonly servers: readonly Server[];
  readonly username: string | undefined;
  readonly password: string | undefined;
  readonly clientId: string | undefined;
  readonly virtualHost: string | undefined;
}

const AMQP_SCHEMES = /^amqps?$|^amqp\+(nio|ssl|nio\+ssl)$|^auto/;
const NATIVE_SCHEMES = /^(tcp|ssl|nio|nio\+ssl)$/;

/** Finds the broker of an endpoint: in its options, a connection factory, or a framework's properties. */
export async function brokerOf(options: JmsOptions, endpoint: EndpointContext): Promise<Broker> {
  const factory = await factoryOf(options, endpoint);
  const { addresses, query } = readUrl(factory.url ?? defaultUrl(endpoint), endpoint);
  const parameter = (...names: string[]): string | undefined => {
    const value = names.map((name) => query.get(name)).find((each) => each !== null);
    for (const name of names) query.delete(name);
    if (value && /password/i.test(names.join())) endpoint.log.addSecret(value);
    return value;
  };
  const store = (kind: 'key' | 'trust'): ReturnType<typeof storeAt> =>
    storeAt(
      parameter(`transport.${kind}StoreLocation`, `${kind}StorePath`) ??
        options[`${kind}StoreLocation`],
      parameter(`transport.${kind}StorePassword`, `${kind}StorePassword`) ??
        options[`${kind}StorePassword`],
    );
  const tls = await clientTls(endpoint, {
    ...options,
    keyStore: store('key'),
    trustStore: store('trust'),
    verifyHost: parameter('transport.verifyHost', 'verifyHost', 'verifyHostName') !== 'false',
  });
  if (parameter('transport.trustAll', 'trustAll') === 'true') tls.rejectUnauthorized = false;
  const allSecure = parameter('sslEnabled') === 'true' || options.useSsl;
  const servers = addresses.map(({ scheme, host, port }) => {
    const isSecure = allSecure || /amqps|ssl/.test(scheme);
    const usualPort = NATIVE_SCHEMES.test(scheme) ? 61616 : isSecure ? 5671 : 5672;
    return { host, port: port ?? usualPort, tls: isSecure ? tls : undefined };
  });
  const username = parameter('jms.username', 'jms.userName', 'user') ?? addresses[0]?.username;
  const password = parameter('jms.password', 'password') ?? addresses[0]?.password;
  const clientId = parameter('jms.clientID', 'clientID');
  const virtualHost = parameter('amqp.vhost');
  if (query.size > 0)
    warnOnce(
      endpoint,
      'no-effect',
      `These options of the broker's URL are for Java's client, and have no effect: ${[...new Set(query.keys())].join(', ')}.`,
    );
  return {
    subject: `the AMQP broker at ${servers.map(({ host, port }) => `${host}:${port}`).join(',')}`,
    servers,
    username: options.username ?? factory.username ?? username,
    password: options.password ?? factory.password ?? password,
    clientId: options.clientId ?? factory.clientId ?? clientId,
    virtualHost,
  };
}

async function factoryOf(options: JmsOptions, endpoint: EndpointContext): Promise<Factory> {
  const { connectionFactory, brokerUrl, host, port } = options;
  if (connectionFactory !== undefined)
    return settingsOf(endpoint, connectionFactory, FACTORY, 'connectionFactory');
  if (brokerUrl !== undefined) return { url: brokerUrl };
  if (host !== undefined || port !== undefined)
    return { url: `amqp://${host ?? 'localhost'}${port === undefined ? '' : `:${port}`}` };
  const pool = (await endpoint.onlyBean(POOL))?.value as BrokerBean<Factory> | undefined;
  const declared =
    pool?.settings ?? (await autowired<Factory>(endpoint, FACTORY, 'connectionFactory'));
  const under = (...names: string[]): string | undefined =>
    firstProperty(
      endpoint,
      ...['spring.artemis', 'spring.activemq', 'quarkus.artemis', 'quarkus.qpid-jms'].flatMap(
        (prefix) => names.map((name) => `${prefix}.${name}`),
      ),
    );
  return (
    declared ?? {
      url: under('broker-url', 'url'),
      username: under('user', 'username'),
      password: under('password'),
    }
  );
}

function defaultUrl(endpoint: EndpointContext): string {
  if (endpoint.scheme === 'amqp') return 'amqp://localhost:5672';
  if (endpoint.scheme.startsWith('activemq')) return 'tcp://localhost:61616';
  throw new LoadError(
    'unresolved',
    `No broker is set. Declare a ConnectionFactory bean, or set the property camel.component.${endpoint.scheme}.broker-url.`,
  );
}

/** Reads one URL, or a list such as `failover:(first,second)?options`. */
function readUrl(
  url: string,
  endpoint: EndpointContext,
): { addresses: Address[]; query: URLSearchParams } {
  const [, list = url.replace(/^failover:(\/\/)?(?=\w+:\/\/)/, ''), outer = ''] =
    /^(?:failover:(?:\/\/)?)?\((.*)\)(?:\?(.*))?$/s.exec(url.trim()) ?? [];
  const query = new URLSearchParams(outer.replaceAll('failover.nested.', ''));
  const addresses = list.split(/,\s*(?=[\w+]+:\/\/)/).map((text) => {
    const scheme = /^\s*([\w+]+):/.exec(text)?.[1]?.toLowerCase() ?? '';
    checkProtocol(scheme, endpoint);
    const address = readAddress(text.replace(/;(?=[\w.]+=)/g, '&'), endpoint, 'brokerUrl');
    for (const [name, value] of address.query) query.set(name, value);
    return address;
  });
  return { addresses, query };
}

function checkProtocol(scheme: string, endpoint: EndpointContext): void {
  if (AMQP_SCHEMES.test(scheme)) return;
  if (NATIVE_SCHEMES.test(scheme))
    return warnOnce(
      endpoint,
      'suspicious',
      `A ${scheme}:// URL means OpenWire or Core to Java's clients, but camelts speaks AMQP 1.0 to that port. Artemis takes both there unless its acceptor says otherwise; ActiveMQ Classic needs its AMQP connector, usually amqp://host:5672.`,
    );
  throw new LoadError(
    scheme === 'vm' ? 'needs-java' : 'unsupported',
    scheme === 'vm'
      ? 'vm:// is a broker inside the JVM. Run a broker and give its amqp:// address, or use seda: for a queue in this process.'
      : `The broker's URL needs another protocol than AMQP 1.0 over TCP. Give its AMQP address, such as amqp://host:5672.`,
  );
}

function warnOnce(
  endpoint: EndpointContext,
  code: 'suspicious' | 'no-effect',
  message: string,
): void {
  endpoint.local(`jms warning ${message}`, () => {
    endpoint.warn(code, message);
    return true;
  });
}
