import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { defineComponent } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { duration, flag } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { tlsOf } from '../../support/tls/tls.js';
import { addressOf } from './address.js';
import { type Codec, codecOfBeans, lineCodec, RAW, textCodec } from './codecs.js';
import { socketConsumer } from './consumer.js';
import { delimited } from './framing.js';
import { clientTls, hostnameVerification, socketOptions } from './options.js';
import type { SocketPlan } from './plan.js';
import { socketProducer } from './producer.js';

const ENDINGS = { DEFAULT: '\n', AUTO: '\n', UNIX: '\n', WINDOWS: '\r\n', MAC: '\r' };
const RECONNECT_MS = 1000;

const options = z
  .object({
    ...socketOptions,
    textlineDelimiter: z
      .enum(['DEFAULT', 'AUTO', 'UNIX', 'WINDOWS', 'MAC'])
      .default('DEFAULT')
      .describe('What ends a line. The first two write LF, and read LF or CR LF.'),
    encoderMaxLineLength: z
      .int()
      .default(-1)
      .describe('The longest line to send; -1 has no limit.'),
    codec: z.string().optional().describe('A codec bean, such as an HL7MLLPCodec.'),
    timeout: duration().min(0).default(30_000).describe('The wait for a connection or a reply.'),
    writeTimeout: duration().min(0).default(10_000).describe('The wait for a write.'),
    muteException: flag(true, 'The reply to a failed message does not tell its cause.'),
    hostnameVerification: hostnameVerification(true),
  })
  .meta({
    tuning: [
      ...['lazyStartProducer', 'lazySessionCreation', 'cachedAddress', 'minaLogger'],
      ...['maximumPoolSize', 'orderedThreadPoolExecutor'],
    ],
  });

type Options = z.output<typeof options>;

export const mina = defineComponent({
  name: 'mina',
  summary: "As netty, with the options of Camel's mina component.",
  example: `- to: mina:tcp://127.0.0.1:6200?textline=true&timeout=5s`,
  path: 'protocol:host',
  remote: true,
  options,
  consumer: async (given, endpoint) => socketConsumer(await planOf(given, endpoint)),
  producer: async (given, endpoint) => socketProducer(await planOf(given, endpoint), endpoint),
});

async function planOf(given: Options, endpoint: EndpointContext): Promise<SocketPlan> {
  const address = addressOf(given.host, given.port);
  const tls = await tlsOf(endpoint, given);
  if (given.sslContextParameters && given.protocol === 'udp')
    throw new LoadError('invalid-value', 'TLS needs tcp.', { option: 'sslContextParameters' });
  return {
    options: given,
    address,
    log: endpoint.log,
    codec: await codecOf(given, endpoint),
    tls: tls && clientTls(tls.client, given.hostnameVerification),
    serverTls: () => tls?.server,
    connectTimeout: given.timeout,
    headerPrefix: 'CamelMina',
    closeHeader: 'CamelMinaCloseSessionWhenComplete',
    showsCertificate: false,
    faultLevel: 'WARN',
    reconnectInterval: RECONNECT_MS,
    writeTimeout: given.writeTimeout,
    broadcast: false,
    pool: { total: 1, idle: 1, idleTimeout: 0 },
    replyTimeout: () => given.timeout,
    timedOut: (waited) =>
      new JavaException(
        'org.apache.camel.ExchangeTimedOutException',
        `${address.text} did not reply within ${waited} ms.`,
      ),
    failureReply: (error) =>
      given.muteException ? 'java.lang.Exception' : (toText(error) ?? '').replace(/[\r\n]+/g, ' '),
  };
}

function codecOf(given: Options, endpoint: EndpointContext): Codec | Promise<Codec> {
  if (given.codec !== undefined) return codecOfBeans(endpoint, { codec: [given.codec] });
  if (!given.allowDefaultCodec) return RAW;
  if (given.textline) return linesOf(given);
  if (given.protocol === 'udp') return { ...RAW, encode: textCodec(given.encoding).encode };
  const message =
    'Without textline=true or a codec, mina sends serialized Java objects. Set one, or allowDefaultCodec=false for plain bytes.';
  throw new LoadError('needs-java', message);
}

function linesOf(given: Options): Codec {
  const { textlineDelimiter: delimiter, encoderMaxLineLength: longest } = given;
  const ending = ENDINGS[delimiter];
  const mark = delimiter === 'DEFAULT' || delimiter === 'AUTO' ? 'line' : Buffer.from(ending);
  const limit = { bytes: given.decoderMaxLineLength, setBy: 'decoderMaxLineLength' };
  const codec = lineCodec(delimited(mark, limit), ending, given.encoding);
  return {
    ...codec,
    encode(body, exchange) {
      const bytes = codec.encode(body, exchange);
      if (longest <= 0 || bytes.length - ending.length <= longest) return bytes;
      const message = `The line is longer than the ${longest} bytes that encoderMaxLineLength allows.`;
      throw new JavaException('java.lang.IllegalArgumentException', message);
    },
  };
}
