import type * as Mysql from 'mysql2';
import { isBinary, toBytes } from '../../core/convert.js';
import { Decimal, JavaDouble, toDouble } from '../../core/java/numbers.js';
import {
  type Connect,
  type Connection,
  type Cursor,
  isPureQuery,
  plain,
  type Result,
  type Statement,
  type TransactionMode,
} from './driver.js';
import { jdbcClassOf, lostConnection, noConnection, SqlException } from './failures.js';
import type { Target } from './target.js';
import { readDecimal, readInteger, readMoment, writeMoment, writeOther } from './values.js';

const TYPE = {
  decimal: 0,
  tiny: 1,
  float: 4,
  double: 5,
  timestamp: 7,
  longlong: 8,
  date: 10,
  datetime: 12,
  bit: 16,
  newDecimal: 246,
};
const LOST = jdbcClassOf('08');
const CONNECTION_KILLED = 1927;

/** The shortest decimal that is this float, as Java prints it. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return short;
  }
  return value;
}

function readerOf({ columnType, columnLength }: Mysql.FieldPacket): (value: never) => unknown {
  switch (columnType) {
    case TYPE.tiny:
      return (value: number) => (columnLength === 1 ? value !== 0 : value);
    case TYPE.bit:
      return (value: Buffer) => (columnLength === 1 ? value[0] === 1 : value);
    case TYPE.longlong:
      return (value: string | number) => readInteger(String(value));
    case TYPE.decimal:
    case TYPE.newDecimal:
      return readDecimal;
    case TYPE.float:
      return (value: number) => toDouble(shortestFloat(value));
    case TYPE.double:
      return toDouble;
    case TYPE.date:
    case TYPE.timestamp:
    case TYPE.datetime:
      return (value: string) => (value.startsWith('0000-00-00') ? null : readMoment(value));
    default:
      return (value) => value;
  }
}

function rowReader(fields: readonly Mysql.FieldPacket[]): (row: unknown[]) => unknown[] {
  const readers = fields.map(readerOf);
  return (row) => readers.map((read, at) => (row[at] === null ? null : read(row[at] as never)));
}

interface Reply {
  readonly outcome: unknown[][] | Mysql.ResultSetHeader;
  readonly fields: Mysql.FieldPacket[] | undefined;
}

class MysqlConnection implements Connection {
  broken = false;
  /** A deadlock rolls back the whole transaction, and the session goes on without one. */
  private wasRolledBack = false;
  private inTransaction = false;

  constructor(
    private readonly mysql: typeof Mysql,
    private readonly client: Mysql.Connection,
    private readonly target: Target,
  ) {
    const markBroken = (): void => void (this.broken = true);
    client.on('error', markBroken).on('end', markBroken);
  }

  async run(statement: Statement): Promise<Result> {
    const { outcome, fields = [] } = await this.send(statement);
    if (!Array.isArray(outcome))
      return { columns: undefined, rows: [], count: outcome.affectedRows };
    return {
      columns: fields.map(({ name }) => name),
      rows: outcome.map(rowReader(fields)),
      count: 0,
    };
  }

  async runForKeys(statement: Statement): Promise<Result> {
    const { outcome, fields = [] } = await this.send(statement);
    if (Array.isArray(outcome)) {
      const rows = outcome.map(rowReader(fields));
      return { columns: fields.map(({ name }) => name), rows, count: rows.length };
    }
    const key = readInteger(String(outcome.insertId));
    const columns = [this.target.dialect === 'mariadb' ? 'insert_id' : 'GENERATED_KEY'];
    return { columns, rows: key === 0 ? [] : [[key]], count: outcome.affectedRows };
  }

  async open(
    statement: Statement,
    size: number,
    inTransaction: boolean,
  ): Promise<Cursor | undefined> {
    // While rows are arriving, the session can run nothing else.
    if (inTransaction || !isPureQuery(statement)) return undefined;
    // The server gives up on a reader that pauses for a minute, as a slow route may.
    await this.send(plain('SET SESSION net_write_timeout = 86400'));
    const values = statement.values.map((value) => this.write(value));
    const query = this.client.execute(statement.pieces.join('?'), values);
    const stream = query.stream({ highWaterMark: size });
    const breakOff = (error: Error): void => void stream.destroy(error);
    this.client.on('error', breakOff);
    const fields = await new Promise<Mysql.FieldPacket[]>((resolve, reject) => {
      query.once('fields', resolve);
      stream.on('error', reject);
    }).catch((error: unknown) => {
      this.client.off('error', breakOff);
      throw this.failureOf(error);
    });
    const source = stream[Symbol.asyncIterator]() as AsyncIterator<unknown[], undefined>;
    const convert = rowReader(fields);
    let ended = false;
    const read = async (): Promise<unknown[][]> => {
      const rows: unknown[][] = [];
      while (!ended && rows.length < size) {
        const next = await source.next().catch((error: unknown) => {
          throw this.failureOf(error);
        });
        if (next.done) ended = true;
        else rows.push(convert(next.value));
      }
      return rows;
    };
    const close = (): void => {
      this.client.off('error', breakOff);
      if (ended) return;
      this.broken = true;
      this.client.destroy();
    };
    return { columns: fields.map(({ name }) => name), holdsConnection: true, read, close };
  }

  async begin({ isolation, readOnly }: TransactionMode): Promise<void> {
    this.wasRolledBack = false;
    if (isolation) await this.send(plain(`SET TRANSACTION ISOLATION LEVEL ${isolation}`));
    await this.send(plain(`START TRANSACTION${readOnly ? ' READ ONLY' : ''}`));
    this.inTransaction = true;
  }

  async commit(): Promise<boolean> {
    await this.send(plain(this.wasRolledBack ? 'ROLLBACK' : 'COMMIT'));
    return !this.wasRolledBack;
  }

  close(): void {
    if (this.broken) this.client.destroy();
    else this.client.end(() => undefined);
    this.broken = true;
  }

  private write(value: unknown): Mysql.ExecuteValues {
    const { TypedParameter } = this.mysql;
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'number')
      return Number.isSafeInteger(value) ? TypedParameter.BIGINT(value) : value;
    if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value)
      return TypedParameter.BIGINT(value);
    if (value instanceof JavaDouble) return value.value;
    if (typeof value === 'bigint' || value instanceof Decimal)
      return TypedParameter.DECIMAL(writeOther(value));
    if (value instanceof Date) return writeMoment(value);
    return isBinary(value) ? toBytes(value) : writeOther(value);
  }

  private async send({ pieces, values }: Statement): Promise<Reply> {
    const query = { sql: pieces.join('?'), timeout: this.target.socketTimeout || undefined };
    if (query.sql === 'COMMIT' || query.sql === 'ROLLBACK') this.inTransaction = false;
    const bound = values.map((value) => this.write(value));
    try {
      return await new Promise((resolve, reject) => {
        const done = (error: Error | null, outcome: unknown, fields?: unknown[]): void => {
          // A procedure, or several statements, give a list of results, and JDBC shows the first.
          const isList =
            fields !== undefined && (fields[0] === undefined || Array.isArray(fields[0]));
          if (error) reject(error);
          else if (!isList) resolve({ outcome, fields } as Reply);
          else resolve({ outcome: (outcome as unknown[])[0], fields: fields[0] } as Reply);
        };
        if (bound.length === 0) this.client.query(query, done);
        else this.client.execute(query, bound, done);
      });
    } catch (error) {
      const failure = this.failureOf(error);
      if (this.inTransaction && failure.sqlState === '40001') {
        // What a route does after catching this must not be committed by itself.
        await this.send(plain('START TRANSACTION'));
        this.wasRolledBack = true;
      }
      throw failure;
    }
  }

  private failureOf(thrown: unknown): SqlException {
    const { sqlState, errno, message, fatal } = thrown as Mysql.QueryError;
    if (sqlState && !fatal && errno !== CONNECTION_KILLED && !sqlState.startsWith('08'))
      return new SqlException(jdbcClassOf(sqlState), message, sqlState, errno);
    this.broken = true;
    return lostConnection(LOST, thrown);
  }
}

export function mysql(library: typeof Mysql, target: Target): Connect {
  const open = (tls: Target['tls']): Promise<Connection> =>
    new Promise((resolve, reject) => {
      const client = library.createConnection({
        host: target.host,
        port: target.port,
        database: target.database || undefined,
        user: target.user,
        password: target.password,
        ssl: tls && ({ ...tls, verifyIdentity: target.checksHostName } as Mysql.SslOptions),
        connectTimeout: target.connectTimeout,
        multipleStatements: target.manyStatements,
        maxPreparedStatements: 256,
        flags: ['-LOCAL_FILES'],
        rowsAsArray: true,
        dateStrings: true,
        jsonStrings: true,
        supportBigNumbers: true,
        bigNumberStrings: true,
      });
      const connection = new MysqlConnection(library, client, target);
      client.connect((error) => {
        if (error) {
          client.destroy();
          reject(error);
        } else resolve(connection);
      });
    });

  return () =>
    open(target.tls)
      .catch((error: unknown) => {
        const declined = (error as Mysql.QueryError).code === 'HANDSHAKE_NO_SSL_SUPPORT';
        if (target.tlsIsOptional && declined) return open(undefined);
        throw error;
      })
      .catch((error: unknown) => {
        throw noConnection(LOST, target.subject, error);
      });
}
