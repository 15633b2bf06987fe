import path from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { didYouMean } from '../../core/suggest.js';
import { percentDecode } from '../../core/uri.js';
import { words } from '../../core/words.js';
import type { Dialect } from './driver.js';

/** Where a database is, and how to talk to it. Plain data, so equal targets can share a pool. */
export interface Target {
  readonly dialect: Dialect;
  /** Names it in messages, with no credentials. */
  readonly subject: string;
  /** For SQLite, the file. */
  readonly database: string;
  readonly host?: string;
  readonly port?: number;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  readonly tls?: ConnectionOptions | undefined;
  readonly tlsIsOptional?: boolean;
  readonly checksHostName?: boolean;
  readonly connectTimeout?: number;
  readonly socketTimeout?: number;
  readonly schema?: string | undefined;
  readonly applicationName?: string | undefined;
  readonly serverOptions?: string | undefined;
  readonly untypedText?: boolean;
  readonly prepares?: boolean;
  readonly manyStatements?: boolean;
  readonly pragmas?: readonly string[];
}

/** A driver's properties, by their names in lower case. */
type Properties = ReadonlyMap<string, string>;

const KNOWN: Record<Dialect, string[]> = (() => {
  const server = 'user password connectTimeout socketTimeout sslMode';
  const mysql = words(`${server} useSSL requireSSL serverSslCert trustServerCertificate
    verifyServerCertificate allowMultiQueries`);
  return {
    postgresql: words(`${server} ssl sslRootCert sslCert sslKey sslPassword currentSchema
      ApplicationName options stringtype prepareThreshold loginTimeout`),
    mysql,
    mariadb: mysql,
    sqlite: words('foreign_keys journal_mode synchronous busy_timeout cache_size'),
  };
})();

const WITHOUT_EFFECT =
  /^(tcp\w+|rewriteBatched\w+|\w*PrepStmt\w*|preparedStatementCache\w+|defaultRowFetchSize|binaryTransfer|useUnicode|characterEncoding|autoReconnect|allowPublicKeyRetrieval|serverTimezone|useLegacyDatetimeCode|useJDBCCompliantTimezoneShift|zeroDateTimeBehavior|useCursorFetch)$/i;

const SERVER_URL = /^(?:\/\/(\[[^\]]+\]|[^:/,@]*)(?::(\d+))?(?:\/|$))?([^/]*)$/;

const invalid = (message: string): LoadError => new LoadError('invalid-value', message);

/** Reads a JDBC URL. The properties in it beat those that are given beside it, as in the drivers. */
export function targetOf(
  url: string,
  given: Readonly<Record<string, string | undefined>>,
  context: Context,
): Target {
  const [, kind, address = '', query = ''] = /^jdbc:([\w-]+):([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
  if (kind === undefined)
    throw invalid('A JDBC URL looks like jdbc:postgresql://host:5432/database.');
  if (!Object.hasOwn(KNOWN, kind))
    throw new LoadError(
      'unsupported',
      `camelts has no driver for jdbc:${kind}. It has postgresql, mariadb, mysql and, embedded, sqlite.`,
    );
  const dialect = kind as Dialect;
  const written = query
    .split('&')
    .filter(Boolean)
    .map((pair) => pair.split(/=(.*)/s).map((part) => percentDecode(part)));
  const properties = new Map<string, string>();
  for (const [name = '', value] of [...Object.entries(given), ...written]) {
    if (value === undefined) continue;
    const key = name.toLowerCase();
    if (key.endsWith('password') && value !== '') context.log.addSecret(value);
    if (
      key === 'user' ||
      key === 'password' ||
      KNOWN[dialect].some((one) => one.toLowerCase() === key)
    )
      properties.set(key, value);
    else if (WITHOUT_EFFECT.test(name))
      context.warn('no-effect', `The driver property "${name}" has no effect here.`);
    else
      throw new LoadError(
        'unsupported',
        `The driver property "${name}" is not supported.${didYouMean(name, KNOWN[dialect])}`,
      );
  }
  return dialect === 'sqlite'
    ? fileTarget(address, properties, context)
    : serverTarget(dialect, address, properties, context);
}

function fileTarget(address: string, properties: Properties, context: Context): Target {
  const name = address.replace(/^file:/, '') || ':memory:';
  const database = name === ':memory:' ? name : path.resolve(context.application.folder, name);
  const pragmas = [...new Map([['busy_timeout', '3000'], ['foreign_keys', 'off'], ...properties])]
    .filter(([key]) => KNOWN.sqlite.includes(key))
    .map(([key, value]) => {
      if (!/^-?\w+$/.test(value)) throw invalid(`${key} must be a word or a number.`);
      return `${key} = ${value}`;
    });
  return { dialect: 'sqlite', subject: `sqlite:${name}`, database, pragmas };
}

function serverTarget(
  dialect: Dialect,
  address: string,
  properties: Properties,
  context: Context,
): Target {
  if (address.includes(',') || /^\w+:\/\//.test(address))
    throw new LoadError('unsupported', 'A JDBC URL may name only one server.');
  const [whole, name, digits, database = ''] = SERVER_URL.exec(address) ?? [];
  if (whole === undefined)
    throw invalid(
      `Write the URL as jdbc:${dialect}://host:port/database, with the user and password beside it.`,
    );
  const isPostgres = dialect === 'postgresql';
  const [host, port] = [name || 'localhost', Number(digits ?? (isPostgres ? 5432 : 3306))];
  const milliseconds = (key: string): number | undefined => {
    const text = properties.get(key.toLowerCase());
    if (text === undefined) return undefined;
    if (!/^\d+$/.test(text)) throw invalid(`${key} must be a whole number.`);
    return Number(text) * (isPostgres ? 1000 : 1);
  };
  return {
    dialect,
    subject: `${dialect}://${host}:${port}/${database}`,
    host: host.replace(/^\[|\]$/g, ''),
    port,
    database: percentDecode(database),
    user: properties.get('user'),
    password: properties.get('password'),
    ...tlsOf(modeOf(dialect, properties), properties, context),
    connectTimeout: milliseconds('loginTimeout') || (milliseconds('connectTimeout') ?? 10_000),
    socketTimeout: milliseconds('socketTimeout') ?? 0,
    schema: properties.get('currentschema'),
    applicationName: properties.get('applicationname'),
    serverOptions: properties.get('options'),
    untypedText: properties.get('stringtype') === 'unspecified',
    prepares: properties.get('preparethreshold') !== '0',
    manyStatements: properties.get('allowmultiqueries') === 'true',
  };
}

const TLS_MODES = {
  off: /^(disabled?|false)$/,
  optional: /^(allow|prefer(red)?)$/,
  encrypted: /^(required?|trust)$/,
  authority: /^verify[-_]ca$/,
  full: /^(verify[-_](full|identity)|true)$/,
};

type TlsMode = keyof typeof TLS_MODES;

/** Each driver has its own words and its own default. */
function modeOf(dialect: Dialect, properties: Properties): TlsMode {
  const is = (key: string): boolean => /^(true)?$/i.test(properties.get(key) ?? 'false');
  const word = properties.get('sslmode')?.toLowerCase();
  if (word !== undefined) {
    const mode = (Object.keys(TLS_MODES) as TlsMode[]).find((one) => TLS_MODES[one].test(word));
    if (mode) return mode;
    throw invalid(
      `sslmode "${word}" is none of disable, prefer, require, verify-ca and verify-full.`,
    );
  }
  if (dialect === 'postgresql') return is('ssl') ? 'full' : 'optional';
  if (dialect === 'mariadb')
    return !is('usessl') ? 'off' : is('trustservercertificate') ? 'encrypted' : 'full';
  if (properties.has('usessl') && !is('usessl')) return 'off';
  if (is('verifyservercertificate')) return 'authority';
  return is('requiressl') ? 'encrypted' : 'optional';
}

function tlsOf(mode: TlsMode, properties: Properties, context: Context): Partial<Target> {
  if (mode === 'off') return {};
  const pem = (key: string): string | undefined => {
    const location = properties.get(key);
    return location === undefined ? undefined : context.resource(location).text;
  };
  const tls: ConnectionOptions = {
    ca: pem('sslrootcert') ?? pem('serversslcert'),
    cert: pem('sslcert'),
    key: pem('sslkey'),
    passphrase: properties.get('sslpassword'),
    rejectUnauthorized: mode === 'authority' || mode === 'full',
    ...(mode === 'authority' && { checkServerIdentity: () => undefined }),
  };
  return { tls, tlsIsOptional: mode === 'optional', checksHostName: mode === 'full' };
}
