import fs from 'node:fs';
import path from 'node:path';
import type Libsql from 'libsql';
import { isBinary, toBytes } from '../../core/convert.js';
import { fromBigInt, JavaDouble, toDouble } from '../../core/java/numbers.js';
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
import { jdbcClassOf, noConnection, SqlException } from './failures.js';
import type { Target } from './target.js';
import { writeMoment, writeOther } from './values.js';

const MOST_PREPARED = 256;

// The library ends the process on any other kind of value, a boolean included.
function write(value: unknown): string | number | bigint | Buffer | null {
  if (value === null || typeof value === 'string') return value;
  if (typeof value === 'boolean') return BigInt(value);
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value;
  if (value instanceof JavaDouble) return value.value;
  if (value instanceof Date) return writeMoment(value);
  return isBinary(value) ? toBytes(value) : writeOther(value);
}

function read(value: unknown): unknown {
  if (typeof value === 'bigint') return fromBigInt(value);
  if (typeof value === 'number') return toDouble(value);
  return value instanceof ArrayBuffer ? Buffer.from(value) : value;
}

// SQLite has no SQLSTATE, so its errors get the one that other databases would give.
const STATES: readonly (readonly [RegExp, string])[] = [
  [/UNIQUE constraint failed/, '23505'],
  [/constraint failed|cannot store/, '23000'],
  [/datatype mismatch/, '22000'],
  [/database is locked/, '40001'],
  [/syntax error|no such|has no column|already exists|incomplete input/, '42000'],
];

/** Turns a synchronous call's outcome into a promise, and its error into JDBC's. */
function attempt<T>(action: () => T): Promise<T> {
  try {
    return Promise.resolve(action());
  } catch (thrown) {
    const { message, rawCode } = thrown as Error & { rawCode?: number };
    const state = STATES.find(([words]) => words.test(message))?.[1] ?? null;
    return Promise.reject(
      new SqlException(jdbcClassOf(state), message, state, (rawCode ?? 0) & 0xff),
    );
  }
}

const NOT_CODE = /'[^']*'|"[^"]*"|--[^\n]*|\/\*[^]*?\*\//g;

class SqliteConnection implements Connection {
  broken = false;
  private cursors = 0;
  /** Only statements that give no rows: a changed table would leave the others' columns stale. */
  private readonly prepared = new Map<string, Libsql.Statement>();

  constructor(private readonly database: Libsql.Database) {}

  run(statement: Statement): Promise<Result> {
    return attempt(() => this.execute(statement));
  }

  async runForKeys(statement: Statement): Promise<Result> {
    const result = await this.run(statement);
    if (result.columns) return result;
    const keys = await this.run(plain('SELECT last_insert_rowid()'));
    return { ...keys, rows: result.count > 0 ? keys.rows : [], count: result.count };
  }

  /** Pages through a copy on disk, so that the one connection is free for the route meanwhile. */
  open(statement: Statement, size: number): Promise<Cursor | undefined> {
    if (!isPureQuery(statement)) return Promise.resolve(undefined);
    return attempt(() => {
      const { database } = this;
      const text = statement.pieces.join('?');
      const columns = database
        .prepare(text)
        .columns()
        .map(({ name }) => name);
      const table = `temp.camelts_cursor_${this.cursors++}`;
      database.prepare(`CREATE TABLE ${table} AS ${text}`).run(statement.values.map(write));
      let done = 0;
      const next = async (): Promise<readonly unknown[][]> => {
        const page = `SELECT * FROM ${table} WHERE _rowid_ > ${done} ORDER BY _rowid_ LIMIT ${size}`;
        done += size;
        return (await this.run(plain(page))).rows;
      };
      const close = async (): Promise<void> => {
        if (!this.broken) await this.run(plain(`DROP TABLE IF EXISTS ${table}`));
      };
      return { columns, holdsConnection: false, read: next, close };
    });
  }

  async begin({ readOnly }: TransactionMode): Promise<void> {
    await this.run(plain(readOnly ? 'BEGIN' : 'BEGIN IMMEDIATE'));
  }

  async commit(): Promise<boolean> {
    if (!this.database.inTransaction) return false;
    await this.run(plain('COMMIT'));
    return true;
  }

  close(): void {
    this.broken = true;
    this.prepared.clear();
    this.database.close();
  }

  private execute({ pieces, values }: Statement): Result {
    const text = pieces.join('?');
    const bound = values.map(write);
    let statement = this.prepared.get(text);
    if (!statement) {
      const code = text.replace(NOT_CODE, ' ');
      if (/;\s*\S/.test(code)) {
        // Preparing would run the first statement and drop the rest.
        if (bound.length > 0) throw new Error('Only a single statement can have parameters.');
        this.database.exec(text);
        return { columns: undefined, rows: [], count: 0 };
      }
      if (code.trim() === '') throw new Error('incomplete input: there is no statement');
      statement = this.database.prepare(text);
      const columns = statement.columns().map(({ name }) => name);
      if (columns.length > 0) {
        const rows = statement.raw(true).safeIntegers(true).all(bound) as unknown[][];
        return { columns, rows: rows.map((row) => row.map(read)), count: rows.length };
      }
      // After any other statement, `changes` is that of the last change.
      if (!/^\s*(insert|update|delete|replace|with)\b/i.test(code)) {
        statement.run(bound);
        return { columns: undefined, rows: [], count: 0 };
      }
      if (this.prepared.size < MOST_PREPARED) this.prepared.set(text, statement);
    }
    try {
      return { columns: undefined, rows: [], count: statement.run(bound).changes };
    } catch (error) {
      this.prepared.delete(text);
      throw error;
    }
  }
}

export function sqlite(Database: typeof Libsql, target: Target): Connect {
  const open = (): Connection => {
    const file = target.database;
    if (file !== ':memory:') fs.mkdirSync(path.dirname(file), { recursive: true });
    const database = new Database(file);
    for (const pragma of target.pragmas ?? []) database.exec(`PRAGMA ${pragma}`);
    return new SqliteConnection(database);
  };
  return () =>
    attempt(open).catch((error: unknown) => {
      throw noConnection(jdbcClassOf('08'), target.subject, error);
    });
}
