import { createHash } from 'node:crypto';
import type Libsql from 'libsql';
import type * as Mysql from 'mysql2';
import type * as Pg from 'pg';
import type { Context } from '../../core/context.js';
import { LoadError, type Where } from '../../core/problems.js';
import { looseName } from '../../core/suggest.js';
import { Database } from './database.js';
import type { Connect } from './driver.js';
import { Pool, type PoolLimits } from './pool.js';
import { type Target, targetOf } from './target.js';

export const DATA_SOURCE = 'javax.sql.DataSource';

export const DEFAULT_LIMITS: PoolLimits = { size: 10, waitTime: 30_000, idleTime: 300_000 };

/** What a DataSource bean is here. The state stores read its `url`, `username` and `password`. */
export class DataSource {
  readonly #target: Target;
  readonly #limits: PoolLimits;

  constructor(target: Target, limits: PoolLimits) {
    this.#target = target;
    // SQLite has one writer at a time, and a database in memory lives as long as its connection.
    this.#limits = target.dialect === 'sqlite' ? { ...limits, size: 1, idleTime: 0 } : limits;
  }

  get url(): string {
    const { subject, tls, tlsIsOptional } = this.#target;
    if (!tls || tlsIsOptional) return `jdbc:${subject}`;
    return `jdbc:${subject}?sslmode=${tls.rejectUnauthorized ? 'verify-full' : 'no-verify'}`;
  }

  get username(): string | undefined {
    return this.#target.user;
  }

  get password(): string | undefined {
    return this.#target.password;
  }

  toString(): string {
    return this.#target.subject;
  }

  /** Loads the driver. No connection is made before the first statement. */
  async open(context: Context): Promise<Database> {
    const [target, limits] = [this.#target, this.#limits];
    // A test that stubs every statement needs no driver.
    const connect: Connect = context.application.underTest
      ? async (...given) => (await driverFor(target, context))(...given)
      : await driverFor(target, context);
    // Two connections to one SQLite file would block the process while they wait for each other.
    const identity =
      target.dialect === 'sqlite' ? [target.database, target.pragmas] : [target, limits];
    const key = `sql pool ${createHash('sha256').update(JSON.stringify(identity)).digest('hex')}`;
    const pool = context.shared(key, () => new Pool(target.subject, connect, limits));
    return new Database(target.dialect, target.subject, pool);
  }
}

async function driverFor(target: Target, context: Context): Promise<Connect> {
  if (target.dialect === 'postgresql')
    return (await import('./postgres.js')).postgres(await context.package<typeof Pg>('pg'), target);
  if (target.dialect === 'sqlite') {
    const library = await context.package<{ default: typeof Libsql }>('libsql');
    return (await import('./sqlite.js')).sqlite(library.default, target);
  }
  const library = await context.package<{ default: typeof Mysql }>('mysql2');
  return (await import('./mysql.js')).mysql(library.default, target);
}

/** The database of the bean that `reference` names; without one, of the only DataSource there is. */
export async function databaseOf(
  reference: string | undefined,
  context: Context,
  where: Where,
): Promise<Database> {
  const name = reference?.replace(/^#(bean:)?/, '');
  const isDeclared = name !== undefined && (context.hasBean(name) || name.includes(':'));
  const wantsDefault = name === undefined || (!isDeclared && /^(dataSource|default)$/.test(name));
  let bean = wantsDefault ? await context.onlyBean(DATA_SOURCE) : undefined;
  if (!bean && !isDeclared) {
    const configured = fromProperties(wantsDefault ? undefined : name, context);
    if (configured) return configured.open(context);
  }
  if (!bean && reference !== undefined) bean = await context.bean(reference, where);
  if (!bean)
    throw new LoadError(
      'unresolved',
      'There is no single DataSource. Declare one under "beans", name one with dataSource=#name, or set spring.datasource.url.',
    );
  if (!bean.isUserCode && bean.value instanceof DataSource) return bean.value.open(context);
  const message = `${reference ?? bean.className} is not a DataSource that camelts provides, such as com.zaxxer.hikari.HikariDataSource.`;
  throw new LoadError('invalid-value', message, where);
}

/** Spring Boot's and Quarkus's ways to declare one. */
function fromProperties(name: string | undefined, context: Context): DataSource | undefined {
  const prefixes =
    name === undefined
      ? ['spring.datasource.', 'quarkus.datasource.']
      : [`quarkus.datasource.${name}.`];
  for (const prefix of prefixes) {
    const written = [...context.propertiesUnder(prefix).keys()];
    const get = (...keys: string[]): string | undefined =>
      keys
        .map((key) => written.find((one) => looseName(one) === looseName(key)) ?? key)
        .map((key) => context.property(prefix + key))
        .find((value) => value !== undefined);
    const count = (...keys: string[]): number | undefined => {
      const text = get(...keys);
      if (text === undefined || /^[1-9]\d*$/.test(text))
        return text === undefined ? text : Number(text);
      throw new LoadError('invalid-value', `${prefix}${keys[0]} must be a positive whole number.`);
    };
    const url = get('url', 'jdbc.url', 'hikari.jdbc-url');
    if (url === undefined) continue;
    const given = {
      user: get('username'),
      password: get('password'),
      currentSchema: get('hikari.schema'),
    };
    return new DataSource(targetOf(url, given, context), {
      ...DEFAULT_LIMITS,
      size: count('hikari.maximum-pool-size', 'jdbc.max-size') ?? DEFAULT_LIMITS.size,
      waitTime: count('hikari.connection-timeout') ?? DEFAULT_LIMITS.waitTime,
    });
  }
  return undefined;
}
