import dgram from 'node:dgram';
import { once } from 'node:events';
import { isIPv4, isIPv6 } from 'node:net';
import type { Consumer, Intake } from '../../core/consumer.js';
import { isTruthy } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { toException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import { consumerExchange, logAt } from '../../support/polling/exchanges.js';
import { addCertificateHeaders } from './certificate.js';
import { FrameBuffer } from './framing.js';
import type { SocketPlan } from './plan.js';
import { type Dialogue, javaAddress, listenFailure, tcpClient, tcpServer } from './tcp-consumer.js';

// UDP cannot slow its sender, so past this many it drops datagrams instead of filling the memory.
const MOST_DATAGRAMS_UNDER_WAY = 1000;

export function socketConsumer(plan: SocketPlan): Consumer {
  const { options, log, faultLevel, codec } = plan;
  if (options.protocol === 'udp') {
    if (!options.clientMode) return udpServer(plan);
    throw new LoadError('invalid-value', 'clientMode needs tcp.', { option: 'clientMode' });
  }
  const dialogue: Dialogue = {
    framing: codec.framing,
    options,
    log,
    faultLevel,
    async handle(frame, channel, intake) {
      const { socket } = channel;
      const exchange = exchangeOf(plan, frame, {
        Local: javaAddress(socket.localAddress, socket.localPort),
        Remote: javaAddress(socket.remoteAddress, socket.remotePort),
      });
      if (plan.showsCertificate)
        addCertificateHeaders(exchange.headers, socket, 'CamelNettySSLClientCert', 'SerialNumber');
      const reply = await replyTo(plan, exchange, intake);
      if (reply) await channel.write(reply, plan.writeTimeout);
      const isUnanswered = options.sync && !reply && options.disconnectOnNoReply;
      if (isUnanswered || closesAfter(plan, exchange)) channel.close();
    },
  };
  return options.clientMode
    ? tcpClient(plan, dialogue, plan.reconnectInterval)
    : tcpServer({ ...plan, tls: plan.serverTls() }, dialogue);
}

export function closesAfter({ closeHeader, options }: SocketPlan, exchange: Exchange): boolean {
  const asked = exchange.properties.get(closeHeader) ?? exchange.headers.get(closeHeader);
  return isTruthy(asked ?? options.disconnect);
}

function exchangeOf(plan: SocketPlan, frame: Buffer, ends: Record<string, string>): Exchange {
  const exchange = consumerExchange(plan.options);
  if (plan.options.sync) exchange.pattern = 'InOut';
  exchange.body = plan.codec.decode(frame);
  for (const [end, address] of Object.entries(ends))
    exchange.headers.set(`${plan.headerPrefix}${end}Address`, address);
  return exchange;
}

/** Routes a message. The reply is given only once its completions have run, which may still fail it. */
async function replyTo(
  plan: SocketPlan,
  exchange: Exchange,
  intake: Intake,
): Promise<Buffer | undefined> {
  const { options, codec, log } = plan;
  let reply: Buffer | undefined;
  await intake.dispatch(exchange, () => {
    if (!options.sync || exchange.exception) return;
    if (exchange.body !== null) reply = codec.encode(exchange.body, exchange);
    else
      logAt(log, options.noReplyLogLevel, `Route ${intake.route.id} left no body to reply with.`);
  });
  if (!options.sync || !exchange.exception) return reply;
  return codec.encode(log.mask(plan.failureReply(exchange.exception), exchange), exchange);
}

export const udpTypeOf = (host: string): dgram.SocketType => (isIPv6(host) ? 'udp6' : 'udp4');

/** The frames of one datagram. Its end also ends a line that has no delimiter. */
export function framesOf({ codec }: SocketPlan, datagram: Buffer): Buffer[] {
  const buffer = new FrameBuffer(codec.framing);
  buffer.push(datagram);
  const frames: Buffer[] = [];
  for (let frame = buffer.next(); frame; frame = buffer.next()) frames.push(frame);
  if (buffer.size === 0) return frames;
  if (codec.isLines) return [...frames, datagram.subarray(-buffer.size)];
  throw new Error('It ends within a message.');
}

function udpServer(plan: SocketPlan): Consumer {
  const { address, log, faultLevel } = plan;
  const isGroup = isIPv4(address.host) && /^2(2[4-9]|3\d)\./.test(address.host);
  const underWay = new Set<Promise<void>>();
  let socket: dgram.Socket | undefined;
  return {
    async start(intake) {
      const bound = dgram.createSocket({ type: udpTypeOf(address.host), reuseAddr: isGroup });
      const warn = (text: string): void =>
        logAt(log, faultLevel, `Route ${intake.route.id} ${text}`);
      async function receive(datagram: Buffer, from: dgram.RemoteInfo): Promise<void> {
        const ends = {
          Local: javaAddress(bound.address().address, address.port),
          Remote: javaAddress(from.address, from.port),
        };
        for (const frame of framesOf(plan, datagram)) {
          const reply = await replyTo(plan, exchangeOf(plan, frame, ends), intake);
          if (reply) await sendDatagram(bound, reply, from.port, from.address);
        }
      }
      let isDropping = false;
      bound.on('message', (datagram, from) => {
        if (underWay.size === 0) isDropping = false;
        if (underWay.size >= MOST_DATAGRAMS_UNDER_WAY) {
          if (!isDropping) warn('cannot keep up, and drops datagrams.');
          isDropping = true;
          return;
        }
        const work: Promise<void> = receive(datagram, from)
          .catch((error: unknown) => {
            warn(`failed on a datagram from ${from.address}: ${toException(error).message}`);
          })
          .finally(() => underWay.delete(work));
        underWay.add(work);
      });
      try {
        await once(bound.bind(address.port, address.host), 'listening');
        if (isGroup) bound.addMembership(address.host);
      } catch (error) {
        bound.close();
        throw listenFailure(address, error);
      }
      socket = bound.on('error', (error) => warn(`cannot receive: ${error.message}`));
    },
    async stop() {
      const closing = socket?.removeAllListeners('message');
      socket = undefined;
      await Promise.all(underWay);
      if (closing) await once(closing.close(), 'close');
    },
  };
}

function sendDatagram(
  socket: dgram.Socket,
  bytes: Buffer,
  port: number,
  host: string,
): Promise<void> {
  return new Promise((resolve, reject) => {
    socket.send(bytes, port, host, (error) => (error ? reject(error) : resolve()));
  });
}
