import dgram from 'node:dgram';
import { once } from 'node:events';
import { timeLimit } from '../../core/awaitable.js';
import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Processor } from '../../core/processor.js';
import { logAt } from '../../support/polling/exchanges.js';
import { ReadTimeout } from './channel.js';
import { closesAfter, framesOf, udpTypeOf } from './consumer.js';
import type { SocketPlan } from './plan.js';
import { ChannelPool } from './pool.js';

/** Sends bytes, and gives the reply's frame if one is awaited and comes. */
type Send = (bytes: Buffer, exchange: Exchange) => Promise<Buffer | undefined>;

export function socketProducer(plan: SocketPlan, context: Context): Processor {
  const { options, codec, address, log } = plan;
  const send = options.protocol === 'tcp' ? overTcp(plan, context) : overUdp(plan);
  return async (exchange) => {
    if (exchange.body === null) {
      logAt(log, options.noReplyLogLevel, `There is no body to send to ${address.text}.`);
      return;
    }
    const reply = await send(codec.encode(exchange.body, exchange), exchange).catch(
      (error: unknown) => {
        throw error instanceof ReadTimeout ? plan.timedOut(plan.replyTimeout(exchange)) : error;
      },
    );
    if (!options.sync) return;
    if (!reply) {
      const message = `No response received from remote server: ${address.text}`;
      throw new JavaException('org.apache.camel.CamelExchangeException', message);
    }
    exchange.body = codec.decode(reply);
  };
}

function overTcp(plan: SocketPlan, context: Context): Send {
  const pool = new ChannelPool(plan, plan.codec.framing, plan.pool);
  const { sync } = plan.options;
  context.own(pool);
  return (bytes, exchange) =>
    pool.use(async (channel) => {
      channel.discardInput(!sync);
      await channel.write(bytes, plan.writeTimeout);
      const reply = sync ? await channel.read(plan.replyTimeout(exchange)) : undefined;
      // A body of several lines gets several replies, which the next message must not find.
      const hasMoreLines = plan.codec.isLines && bytes.subarray(0, -1).includes(bytes.at(-1) ?? 0);
      if ((sync && hasMoreLines) || closesAfter(plan, exchange)) channel.close();
      return reply;
    });
}

/** A socket for each message, so that a reply can belong to no other. */
function overUdp(plan: SocketPlan): Send {
  const { host, port } = plan.address;
  return async (bytes, exchange) => {
    const socket = dgram.createSocket(udpTypeOf(host));
    let timer: NodeJS.Timeout | undefined;
    try {
      await once(socket.bind(), 'listening');
      socket.setBroadcast(plan.broadcast);
      const datagram = await new Promise<Buffer | undefined>((resolve, reject) => {
        const timeout = plan.options.sync ? plan.replyTimeout(exchange) : 0;
        timer = timeLimit(timeout, () => reject(new ReadTimeout(timeout)));
        const sent = (error: Error | null): void => {
          if (error) reject(error);
          else if (!plan.options.sync) resolve(undefined);
        };
        socket.on('error', reject).on('message', resolve);
        // A connected socket hears only its server, and learns at once that nothing listens there.
        if (plan.broadcast) socket.send(bytes, port, host, sent);
        else socket.once('connect', () => socket.send(bytes, sent)).connect(port, host);
      });
      return datagram && framesOf(plan, datagram)[0];
    } finally {
      clearTimeout(timer);
      socket.close();
    }
  };
}
