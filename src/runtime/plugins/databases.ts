import type { BeanTypeDefinition } from '../../core/definitions.js';
import type { PluginTable } from '../../core/plugins.js';
import type { Dialect } from '../../support/sql/driver.js';
import type * as Transactions from '../../support/sql/transaction-types.js';

type BeanTypes = Record<string, () => Promise<BeanTypeDefinition>>;

const transactions = (): Promise<typeof Transactions> =>
  import('../../support/sql/transaction-types.js');

const dataSources = (dialect: Dialect | undefined, ...names: string[]): BeanTypes =>
  Object.fromEntries(
    names.map((name) => [
      name,
      async () =>
        (await import('../../support/sql/data-source-types.js')).dataSourceType(name, dialect),
    ]),
  );

const managers = (...names: string[]): BeanTypes =>
  Object.fromEntries(
    names.map((name) => [name, async () => (await transactions()).managerType(name)]),
  );

export const databases: PluginTable = {
  steps: {
    transacted: async () => (await import('../../steps/errors/transacted.js')).transacted,
    policy: async () => (await import('../../steps/errors/transacted.js')).policy,
  },
  components: {
    sql: async () => (await import('../../components/sql/index.js')).sql,
    jdbc: async () => (await import('../../components/jdbc.js')).jdbc,
    'aws2-s3': async () => (await import('../../components/s3/aws.js')).awsS3,
    minio: async () => (await import('../../components/s3/minio.js')).minio,
    telegram: async () => (await import('../../components/telegram/index.js')).telegram,
  },
  beanTypes: {
    ...dataSources(
      undefined,
      'com.zaxxer.hikari.HikariDataSource',
      'com.mchange.v2.c3p0.ComboPooledDataSource',
      'org.apache.commons.dbcp2.BasicDataSource',
      'org.apache.commons.dbcp.BasicDataSource',
      'org.apache.tomcat.jdbc.pool.DataSource',
      'org.springframework.jdbc.datasource.DriverManagerDataSource',
      'org.springframework.jdbc.datasource.SimpleDriverDataSource',
      'org.springframework.jdbc.datasource.SingleConnectionDataSource',
    ),
    ...dataSources(
      'postgresql',
      'org.postgresql.ds.PGSimpleDataSource',
      'org.postgresql.ds.PGPoolingDataSource',
    ),
    ...dataSources(
      'mariadb',
      'org.mariadb.jdbc.MariaDbDataSource',
      'org.mariadb.jdbc.MariaDbPoolDataSource',
    ),
    ...dataSources(
      'mysql',
      'com.mysql.cj.jdbc.MysqlDataSource',
      'com.mysql.jdbc.jdbc2.optional.MysqlDataSource',
    ),
    ...dataSources('sqlite', 'org.sqlite.SQLiteDataSource'),
    ...managers(
      'org.springframework.jdbc.datasource.DataSourceTransactionManager',
      'org.springframework.jdbc.support.JdbcTransactionManager',
    ),
    'org.springframework.transaction.support.TransactionTemplate': async () =>
      (await transactions()).transactionTemplate,
    'org.apache.camel.spring.spi.SpringTransactionPolicy': async () =>
      (await transactions()).springPolicy,
  },
};
