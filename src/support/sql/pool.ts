import { timeLimit } from '../../core/awaitable.js';
import type { Service } from '../../core/consumer.js';
import type { Connect, Connection } from './driver.js';
import { jdbcClassOf, noConnection } from './failures.js';

export interface PoolLimits {
  readonly size: number;
  /** How long to wait for a free connection; 0 waits for ever. */
  readonly waitTime: number;
  /** An older connection is not used again, since a firewall may have forgotten it; 0 keeps it. */
  readonly idleTime: number;
}

/** Connections to one database, opened as they are needed. */
export class Pool implements Service {
  private readonly all = new Set<Connection>();
  private readonly idle: { connection: Connection; since: number }[] = [];
  private readonly waiting = new Set<() => void>();
  private lent = 0;

  constructor(
    private readonly subject: string,
    private readonly connect: Connect,
    private readonly limits: PoolLimits,
  ) {}

  async acquire(): Promise<Connection> {
    if (this.lent < this.limits.size) this.lent++;
    else await this.turn();
    const { idleTime } = this.limits;
    for (let spare = this.idle.pop(); spare; spare = this.idle.pop()) {
      const isStale = idleTime > 0 && Date.now() - spare.since > idleTime;
      if (!spare.connection.broken && !isStale) return spare.connection;
      this.discard(spare.connection);
    }
    try {
      const connection = await this.connect();
      this.all.add(connection);
      return connection;
    } catch (error) {
      this.passTurn();
      throw error;
    }
  }

  release(connection: Connection): void {
    if (connection.broken) this.discard(connection);
    else this.idle.push({ connection, since: Date.now() });
    this.passTurn();
  }

  async use<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await this.acquire();
    try {
      return await work(connection);
    } finally {
      this.release(connection);
    }
  }

  stop(): void {
    this.idle.length = 0;
    for (const connection of this.all) this.discard(connection);
  }

  private discard(connection: Connection): void {
    if (this.all.delete(connection)) connection.close();
  }

  private passTurn(): void {
    const [next] = this.waiting;
    if (next) next();
    else this.lent--;
  }

  private turn(): Promise<void> {
    const { size, waitTime } = this.limits;
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        this.waiting.delete(wake);
        const reason = `all ${size} of the pool stayed in use for ${waitTime} ms`;
        reject(noConnection(jdbcClassOf('08'), this.subject, reason));
      };
      const timer = timeLimit(waitTime, giveUp);
      const wake = (): void => {
        this.waiting.delete(wake);
        clearTimeout(timer);
        resolve();
      };
      this.waiting.add(wake);
    });
  }
}
