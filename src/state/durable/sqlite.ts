import fs from 'node:fs';
import path from 'node:path';
import type Libsql from 'libsql';
import { type Backend, checkFormat, FORMAT_VERSION, type Operation } from './backend.js';
import { causeOf } from './session.js';
import { OPERATIONS, type Query, TABLES } from './sqlite-operations.js';

/** "CMTS", in the header field by which SQLite files say whose they are. */
const APPLICATION_ID = 0x434d5453;
const MAGIC = 'SQLite format 3\0';
const BUSY_MS = 5000;
const UNTOUCHED = 'The file was left as it is';

export class SqliteBackend implements Backend {
  private database: Libsql.Database | undefined;
  private readonly statements = new Map<string, (values: unknown[]) => unknown[][]>();

  constructor(
    private readonly Database: typeof Libsql,
    private readonly file: string,
  ) {}

  open(): Promise<string[]> {
    fs.mkdirSync(path.dirname(this.file), { recursive: true, mode: 0o700 });
    // SQLite gives its log files the mode of this one.
    if (!fs.existsSync(this.file)) fs.writeFileSync(this.file, '', { flag: 'a', mode: 0o600 });
    try {
      this.checkHeader();
      this.database = new this.Database(this.file);
      this.database.exec(`pragma busy_timeout = ${BUSY_MS}`);
      this.checkContent();
    } catch (error) {
      const damaged = /malformed|not a database/.test(causeOf(error)) ? 'it is damaged: ' : '';
      throw new Error(`${damaged}${causeOf(error)}. ${UNTOUCHED}`, { cause: error });
    }
    if (fs.statSync(this.file).uid === process.getuid?.()) fs.chmodSync(this.file, 0o600);
    this.database.exec('pragma synchronous = full');
    this.inTransaction(() => {
      if (this.pragma('application_id') === APPLICATION_ID) return;
      this.database?.exec(
        `${TABLES} pragma application_id = ${APPLICATION_ID}; pragma user_version = ${FORMAT_VERSION}`,
      );
    });
    this.useLog();
    return Promise.resolve([]);
  }

  run(owner: string, operations: readonly Operation[]): Promise<unknown[]> {
    const answers = this.inTransaction(() => {
      const turn = { query: this.query, owner, now: Date.now() };
      return operations.map((operation) => OPERATIONS[operation.op](operation as never, turn));
    });
    return Promise.resolve(answers);
  }

  close(): Promise<void> {
    try {
      // The library keeps the file open until its statements are collected, so the log is folded in here.
      if (this.statements.size > 0)
        this.database?.exec('pragma busy_timeout = 0; pragma wal_checkpoint(truncate)');
    } catch {
      // The log stays, and the next start reads it.
    }
    this.statements.clear();
    this.database?.close();
    this.database = undefined;
    return Promise.resolve();
  }

  /** Before SQLite opens the file, since even a reader may write to it. */
  private checkHeader(): void {
    const header = Buffer.alloc(100);
    const descriptor = fs.openSync(this.file, 'r');
    let length: number;
    try {
      length = fs.readSync(descriptor, header);
    } finally {
      fs.closeSync(descriptor);
    }
    if (length === 0) return;
    if (length < header.length || header.toString('latin1', 0, MAGIC.length) !== MAGIC)
      throw new Error('it is damaged, or is not an SQLite file');
    if (header.readUInt32BE(68) !== APPLICATION_ID)
      throw new Error('it is the database of another program');
    checkFormat(header.readUInt32BE(60));
  }

  private checkContent(): void {
    const verdict = this.pragma('quick_check(1)');
    if (verdict !== 'ok') throw new Error(`it is damaged: ${String(verdict).replace(/\s+/g, ' ')}`);
    if (this.pragma('application_id') === APPLICATION_ID) checkFormat(this.pragma('user_version'));
  }

  /** SQLite does not wait its turn for this change, and processes that start together all want it. */
  private useLog(): void {
    for (const deadline = performance.now() + BUSY_MS; ;) {
      try {
        this.database?.exec('pragma journal_mode = wal');
        return;
      } catch (error) {
        if (!causeOf(error).includes('locked') || performance.now() > deadline) throw error;
      }
    }
  }

  private pragma(name: string): unknown {
    return (this.database?.prepare(`pragma ${name}`).raw().all([]) as unknown[][])[0]?.[0];
  }

  private inTransaction<T>(work: () => T): T {
    const { database } = this;
    if (!database) throw new Error('it is closed');
    database.exec('begin immediate');
    try {
      const result = work();
      database.exec('commit');
      return result;
    } catch (error) {
      if (database.inTransaction) database.exec('rollback');
      throw error;
    }
  }

  private readonly query = ((sql: string, ...values: unknown[]) => {
    let execute = this.statements.get(sql);
    if (!execute) this.statements.set(sql, (execute = this.prepare(sql)));
    return execute(values);
  }) as Query;

  private prepare(sql: string): (values: unknown[]) => unknown[][] {
    const statement = (this.database as Libsql.Database).prepare(sql);
    if (!sql.startsWith('select'))
      return (values) => {
        statement.run(values);
        return [];
      };
    statement.raw();
    if (!sql.endsWith('limit 1')) return (values) => statement.all(values) as unknown[][];
    // Several times cheaper than `all`.
    return (values) => {
      const row = statement.get(values) as unknown[] | undefined;
      return row ? [row] : [];
    };
  }
}
