import type { Awaitable } from '../../core/awaitable.js';

export type Dialect = 'postgresql' | 'mysql' | 'mariadb' | 'sqlite';

/** SQL cut at its parameters, so there is one more piece than there are values. */
export interface Statement {
  readonly pieces: readonly string[];
  readonly values: readonly unknown[];
}

/** What a statement gave. Rows hold Java's values, in the order of `columns`. */
export interface Result {
  /** Absent if the statement gives no rows. */
  readonly columns: readonly string[] | undefined;
  readonly rows: readonly unknown[][];
  /** The rows that it changed. */
  readonly count: number;
}

/** Rows that are fetched as they are needed. */
export interface Cursor {
  readonly columns: readonly string[];
  /** It needs its connection until it is closed. */
  readonly holdsConnection: boolean;
  /** The next page of rows; none at the end. */
  read(): Awaitable<readonly unknown[][]>;
  close(): Awaitable<void>;
}

/** One session with a database. Its caller runs one thing on it at a time. */
export interface Connection {
  readonly broken: boolean;
  run(statement: Statement): Promise<Result>;
  /** Runs a change, and gives the keys that it generated as the rows. */
  runForKeys(statement: Statement, columns: readonly string[]): Promise<Result>;
  /** Gives the sum of the counts. Only for drivers that can do better than one after the other. */
  runAll?(statements: readonly Statement[]): Promise<number>;
  /** Undefined if the rows of this statement can only be had all at once. */
  open(statement: Statement, pageSize: number, inTransaction: boolean): Promise<Cursor | undefined>;
  begin(mode: TransactionMode): Promise<void>;
  /** False if the database rolled back instead. */
  commit(): Promise<boolean>;
  close(): void;
}

export interface TransactionMode {
  /** As SQL spells it: `READ COMMITTED`. */
  readonly isolation?: string | undefined;
  readonly readOnly?: boolean | undefined;
}

export type Connect = () => Promise<Connection>;

export const plain = (text: string): Statement => ({ pieces: [text], values: [] });

const LEADING = String.raw`^(?:[\s(]|--[^\n]*\n|/\*(?:[^*]|\*(?!/))*\*/)*`;
const READING = new RegExp(`${LEADING}(?:select|with|values|table)\\b`, 'i');

/** Whether it surely is one query that changes nothing, and so can stand inside another statement. */
export function isPureQuery({ pieces }: Statement): boolean {
  const text = pieces.join(' ');
  const code = text.replace(/'[^']*'|"[^"]*"|--[^\n]*/g, ' ');
  return READING.test(text) && !/\b(insert|update|delete|merge|into)\b|;\s*\S/i.test(code);
}
