import type { Exchange } from '../../core/exchange.js';
import type { Broker } from './broker.js';

const open = new WeakMap<Exchange, HeldSends>();

/**
 * What the route of a transacted consumer sends to its broker. The client has no AMQP transactions,
 * so the sends wait here, and leave between the route's success and the acknowledgement.
 */
export class HeldSends {
  private readonly sends: (() => Promise<void>)[] = [];

  private constructor(private readonly broker: Broker) {}

  static begin(exchange: Exchange, broker: Broker): void {
    open.set(exchange, new HeldSends(broker));
  }

  /** False if the send is no part of a transaction, and must leave now. */
  static take(exchange: Exchange, broker: Broker, send: () => Promise<void>): boolean {
    const held = open.get(exchange.root);
    if (held?.broker.subject !== broker.subject) return false;
    held.sends.push(send);
    return true;
  }

  /** Sends what was held, in order, unless the route failed. */
  static async end(exchange: Exchange): Promise<void> {
    const held = open.get(exchange);
    open.delete(exchange);
    if (!held || exchange.exception || exchange.rollbackOnly) return;
    for (const send of held.sends) await send();
  }
}
