import { timeLimit } from '../../core/awaitable.js';
import { Fifo } from '../../support/fifo.js';
import { Channel, connect, type Destination } from './channel.js';
import type { Framing } from './framing.js';

export interface PoolSize {
  readonly total: number;
  readonly idle: number;
  /** How long a connection may lie unused; 0 is for ever. */
  readonly idleTimeout: number;
}

/** Connections to one server. Each serves one message at a time, so no reply can go astray. */
export class ChannelPool {
  private readonly idle = new Map<Channel, NodeJS.Timeout | undefined>();
  private readonly waiting = new Fifo<() => void>();
  private inUse = 0;
  private isStopped = false;

  constructor(
    private readonly destination: Destination,
    private readonly framing: Framing,
    private readonly size: PoolSize,
  ) {}

  /** A connection whose work fails is closed, since a late reply might still come on it. */
  async use<T>(work: (channel: Channel) => Promise<T>): Promise<T> {
    if (this.inUse < this.size.total) this.inUse++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    let channel: Channel | undefined;
    try {
      channel = this.takeIdle() ?? new Channel(await connect(this.destination), this.framing);
      const result = await work(channel);
      this.keep(channel);
      return result;
    } catch (error) {
      channel?.socket.destroy();
      throw error;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.inUse--;
    }
  }

  stop(): void {
    this.isStopped = true;
    for (const channel of this.idle.keys()) this.remove(channel).close();
  }

  private takeIdle(): Channel | undefined {
    for (const channel of this.idle.keys()) {
      if (this.remove(channel).isOpen) return channel;
      channel.close();
    }
    return undefined;
  }

  private keep(channel: Channel): void {
    const { idle, idleTimeout } = this.size;
    if (this.isStopped || !channel.isOpen || this.idle.size >= idle) {
      channel.close();
      return;
    }
    channel.discardInput(true);
    const expire = (): void => this.remove(channel).close();
    this.idle.set(channel, timeLimit(idleTimeout, expire)?.unref());
  }

  private remove(channel: Channel): Channel {
    clearTimeout(this.idle.get(channel));
    this.idle.delete(channel);
    return channel;
  }
}
