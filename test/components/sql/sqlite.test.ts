import { describe, expect, it } from 'vitest';
import { startRoutes, startSteps, validateRoutes } from '../../support/routes.js';
import { from, sqlSuite, startWithTable } from './suite.js';

const SQLITE = { jdbcUrl: 'jdbc:sqlite:data/test.db' };
const MEMORY = { properties: { 'spring.datasource.url': 'jdbc:sqlite::memory:' } };

describe('SQLite', () => {
  sqlSuite(() => SQLITE, { serial: 'integer primary key', binary: 'blob', manyWriters: false });

  it('binds a lone flag or lone bytes', async () => {
    const { ask } = await startSteps([{ to: 'sql:select typeof(#)?outputType=SelectOne' }], MEMORY);
    expect([await ask(true), await ask(Buffer.from('a')), await ask(null)]).toEqual([
      'integer',
      'blob',
      'null',
    ]);
  });

  it('runs a script with parameters as one unit', async () => {
    const script = "sql:insert into TABLE values (:#a, ';'); insert into TABLE values (:#b, '');";
    const { send, ids } = await startWithTable(SQLITE, [from('direct:a', { to: script })]);
    await send('direct:a', { a: 1, b: 2 });
    await send('direct:a', { a: 3, b: 1 });
    expect(await ids()).toEqual([1, 2]);
  });

  it('runs every statement of a script', async () => {
    const { sql, ids } = await startWithTable(SQLITE, []);
    await sql("insert into TABLE values (1, ';'); insert into TABLE values (2, '');");
    expect(await ids()).toEqual([1, 2]);
  });
});

describe('sql', () => {
  it('reads a query from a file saved with a BOM and CRLF', async () => {
    const files = { 'q.sql': "\uFEFF-- Who's :#there?\r\nselect {{n:7}} as n, :#x as x;\r\n" };
    const { ask } = await startSteps([{ to: 'sql:classpath:q.sql' }], { ...MEMORY, files });
    expect(await ask(null, { x: 'y' })).toBe('[{n=7, x=y}]');
  });

  it('reads the escapes of a URI, but leaves a pattern alone', async () => {
    const { ask } = await startSteps(
      [{ to: "sql:select '%25a %de% 1+1'?outputType=SelectOne" }],
      MEMORY,
    );
    expect(await ask()).toBe('%a %de% 1+1');
  });

  it('cuts a text body into parameters, and counts them', async () => {
    const { ask } = await startSteps([{ to: 'sql:select # as a, # as b' }], MEMORY);
    expect(await ask("x, 'y,z'")).toBe('[{a=x, b=y,z}]');
    await expect(ask('x')).rejects.toThrow('Expected: 2, was: 1');
  });

  it('never evaluates an expression in SQL that a message brings', async () => {
    const { ask } = await startSteps([{ to: 'sql:unused?useMessageBodyForSql=true' }], MEMORY);
    expect(await ask('select ? as a', { CamelSqlParameters: [4] })).toBe('[{a=4}]');
    await expect(ask('select :?${env.HOME}')).rejects.toThrow('cannot hold an expression');
  });

  it("gives rows that formats and users' code can read", async () => {
    const files = { 'First.ts': 'export class First { run(rows) { return rows[0].name; } }' };
    const select = { to: "sql:select 1 as id, 'Ada' as name" };
    const routes = [
      from('direct:csv', select, { marshal: { csv: {} } }),
      from('direct:bean', select, { bean: 'first' }),
    ];
    const { ask } = await startRoutes({ 'route.yaml': JSON.stringify(routes), ...files }, MEMORY);
    expect((await ask('direct:csv')).trim()).toBe('1,Ada');
    expect(await ask('direct:bean')).toBe('Ada');
  });
});

describe('DataSource beans', () => {
  const routes = (type, properties) =>
    JSON.stringify([
      { beans: [{ name: 'db', type, properties }] },
      from('direct:a', { log: '${body}' }, { to: 'sql:select 1' }),
    ]);

  it.each([
    [
      'org.postgresql.ds.PGSimpleDataSource',
      { serverName: 'db', portNumber: 5432, databaseName: 'a', user: 'u' },
    ],
    [
      'org.apache.commons.dbcp2.BasicDataSource',
      { url: 'jdbc:mysql://db/a?useSSL=false', username: 'u', maxTotal: 4 },
    ],
    [
      'com.mchange.v2.c3p0.ComboPooledDataSource',
      { jdbcUrl: 'jdbc:mariadb://db/a', driverClass: 'x', maxPoolSize: 4 },
    ],
  ])('reads the properties of %s', async (type, properties) => {
    expect(await validateRoutes(routes(type, properties))).toEqual([]);
  });

  it.each([
    ['jdbc:oracle:thin:@db:1521/x', 'unsupported', 'no driver for jdbc:oracle'],
    ['jdbc:postgresql://a,b/x', 'unsupported', 'only one server'],
    ['jdbc:postgresql://db/x?sslfactory=a.B', 'unsupported', '"sslfactory"'],
    ['jdbc:postgresql://db/x?sslmode=maybe', 'invalid-value', 'sslmode'],
    ['postgres://db/x', 'invalid-value', 'looks like'],
  ])('refuses %s', async (url, code, words) => {
    const found = await validateRoutes(
      routes('com.zaxxer.hikari.HikariDataSource', { jdbcUrl: url }),
    );
    expect(found).toMatchObject([{ code, message: expect.stringContaining(words) }]);
  });

  it('masks a password that stands in the URL', async () => {
    const { send, logs } = await startRoutes(
      routes('org.sqlite.SQLiteDataSource', { url: 'jdbc:sqlite::memory:?password=tulip-lantern' }),
    );
    await send('direct:a', 'it is tulip-lantern');
    expect(JSON.stringify(logs)).toContain('it is ');
    expect(JSON.stringify(logs)).not.toContain('tulip-lantern');
  });
});
