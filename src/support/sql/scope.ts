import type { Exchange } from '../../core/exchange.js';
import { type Connection, plain, type TransactionMode } from './driver.js';
import { asSpringFailure, transactionFailure } from './failures.js';
import type { Pool } from './pool.js';

export interface TransactionRules extends TransactionMode {
  /** The one pool that takes part; without it, each that is used. */
  readonly pool?: Pool | undefined;
  /** Seconds; none unless it is positive. */
  readonly timeout?: number | undefined;
}

/** A transaction. It begins on a database when the first statement goes there. */
export class TransactionScope {
  /** A part of it failed, so it can only be rolled back. */
  doomed = false;
  private ended = false;
  private readonly began = Date.now();
  private readonly connections = new Map<Pool, Connection>();
  private last: Promise<unknown> = Promise.resolve();
  private readonly savepoints: string[] = [];

  constructor(
    private readonly rules: TransactionRules,
    /** The transaction around it, which may be for another database. */
    private readonly outer?: TransactionScope,
  ) {}

  /** The open transaction that an exchange is in, for this pool or for any. */
  static of(exchange: Exchange, pool?: Pool): TransactionScope | undefined {
    let scope = exchange.databaseScope as TransactionScope | undefined;
    while (scope && pool && (scope.rules.pool ?? pool) !== pool) scope = scope.outer;
    return scope?.ended ? undefined : scope;
  }

  /** Parallel branches share the connection, so they take turns. */
  use<T>(pool: Pool, work: (connection: Connection) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const { timeout = 0 } = this.rules;
      if (this.ended)
        throw transactionFailure('IllegalTransactionStateException', 'The transaction has ended.');
      if (timeout > 0 && Date.now() - this.began > timeout * 1000) {
        this.doomed = true;
        const message = `The transaction took more than its ${timeout} s.`;
        throw transactionFailure('TransactionTimedOutException', message);
      }
      return work(this.connections.get(pool) ?? (await this.enlist(pool)));
    });
  }

  /** Gives what ends the nested part: it keeps its work, or undoes just that. */
  async nest(): Promise<(keep: boolean) => Promise<void>> {
    const name = `camelts_${this.savepoints.length}`;
    const everywhere = (command: string): Promise<void> =>
      this.inTurn(async () => {
        for (const connection of this.connections.values())
          await connection.run(plain(`${command} ${name}`));
      });
    await everywhere('SAVEPOINT');
    this.savepoints.push(name);
    return async (keep) => {
      this.savepoints.pop();
      if (!keep) await everywhere('ROLLBACK TO SAVEPOINT');
      await everywhere('RELEASE SAVEPOINT');
    };
  }

  /** False if it was rolled back instead, because a part of it had failed. */
  commit(): Promise<boolean> {
    return this.inTurn(async () => {
      try {
        if (this.doomed) return false;
        for (const [pool, connection] of this.connections) {
          if (!(await connection.commit())) return false;
          this.connections.delete(pool);
          pool.release(connection);
        }
        return true;
      } catch (error) {
        throw asSpringFailure(error);
      } finally {
        await this.undo();
      }
    });
  }

  /** Never throws. */
  rollback(): Promise<void> {
    return this.inTurn(() => this.undo());
  }

  private async undo(): Promise<void> {
    this.ended = true;
    for (const [pool, connection] of this.connections) {
      // A session that is closed loses its transaction too.
      await connection.run(plain('ROLLBACK')).catch(() => {
        connection.close();
      });
      pool.release(connection);
    }
    this.connections.clear();
  }

  private async enlist(pool: Pool): Promise<Connection> {
    const connection = await pool.acquire();
    try {
      await connection.begin(this.rules);
    } catch (error) {
      pool.release(connection);
      throw error;
    }
    this.connections.set(pool, connection);
    for (const name of this.savepoints) await connection.run(plain(`SAVEPOINT ${name}`));
    return connection;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    this.last = result.catch(() => undefined);
    return result;
  }
}

export const unexpectedRollback = (): Error =>
  transactionFailure(
    'UnexpectedRollbackException',
    'The transaction was rolled back, because a part of it had failed.',
  );
