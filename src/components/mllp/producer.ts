import { decode, encode } from '../../core/charsets.js';
import type { EndpointContext } from '../../core/context.js';
import { isBinary, toBytes, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { toException } from '../../core/java/exceptions.js';
import type { Processor } from '../../core/processor.js';
import { tlsOf } from '../../support/tls/tls.js';
import { type Channel, ReadTimeout } from '../socket/channel.js';
import { clientTls } from '../socket/options.js';
import { ChannelPool } from '../socket/pool.js';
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

const REFUSALS = new Map([
  ['AE', 'ApplicationError'],
  ['AR', 'ApplicationReject'],
  ['CE', 'CommitError'],
  ['CR', 'CommitReject'],
]);

export async function mllpProducer(
  options: MllpOptions,
  endpoint: EndpointContext,
): Promise<Processor> {
  const address = mllpAddress(options, '127.0.0.1');
  const tls = await tlsOf(endpoint, options);
  const pool = new ChannelPool(
    {
      address,
      connectTimeout: options.connectTimeout,
      tls: tls && clientTls(tls.client, options.hostnameVerification),
      noDelay: options.tcpNoDelay,
      keepAlive: options.keepAlive,
    },
    mllpFraming(options, endpoint),
    // Receivers count on the order of messages.
    { total: 1, idle: 1, idleTimeout: options.idleTimeout },
  );
  endpoint.own(pool);
  const awaitsReply = options.exchangePattern === 'InOut';

  async function acknowledgement(channel: Channel): Promise<Buffer> {
    const frame = await channel
      .read(options.receiveTimeout, options.readTimeout)
      .catch((thrown: unknown) => {
        const error = toException(thrown);
        const kind = error instanceof ReadTimeout ? 'Timeout' : 'Receive';
        const message = `No acknowledgement from ${address.text}: ${error.message}`;
        throw mllpFailure(`Acknowledgement${kind}`, message, error);
      });
    if (frame) return frame;
    const message = `${address.text} closed the connection without an acknowledgement.`;
    throw mllpFailure('AcknowledgementReceive', message);
  }

  return async (exchange) => {
    const { headers } = exchange;
    for (const suffix of ['', 'String', 'Type'])
      headers.delete(`CamelMllpAcknowledgement${suffix}`);
    const payload = payloadOf(options, exchange);
    const frame = framed(payload);
    const reply = await pool.use(async (channel) => {
      if (endsConnection(exchange, 'BeforeSend', channel)) return undefined;
      const { socket } = channel;
      headers.set('CamelMllpLocalAddress', `/${socket.localAddress}:${socket.localPort}`);
      headers.set('CamelMllpRemoteAddress', `/${socket.remoteAddress}:${socket.remotePort}`);
      channel.discardInput(!awaitsReply);
      await channel.write(frame, options.receiveTimeout).catch((thrown: unknown) => {
        const error = toException(thrown);
        throw mllpFailure('Write', `Cannot send to ${address.text}: ${error.message}`, error);
      });
      const received = awaitsReply ? await acknowledgement(channel) : undefined;
      endsConnection(exchange, 'AfterSend', channel);
      return received;
    });
    if (reply) interpret(reply, options, exchange, address.text);
  };
}

function payloadOf(options: MllpOptions, exchange: Exchange): Buffer {
  const { body } = exchange;
  const text = isBinary(body) ? '' : (toText(body, exchange) ?? '');
  const bytes = (isBinary(body) && toBytes(body)) || encode(text, charsetFor(options, text));
  if (bytes.length === 0) throw mllpFailure('InvalidMessage', 'There is no body to send.');
  const checked = options.validatePayload ? parsed(bytes.toString('latin1'), true) : undefined;
  if (typeof checked === 'string') throw mllpFailure('InvalidMessage', checked);
  return bytes;
}

function interpret(reply: Buffer, options: MllpOptions, exchange: Exchange, peer: string): void {
  const { headers } = exchange;
  const text = decode(reply, charsetFor(options, reply));
  headers.set('CamelMllpAcknowledgement', reply);
  headers.set('CamelMllpAcknowledgementString', text);
  const message = parsed(text, options.validatePayload);
  const code = typeof message === 'string' ? '' : message.rawField('MSA', 1);
  if (!/^[AC][AER]$/.test(code)) {
    const cause = typeof message === 'string' ? message : 'MSA-1 holds no known code.';
    throw mllpFailure('InvalidAcknowledgement', `The reply of ${peer} is faulty. ${cause}`);
  }
  headers.set('CamelMllpAcknowledgementType', code);
  const refusal = REFUSALS.get(code);
  if (refusal) throw mllpFailure(`${refusal}Acknowledgement`, `${peer} answered ${code}.`);
}
