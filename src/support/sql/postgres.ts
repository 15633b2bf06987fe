import type * as Pg from 'pg';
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
import { lostConnection, noConnection, SqlException } from './failures.js';
import { PostgresBatch } from './postgres-batch.js';
import type { Target } from './target.js';
import {
  offsetOf,
  readDecimal,
  readInteger,
  readMoment,
  SqlObject,
  writeMoment,
  writeOther,
} from './values.js';

const EXCEPTION = 'org.postgresql.util.PSQLException';
const MOST_PREPARED = 256;
const BATCH_SIZE = 1000;

const asText = (text: string): string => text;
const asDouble = (text: string): unknown => toDouble(Number(text));
const asObject = (text: string): unknown => new SqlObject(text, 'org.postgresql.util.PGobject');

const OID = {
  ...{ bool: 16, bytea: 17, int8: 20, int2: 21, int4: 23, oid: 26, json: 114, cidr: 650 },
  ...{ float4: 700, float8: 701, money: 790, inet: 869, date: 1082, time: 1083, bit: 1560 },
  ...{ timestamp: 1114, timestamptz: 1184, interval: 1186, numeric: 1700, uuid: 2950, jsonb: 3802 },
};

const READERS = new Map<number, (text: string) => unknown>([
  [OID.bool, (text) => text === 't'],
  [OID.bit, (text) => (text.length === 1 ? text === '1' : asObject(text))],
  [OID.bytea, (text) => Buffer.from(text.slice(2), 'hex')],
  [OID.numeric, readDecimal],
  [OID.money, (text) => asDouble(text.replace(/[^\d.-]/g, ''))],
  [OID.uuid, (text) => new SqlObject(text, 'java.util.UUID')],
  [OID.time, (text) => new SqlObject(text.slice(0, 8), 'java.sql.Time')],
  ...[OID.int2, OID.int4, OID.int8, OID.oid].map((oid) => [oid, readInteger] as const),
  ...[OID.float4, OID.float8].map((oid) => [oid, asDouble] as const),
  ...[OID.date, OID.timestamp, OID.timestamptz].map((oid) => [oid, readMoment] as const),
  ...[OID.json, OID.jsonb, OID.inet, OID.cidr, OID.interval].map((oid) => [oid, asObject] as const),
]);

const types: Pg.CustomTypesConfig = {
  getTypeParser: (oid: number) => READERS.get(oid) ?? asText,
};

/** The type that JDBC declares for a value. With none, the server infers it. */
function typeOf(value: unknown, textType: string | undefined): string | undefined {
  if (typeof value === 'string') return textType;
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? 'int8' : 'numeric';
  if (typeof value === 'number') {
    if (!Number.isSafeInteger(value)) return 'float8';
    return (value | 0) === value ? 'int4' : 'int8';
  }
  if (value instanceof Decimal) return 'numeric';
  if (value instanceof JavaDouble) return 'float8';
  return isBinary(value) ? 'bytea' : undefined;
}

function write(value: unknown): string | Buffer | null {
  if (typeof value === 'string' || value === null) return value;
  if (typeof value === 'number') return `${value}`;
  if (value instanceof Date) return `${writeMoment(value)} ${offsetOf(value)}`;
  return isBinary(value) ? toBytes(value) : writeOther(value);
}

class PostgresConnection implements Connection {
  broken = false;
  private cursors = 0;
  /** Only statements that give no rows are kept prepared: a changed table cannot invalidate those. */
  private readonly prepared = new Map<string, string>();

  constructor(
    private readonly client: Pg.Client,
    private readonly target: Target,
  ) {
    const markBroken = (): void => void (this.broken = true);
    client.on('error', markBroken).on('end', markBroken);
  }

  async run(statement: Statement): Promise<Result> {
    const { fields, rows, rowCount } = await this.send(this.textOf(statement), statement.values);
    const columns = fields.length > 0 ? fields.map(({ name }) => name) : undefined;
    return { columns, rows, count: rowCount ?? 0 };
  }

  async runForKeys(statement: Statement, columns: readonly string[]): Promise<Result> {
    const text = this.textOf(statement).replace(/;\s*$/, '');
    const names = columns.map((name) => `"${name.replaceAll('"', '""')}"`).join(', ') || '*';
    const lacks = /\b(insert|update|delete)\b/i.test(text) && !/\breturning\b/i.test(text);
    const sent = lacks ? `${text}\nRETURNING ${names}` : text;
    const { fields, rows, rowCount } = await this.send(sent, statement.values);
    return { columns: fields.map(({ name }) => name), rows, count: rowCount ?? 0 };
  }

  async runAll(statements: readonly Statement[]): Promise<number> {
    let count = 0;
    for (let at = 0; at < statements.length; at += BATCH_SIZE) {
      const bound = statements.slice(at, at + BATCH_SIZE).map((statement) => ({
        text: this.textOf(statement),
        values: statement.values.map(write),
      }));
      count += await new Promise<number>((resolve, reject) => {
        const done = (error: Error | null, changed: number): void => {
          if (error) reject(this.failureOf(error));
          else resolve(changed);
        };
        this.client.query(new PostgresBatch(bound, done));
      });
    }
    return count;
  }

  async open(
    statement: Statement,
    size: number,
    inTransaction: boolean,
  ): Promise<Cursor | undefined> {
    if (!isPureQuery(statement)) return undefined;
    const name = `camelts_cursor_${this.cursors++}`;
    const close = async (): Promise<void> => {
      await this.send(inTransaction ? `CLOSE ${name}` : 'COMMIT').catch(() => undefined);
    };
    const fetch = (): Promise<Result> => this.run(plain(`FETCH ${size} FROM ${name}`));
    try {
      if (!inTransaction) await this.send('BEGIN');
      const text = `DECLARE ${name} NO SCROLL CURSOR FOR ${this.textOf(statement)}`;
      await this.send(text, statement.values, false);
      let first: Result | undefined = await fetch();
      const read = async (): Promise<readonly unknown[][]> => {
        const { rows } = first ?? (await fetch());
        first = undefined;
        return rows;
      };
      return { columns: first.columns ?? [], holdsConnection: true, read, close };
    } catch (error) {
      await close();
      throw error;
    }
  }

  async begin({ isolation, readOnly }: TransactionMode): Promise<void> {
    const level = isolation ? ` ISOLATION LEVEL ${isolation}` : '';
    await this.send(`BEGIN${level}${readOnly ? ' READ ONLY' : ''}`);
  }

  async commit(): Promise<boolean> {
    return (await this.send('COMMIT')).command === 'COMMIT';
  }

  close(): void {
    this.broken = true;
    this.client.end().catch(() => undefined);
  }

  private textOf({ pieces, values }: Statement): string {
    const textType = this.target.untypedText ? undefined : 'varchar';
    let text = pieces[0] as string;
    for (let at = 1; at < pieces.length; at++) {
      const type = typeOf(values[at - 1], textType);
      text += `${type ? `($${at}::${type})` : `($${at})`}${pieces[at]}`;
    }
    return text;
  }

  private async send(
    text: string,
    values: readonly unknown[] = [],
    mayPrepare = this.target.prepares && values.length > 0,
  ): Promise<Pg.QueryArrayResult<unknown[]>> {
    const { prepared } = this;
    const name = mayPrepare ? prepared.get(text) : undefined;
    try {
      const query = { name, text, values: values.map(write), rowMode: 'array' as const, types };
      const all = await this.client.query<unknown[]>(query);
      // Several statements in one text give a list, and JDBC shows the first.
      const result = Array.isArray(all) ? (all[0] as typeof all) : all;
      if (mayPrepare && !name && result.fields.length === 0 && prepared.size < MOST_PREPARED)
        prepared.set(text, `camelts_${prepared.size}`);
      return result;
    } catch (thrown) {
      throw this.failureOf(thrown);
    }
  }

  private failureOf(thrown: unknown): SqlException {
    const { severity, code, message, detail, hint } = thrown as Partial<Pg.DatabaseError>;
    if (severity === undefined || code === undefined || /^(08|57P)/.test(code)) {
      this.broken = true;
      return lostConnection(EXCEPTION, thrown);
    }
    const notes = `${detail ? `\n  Detail: ${detail}` : ''}${hint ? `\n  Hint: ${hint}` : ''}`;
    return new SqlException(EXCEPTION, `${severity}: ${message}${notes}`, code);
  }
}

export function postgres({ Client }: typeof Pg, target: Target): Connect {
  const schema = target.schema?.replace(/[\\ ]/g, '\\$&');
  const options = [schema && `-c search_path=${schema}`, target.serverOptions];

  async function open(ssl: Pg.ClientConfig['ssl']): Promise<Connection> {
    const client = new Client({
      host: target.host,
      port: target.port,
      database: target.database || undefined,
      user: target.user,
      password: () => target.password ?? '',
      ssl,
      application_name: target.applicationName ?? 'camelts',
      options: options.filter(Boolean).join(' ') || undefined,
      connectionTimeoutMillis: target.connectTimeout,
      query_timeout: target.socketTimeout || undefined,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
    });
    const connection = new PostgresConnection(client, target);
    try {
      await client.connect();
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  return () =>
    open(target.tls ?? false)
      .catch((error: unknown) => {
        const declined = /does not support SSL|no pg_hba\.conf entry/.test(String(error));
        if (target.tlsIsOptional && declined) return open(false);
        throw error;
      })
      .catch((error: unknown) => {
        throw noConnection(EXCEPTION, target.subject, error);
      });
}
