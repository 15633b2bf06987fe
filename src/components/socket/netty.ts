import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { defineComponent } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { commaList, duration, flag, secret } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { camelLevel } from '../../support/logging/levels.js';
import { numberHeader } from '../../support/messaging/headers.js';
import { createTls, type Tls, tlsOf } from '../../support/tls/tls.js';
import { tlsVersions } from '../../support/tls/versions.js';
import { addressOf } from './address.js';
import { type Codec, codecOfBeans, lineCodec, RAW, textCodec } from './codecs.js';
import { socketConsumer } from './consumer.js';
import { delimited } from './framing.js';
import { clientTls, hostnameVerification, socketOptions } from './options.js';
import type { SocketPlan } from './plan.js';
import { socketProducer } from './producer.js';

const options = z
  .object({
    ...socketOptions,
    delimiter: z.enum(['LINE', 'NULL']).default('LINE').describe('What ends a line of text.'),
    autoAppendDelimiter: flag(true, 'Adds that to a body that lacks it.'),
    decoders: commaList().optional().describe('Codec beans that read messages.'),
    encoders: commaList().optional().describe('Codec beans that write messages.'),
    udpByteArrayCodec: flag(false, 'Datagrams are bytes, not text.'),
    useByteBuf: flag(false, 'Bodies are plain bytes, unless a codec is named.'),
    broadcast: flag(false, 'Lets datagrams go to a broadcast address.'),
    udpConnectionlessSending: flag(false, 'Takes a reply from any address.'),
    keepAlive: flag(true, 'Probes idle connections, to notice dead ones.'),
    tcpNoDelay: flag(true, 'Sends small messages at once.'),
    connectTimeout: duration().min(0).default(10_000).describe('The wait for a connection.'),
    requestTimeout: duration().min(0).default(0).describe('The wait for a reply; 0 has no limit.'),
    reconnect: flag(true, 'With clientMode, connects again when the connection ends.'),
    reconnectInterval: duration().min(1).default(10_000).describe('The wait before that.'),
    producerPoolMaxTotal: z.int().default(-1).describe('The most connections; -1 has no limit.'),
    producerPoolMaxIdle: z.int().min(0).default(100).describe('The most that are kept unused.'),
    producerPoolMinEvictableIdle: duration().default(300_000).describe('How long they are kept.'),
    producerPoolEnabled: flag(true, 'If false, messages take turns on one connection.'),
    serverExceptionCaughtLogLevel: camelLevel()
      .default('WARN')
      .describe('The level at which a faulty connection is logged.'),
    ssl: flag(false, 'Uses TLS.'),
    needClientAuth: flag(false, 'The server asks for a trusted client certificate.'),
    sslClientCertHeaders: flag(false, 'Describes that certificate in headers.'),
    hostnameVerification: hostnameVerification(false),
    keyStoreResource: z.string().optional().describe("This side's key and certificate."),
    trustStoreResource: z.string().optional().describe('The certificates to trust.'),
    passphrase: secret().optional().describe('The password of both.'),
    enabledProtocols: commaList()
      .default(['TLSv1.2', 'TLSv1.3'])
      .describe('The TLS versions; none before 1.2 is offered.'),
  })
  .meta({
    tuning: [
      ...['lazyStartProducer', 'lazyChannelCreation', 'synchronous', 'reuseAddress', 'backlog'],
      ...['bossCount', 'bossGroup', 'workerCount', 'workerGroup', 'usingExecutorService'],
      ...['maximumPoolSize', 'nativeTransport', 'receiveBufferSize', 'sendBufferSize'],
      ...['receiveBufferSizePredictor', 'shutdownTimeout', 'producerPoolMinIdle'],
      ...['keyStoreFormat', 'securityProvider', 'serverClosedChannelExceptionCaughtLogLevel'],
    ],
  });

type Options = z.output<typeof options>;

export const netty = defineComponent({
  name: 'netty',
  summary: 'Sends and receives over TCP or UDP: text lines, framed bytes or HL7.',
  example: `- from:
    uri: netty:tcp://127.0.0.1:5155?textline=true
    steps:
      - setBody: {simple: "Got \${body}"}`,
  path: 'protocol:host',
  remote: true,
  options,
  consumer: async (given, endpoint) => socketConsumer(await planOf(given, endpoint)),
  producer: async (given, endpoint) => socketProducer(await planOf(given, endpoint), endpoint),
});

async function planOf(given: Options, endpoint: EndpointContext): Promise<SocketPlan> {
  const address = addressOf(given.host, given.port);
  const tls = await tlsFor(given, endpoint);
  const versions = tlsVersions(given.enabledProtocols);
  const asksClient = given.needClientAuth && { requestCert: true, rejectUnauthorized: true };
  const total = given.producerPoolMaxTotal > 0 ? given.producerPoolMaxTotal : Infinity;
  return {
    options: given,
    address,
    log: endpoint.log,
    codec: await codecOf(given, endpoint),
    tls: tls && clientTls({ ...tls.client, ...versions }, given.hostnameVerification),
    serverTls: () => tls && { ...tls.server, ...versions, ...asksClient },
    connectTimeout: given.connectTimeout,
    noDelay: given.tcpNoDelay,
    keepAlive: given.keepAlive,
    headerPrefix: 'CamelNetty',
    closeHeader: 'CamelNettyCloseChannelWhenComplete',
    showsCertificate: given.sslClientCertHeaders,
    faultLevel: given.serverExceptionCaughtLogLevel,
    reconnectInterval: given.reconnect ? given.reconnectInterval : undefined,
    writeTimeout: given.requestTimeout,
    broadcast: given.broadcast || given.udpConnectionlessSending,
    pool: {
      total: given.producerPoolEnabled ? total : 1,
      idle: given.producerPoolMaxIdle,
      idleTimeout: given.producerPoolMinEvictableIdle,
    },
    replyTimeout: (exchange) =>
      numberHeader(exchange, 'CamelNettyRequestTimeout') ?? given.requestTimeout,
    timedOut: (waited) =>
      new JavaException(
        'io.netty.handler.timeout.ReadTimeoutException',
        `${address.text} did not reply within ${waited} ms.`,
      ),
    // On one line, since a second would pass for the reply to the next message.
    failureReply: (error) => (toText(error) ?? '').replace(/[\r\n\0]+/g, ' '),
  };
}

function codecOf(given: Options, endpoint: EndpointContext): Codec | Promise<Codec> {
  const { decoders, encoders, encoding } = given;
  if (decoders ?? encoders) return codecOfBeans(endpoint, { decoders, encoders });
  if (!given.allowDefaultCodec) return RAW;
  if (given.textline) {
    const isLine = given.delimiter === 'LINE';
    const limit = { bytes: given.decoderMaxLineLength, setBy: 'decoderMaxLineLength' };
    const ending = isLine ? '\n' : '\0';
    const framing = delimited(isLine ? 'line' : Buffer.of(0), limit);
    return lineCodec(framing, given.autoAppendDelimiter ? ending : '', encoding);
  }
  const isBytes = given.useByteBuf || (given.protocol === 'udp' && given.udpByteArrayCodec);
  return isBytes ? RAW : { ...RAW, ...textCodec(encoding) };
}

async function tlsFor(given: Options, endpoint: EndpointContext): Promise<Tls | undefined> {
  const { keyStoreResource: keyStore, trustStoreResource: trustStore, passphrase } = given;
  if (!given.ssl) {
    if (given.sslContextParameters ?? keyStore ?? trustStore)
      endpoint.warn('suspicious', 'Without ssl=true the connection is not encrypted.');
    return undefined;
  }
  if (given.protocol === 'udp')
    throw new LoadError('invalid-value', 'TLS needs tcp.', { option: 'ssl' });
  const named = await tlsOf(endpoint, given);
  const stores = { keyStore, trustStore, keystorePassword: passphrase };
  const rest = { trustStorePassword: passphrase, trustAllCertificates: false, selfSigned: false };
  return named ?? createTls({ ...stores, ...rest }, endpoint);
}
