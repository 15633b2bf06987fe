import { decode, encode } from '../../core/charsets.js';
import type { Consumer, Intake } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import { isBinary, isTruthy, toBytes, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import type { Hl7Message } from '../../support/hl7/message.js';
import { consumerExchange } from '../../support/polling/exchanges.js';
import { tlsOf } from '../../support/tls/tls.js';
import { addCertificateHeaders } from '../socket/certificate.js';
import type { Channel } from '../socket/channel.js';
import { tcpServer } from '../socket/tcp-consumer.js';
import type { MllpOptions } from './options.js';
import {
  charsetFor,
  endsConnection,
  framed,
  mllpAddress,
  mllpFailure,
  mllpFraming,
  parsed,
} from './wire.js';

const WHOLE_FIELDS = Object.entries({
  ...{ SendingApplication: 3, SendingFacility: 4, ReceivingApplication: 5, ReceivingFacility: 6 },
  ...{ Timestamp: 7, Security: 8, MessageType: 9, MessageControlId: 10, ProcessingId: 11 },
  ...{ VersionId: 12, Charset: 18 },
});

export async function mllpConsumer(
  options: MllpOptions,
  endpoint: EndpointContext,
): Promise<Consumer> {
  async function handle(frame: Buffer, channel: Channel, intake: Intake): Promise<void> {
    const charset = charsetFor(options, frame);
    const text = decode(frame, charset);
    const message = parsed(text, false);
    const exchange = consumerExchange(options);
    exchange.body = options.stringPayload ? text : frame;
    exchange.properties.set('CamelMllpAutoAcknowledge', options.autoAck);
    if (options.charsetName ?? !options.stringPayload)
      exchange.properties.set('CamelCharsetName', charset);
    addConnectionHeaders(exchange, channel);
    if (options.hl7Headers && typeof message !== 'string') addMshHeaders(exchange, message);
    const checked = options.validatePayload ? parsed(text, true) : undefined;
    if (typeof checked === 'string') exchange.exception = mllpFailure('InvalidMessage', checked);

    await intake.dispatch(exchange);

    if (endsConnection(exchange, 'BeforeSend', channel)) return;
    const acknowledgement = acknowledgementOf(exchange, message, charset);
    if (acknowledgement) await channel.write(framed(acknowledgement), options.receiveTimeout);
    else if (options.exchangePattern === 'InOut') {
      const cause = 'autoAck is off, and the route set no CamelMllpAcknowledgement property.';
      throw mllpFailure('InvalidAcknowledgement', cause);
    }
    endsConnection(exchange, 'AfterSend', channel);
  }

  return tcpServer(
    {
      address: mllpAddress(options, '0.0.0.0'),
      tls: (await tlsOf(endpoint, options))?.server,
      noDelay: options.tcpNoDelay,
      keepAlive: options.keepAlive,
      maxConnections: options.maxConcurrentConsumers,
    },
    {
      framing: mllpFraming(options, endpoint),
      options,
      log: endpoint.log,
      faultLevel: 'WARN',
      idleTimeout: options.idleTimeout,
      readTimeout: options.readTimeout,
      handle,
    },
  );
}

function addConnectionHeaders({ headers }: Exchange, { socket }: Channel): void {
  headers.set('CamelMllpLocalAddress', `/${socket.localAddress}:${socket.localPort}`);
  headers.set('CamelMllpRemoteAddress', `/${socket.remoteAddress}:${socket.remotePort}`);
  addCertificateHeaders(headers, socket, 'CamelMllpSslClientCert', 'SerialNo');
}

function addMshHeaders({ headers }: Exchange, message: Hl7Message): void {
  for (const [name, field] of WHOLE_FIELDS) {
    const value = message.rawField('MSH', field);
    if (value) headers.set(`CamelMllp${name}`, value);
  }
  headers.set('CamelMllpEventType', message.header(9, 1));
  headers.set('CamelMllpTriggerEvent', message.header(9, 2));
}

function acknowledgementOf(
  exchange: Exchange,
  message: Hl7Message | string,
  charset: string,
): Buffer | undefined {
  const property = (name: string): unknown => exchange.properties.get(`CamelMllp${name}`);
  const given = property('Acknowledgement') ?? property('AcknowledgementString') ?? undefined;
  if (given !== undefined)
    return isBinary(given) ? (toBytes(given) ?? undefined) : encode(toText(given) ?? '', charset);
  if (!isTruthy(property('AutoAcknowledge'))) return undefined;
  if (typeof message === 'string')
    throw mllpFailure('AcknowledgementGeneration', `Cannot acknowledge. ${message}`);
  const asked = toText(property('AcknowledgementType')) ?? '';
  const hasFailed = exchange.exception !== undefined || exchange.rollbackOnly;
  // A sender discards what is acknowledged, so a failed route never says AA.
  const code = /^[AC][ER]$/.test(asked) ? asked : hasFailed ? 'AE' : asked === 'CA' ? 'CA' : 'AA';
  const text = toText(property('AcknowledgementMsaText')) ?? undefined;
  const controlId = `${message.rawField('MSH', 10)}A`;
  return encode(message.acknowledge(code, { text, controlId }).encode(), charset);
}
