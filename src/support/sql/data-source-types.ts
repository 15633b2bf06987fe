import * as z from 'zod';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { commaList, secret } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { words } from '../../core/words.js';
import { DATA_SOURCE, DataSource, DEFAULT_LIMITS } from './data-source.js';
import type { Dialect } from './driver.js';
import { targetOf } from './target.js';

const text = (description: string, ...aliases: string[]): z.ZodOptional<z.ZodString> =>
  z.string().optional().meta({ description, aliases });

const whole = (description: string, ...aliases: string[]): z.ZodOptional<z.ZodInt> =>
  z.int().optional().meta({ description, aliases });

const TUNING =
  words(`minimumIdle minIdle maxIdle initialSize minPoolSize initialPoolSize acquireIncrement
  maxLifetime maxConnLifetimeMillis keepaliveTime poolName validationQuery validationTimeout
  validationQueryTimeout connectionTestQuery preferredTestQuery testOnBorrow testOnReturn testOnCreate
  testWhileIdle testConnectionOnCheckout testConnectionOnCheckin idleConnectionTestPeriod maxIdleTime
  timeBetweenEvictionRunsMillis minEvictableIdleTimeMillis numTestsPerEvictionRun maxStatements
  poolPreparedStatements maxOpenPreparedStatements leakDetectionThreshold registerMbeans jmxName
  initializationFailTimeout removeAbandonedTimeout removeAbandonedOnBorrow logAbandoned tcpKeepAlive
  reWriteBatchedInserts dataSourceName suppressClose`);

const DRIVER_PROPERTIES = {
  currentSchema: text("PostgreSQL's search path.", 'schema', 'defaultSchema'),
  applicationName: text('The name that PostgreSQL shows for the session.'),
  ssl: text('If true, PostgreSQL is reached over verified TLS.'),
  sslMode: text('disable, prefer, require, verify-ca or verify-full.'),
  sslRootCert: text('A PEM file of the certificates to trust.'),
  sslCert: text("A PEM file of the client's certificate."),
  sslKey: text("A PEM file of the client's key."),
  useSSL: text('Whether MariaDB or MySQL is reached over TLS.'),
  stringType: text('If unspecified, PostgreSQL converts text parameters to the type it needs.'),
  prepareThreshold: text('0 keeps no statement prepared on PostgreSQL.'),
  connectTimeout: text('Seconds for PostgreSQL, milliseconds for the others.'),
  socketTimeout: text('The longest wait for a reply, in the same unit.'),
};

// The classes differ only in how they spell these.
const OPTIONS = z
  .object({
    url: text('The JDBC URL.', 'jdbcUrl'),
    username: text('The user to log in as.', 'user'),
    password: secret().optional().describe("That user's password."),
    driverClassName: text('Not needed: the URL tells the driver.', 'driverClass'),
    serverNames: commaList()
      .max(1)
      .optional()
      .meta({ description: 'The host, without a URL.', aliases: ['serverName'] }),
    portNumbers: commaList()
      .max(1)
      .optional()
      .meta({ description: 'The port, without a URL.', aliases: ['portNumber', 'port'] }),
    databaseName: text('The database, without a URL.'),
    maximumPoolSize: whole(
      'The most connections; 10 unless set.',
      'maxTotal',
      'maxActive',
      'maxPoolSize',
      'maxConnections',
    ),
    connectionTimeout: whole(
      'Milliseconds to wait for a free one; 30000 unless set.',
      'maxWaitMillis',
      'maxWait',
      'checkoutTimeout',
    ),
    idleTimeout: whole('Milliseconds after which an idle connection is not used again.'),
    autoCommit: z
      .literal('true')
      .optional()
      .meta({
        description: 'Outside a transaction, each statement commits.',
        aliases: ['defaultAutoCommit'],
      }),
    dataSourceProperties: z
      .record(z.string(), z.string())
      .default({})
      .describe('More properties for the driver.'),
    ...DRIVER_PROPERTIES,
  })
  .meta({ tuning: TUNING });

/** `dialect` is for a driver's own class, which may be given a host instead of a URL. */
export function dataSourceType(name: string, dialect?: Dialect): BeanTypeDefinition {
  return defineBeanType({
    name,
    summary: 'A pool of connections to PostgreSQL, MariaDB, MySQL or an SQLite file.',
    example: `- beans:
    - name: db
      type: ${name}
      properties: {url: "jdbc:${dialect === 'sqlite' ? 'sqlite:shop.db' : `${dialect ?? 'postgresql'}://localhost/shop`}"}`,
    options: OPTIONS,
    implements: [DATA_SOURCE, 'javax.sql.CommonDataSource'],
    constructorOptions: ['url', 'username', 'password'],
    create(options, context) {
      const { serverNames: [host = 'localhost'] = [], portNumbers: [port] = [] } = options;
      if (options.url === undefined && dialect === undefined)
        throw new LoadError('missing-option', `${name} needs a JDBC URL.`);
      const address = `//${host}${port ? `:${port}` : ''}/${options.databaseName ?? ''}`;
      const url = options.url ?? `jdbc:${dialect}:${dialect === 'sqlite' ? '' : address}`;
      const named = Object.keys(DRIVER_PROPERTIES) as (keyof typeof DRIVER_PROPERTIES)[];
      const given = {
        user: options.username,
        password: options.password,
        ...Object.fromEntries(named.map((key) => [key, options[key]])),
        ...options.dataSourceProperties,
      };
      const { maximumPoolSize: size = DEFAULT_LIMITS.size } = options;
      return new DataSource(targetOf(url, given, context), {
        size: size > 0 ? size : Infinity,
        waitTime: options.connectionTimeout ?? DEFAULT_LIMITS.waitTime,
        idleTime: options.idleTimeout ?? DEFAULT_LIMITS.idleTime,
      });
    },
  });
}
