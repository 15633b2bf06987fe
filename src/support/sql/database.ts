import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Connection, Cursor, Dialect, Result, Statement } from './driver.js';
import type { Pool } from './pool.js';
import { splitScript } from './query.js';
import { TransactionScope } from './scope.js';
import { type Row, rowMaker } from './values.js';

/** Rows that are fetched as a split asks for them. They can be read once. */
export class RowStream implements AsyncIterable<Row> {
  readonly javaClassName = 'org.apache.camel.component.sql.ResultSetIterator';
  readonly columns: readonly string[];
  readonly #cursor: Cursor;
  #closing: Promise<void> | undefined;

  constructor(cursor: Cursor) {
    this.columns = cursor.columns;
    this.#cursor = cursor;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row> {
    const toRow = rowMaker(this.columns);
    try {
      for (;;) {
        if (this.#closing) {
          const message = 'The rows of a StreamList can be read once, before their exchange ends.';
          throw new JavaException('java.lang.IllegalStateException', message);
        }
        const page = await this.#cursor.read();
        if (page.length === 0) return;
        for (const values of page) yield toRow(values);
      }
    } finally {
      await this.close();
    }
  }

  close(): Promise<void> {
    return (this.#closing ??= Promise.resolve(this.#cursor.close()).catch(() => undefined));
  }

  toJSON(): never {
    const message =
      'The rows of a StreamList are read by split or marshal. Elsewhere use SelectList.';
    throw new JavaException('java.lang.IllegalStateException', message);
  }

  toString(): string {
    return `[a stream of rows: ${this.columns.join(', ')}]`;
  }
}

function cursorOver({ columns = [], rows }: Result): Cursor {
  const pages = [rows];
  return { columns, holdsConnection: false, read: () => pages.pop() ?? [], close: () => undefined };
}

/** Runs statements: in the exchange's transaction if it has one, and else each by itself. */
export class Database {
  constructor(
    readonly dialect: Dialect,
    readonly subject: string,
    readonly pool: Pool,
  ) {}

  run(exchange: Exchange | undefined, statement: Statement): Promise<Result> {
    const [first, ...rest] = this.isScript(statement) ? splitScript(statement, this.dialect) : [];
    if (!first || rest.length === 0)
      return this.use(exchange, (connection) => connection.run(statement));
    return this.atomically(exchange, async (connection) => {
      const result = await connection.run(first);
      for (const next of rest) await connection.run(next);
      return result;
    });
  }

  runForKeys(
    exchange: Exchange,
    statement: Statement,
    columns: readonly string[],
  ): Promise<Result> {
    return this.use(exchange, (connection) => connection.runForKeys(statement, columns));
  }

  /** Runs all or none. With `keyColumns`, the rows are the generated keys. */
  runBatch(
    exchange: Exchange,
    statements: readonly Statement[],
    keyColumns?: readonly string[],
  ): Promise<Result> {
    const work = (connection: Connection): Promise<Result> =>
      runEach(connection, statements, keyColumns);
    return this.atomically(exchange, work);
  }

  /** The rows as a stream, which the caller closes; or the result of a statement that gives none. */
  async stream(
    exchange: Exchange | undefined,
    statement: Statement,
    pageSize: number,
  ): Promise<RowStream | Result> {
    const { pool } = this;
    const scope = exchange && TransactionScope.of(exchange, pool);
    const open = async (connection: Connection): Promise<Cursor | Result> => {
      const cursor = await connection.open(statement, pageSize, scope !== undefined);
      if (cursor) return cursor;
      const result = await connection.run(statement);
      return result.columns ? cursorOver(result) : result;
    };
    if (scope) {
      const opened = await scope.use(pool, open);
      if (!('read' in opened)) return opened;
      if (!opened.holdsConnection) return new RowStream(opened);
      return new RowStream({
        ...opened,
        read: () => scope.use(pool, async () => opened.read()),
        close: () => scope.use(pool, async () => opened.close()),
      });
    }
    const connection = await pool.acquire();
    let holds = false;
    try {
      const opened = await open(connection);
      if (!('read' in opened)) return opened;
      holds = opened.holdsConnection;
      const close = async (): Promise<void> => {
        await opened.close();
        if (holds) pool.release(connection);
      };
      return new RowStream({ ...opened, close });
    } finally {
      if (!holds) pool.release(connection);
    }
  }

  /** A server prepares one statement at a time, so JDBC cuts a script that has parameters. */
  private isScript({ pieces, values }: Statement): boolean {
    if (values.length === 0 || this.dialect === 'mysql' || this.dialect === 'mariadb') return false;
    return pieces.some((piece) => /;\s*\S/.test(piece));
  }

  private async atomically<T>(
    exchange: Exchange | undefined,
    work: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    const joined = exchange && TransactionScope.of(exchange, this.pool);
    if (joined) return joined.use(this.pool, work);
    const own = new TransactionScope({});
    try {
      const result = await own.use(this.pool, work);
      await own.commit();
      return result;
    } finally {
      await own.rollback();
    }
  }

  private use<T>(
    exchange: Exchange | undefined,
    work: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    const scope = exchange && TransactionScope.of(exchange, this.pool);
    return scope ? scope.use(this.pool, work) : this.pool.use(work);
  }
}

async function runEach(
  connection: Connection,
  statements: readonly Statement[],
  keyColumns: readonly string[] | undefined,
): Promise<Result> {
  if (!keyColumns && connection.runAll)
    return { columns: undefined, rows: [], count: await connection.runAll(statements) };
  const total = { columns: undefined as Result['columns'], rows: [] as unknown[][], count: 0 };
  for (const statement of statements) {
    const result = await (keyColumns
      ? connection.runForKeys(statement, keyColumns)
      : connection.run(statement));
    total.count += result.count;
    if (!keyColumns) continue;
    total.columns = result.columns;
    for (const row of result.rows) total.rows.push(row);
  }
  return total;
}
