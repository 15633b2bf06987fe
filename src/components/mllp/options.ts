import * as z from 'zod';
import { byteSize, duration, flag } from '../../core/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';
import { charsetOption } from '../socket/codecs.js';
import { hostnameVerification } from '../socket/options.js';

export const OPTIONS = z
  .object({
    hostname: z.string().describe('host, host:port, or a port alone for every interface.'),
    port: z.int().optional().describe('The port.'),
    autoAck: flag(true, 'Answers AA once the route completes, and AE if it fails.'),
    hl7Headers: flag(true, 'Sets the CamelMllp headers from the MSH segment.'),
    stringPayload: flag(true, 'The body is text; if false, bytes.'),
    validatePayload: flag(false, 'Checks that messages and acknowledgements are whole HL7.'),
    requireEndOfData: flag(true, 'If false, a frame may end without its last carriage return.'),
    charsetName: charsetOption.describe('The character set, whatever MSH-18 says.'),
    defaultCharset: charsetOption.describe('The one for an empty MSH-18; by default ISO-8859-1.'),
    exchangePattern: z
      .enum(['InOnly', 'InOut'])
      .default('InOut')
      .describe('With InOnly, a producer awaits no acknowledgement and a consumer owes none.'),
    bridgeErrorHandler: flag(true, "Hands a faulty frame to the route's error handling."),
    maxConcurrentConsumers: z.int().min(1).default(5).describe('The most senders at a time.'),
    maxBufferSize: byteSize().min(1).optional().describe('The longest message to receive.'),
    connectTimeout: duration().min(0).default(30_000).describe('The wait for a connection.'),
    receiveTimeout: duration().min(0).default(15_000).describe('The wait for an acknowledgement.'),
    readTimeout: duration().min(0).default(5000).describe('The longest pause within a frame.'),
    idleTimeout: duration().min(0).default(0).describe('Closes a connection unused for this long.'),
    keepAlive: flag(true, 'Probes idle connections, to notice dead ones.'),
    tcpNoDelay: flag(true, 'Sends small messages at once.'),
    hostnameVerification: hostnameVerification(true),
    ...TLS_CHOICE,
  })
  .meta({
    tuning: [
      ...['lazyStartProducer', 'acceptTimeout', 'backlog', 'reuseAddress', 'idleTimeoutStrategy'],
      ...['minBufferSize', 'receiveBufferSize', 'sendBufferSize', 'logPhi', 'logPhiMaxBytes'],
      ...['bindRetryInterval', 'bindTimeout'],
    ],
  });

export type MllpOptions = z.output<typeof OPTIONS>;
