import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { parseJson } from '../../../src/core/java/json.js';
import { from, sqlSuite, startWithTable } from '../../components/sql/suite.js';
import { startRoutes } from '../../support/routes.js';
import { startRelay } from '../support/servers.js';
import { mariadb, postgres } from './servers.js';

const POSTGRES = { serial: 'serial', binary: 'bytea', moment: 'timestamp', float: 'real' };
const MARIADB = {
  serial: 'int auto_increment primary key',
  binary: 'blob',
  moment: 'datetime(6)',
  float: 'float',
};

describe.each([
  ['postgresql', postgres, POSTGRES],
  ['mariadb', mariadb, MARIADB],
])('%s', (dialect, start, types) => {
  let server;
  beforeAll(async () => void (server = await start()));
  const at = (port = server.port, kind = dialect) => ({
    jdbcUrl: `jdbc:${kind}://127.0.0.1:${port}/${server.database}`,
    username: server.username,
  });

  async function relayed() {
    const relay = await startRelay(server.port);
    onTestFinished(() => relay.close());
    return relay;
  }

  sqlSuite(at, { ...types, manyWriters: true });

  it('prints columns as Java does, and finds a row by the values that it gave', async () => {
    const one = { to: 'sql:select * from TABLE?outputType=SelectOne' };
    const { sql, ask } = await startWithTable(
      at(server.port, dialect.replace('mariadb', 'mysql')),
      [
        from('direct:add', {
          to: "sql:insert into TABLE values (#, 1.1, '2024-03-01', '2024-03-01 10:00:00.123456', true)",
        }),
        from('direct:again', one, {
          to: 'sql:select part from TABLE where price = :#price and due = :#due and made = :#made',
        }),
      ],
      `price decimal(30,2), part ${types.float}, due date, made ${types.moment}, ok boolean`,
    );
    await ask('direct:add', parseJson('[123456789012345678901]'));
    expect(await sql('select * from TABLE')).toBe(
      '[{price=123456789012345678901.00, part=1.1, due=2024-03-01, made=2024-03-01 10:00:00.123456, ok=true}]',
    );
    expect(await ask('direct:again')).toBe('[{part=1.1}]');
  });

  it('waits for a server that is down, and loses no row when connections are cut', async () => {
    const relay = await relayed();
    const { sql, ids, table } = await startWithTable(at(), []);
    await sql(`insert into TABLE (id) values ${[...Array(60).keys()].map((id) => `(${id})`)}`);
    relay.down();
    const uri = `sql:select id from ${table} order by id?initialDelay=0&delay=10&onConsume=delete from ${table} where id = :#id`;
    const properties = {
      'spring.datasource.url': at(relay.port).jdbcUrl,
      'spring.datasource.username': server.username,
    };
    const { logs } = await startRoutes(
      JSON.stringify([from(uri, { log: 'row ${body[id]}' }, { delay: { constant: 10 } })]),
      { properties },
    );
    const said = (words) =>
      logs.map(({ message, msg }) => message ?? msg).filter((text) => words.test(text));
    await expect.poll(() => said(/keeps trying/)).toHaveLength(1);
    relay.up();
    await expect.poll(() => said(/^row/).length).toBeGreaterThan(5);
    relay.cut();
    await expect.poll(ids).toEqual([]);
    expect(new Set(said(/^row/)).size).toBe(60);
  });

  it('fails a transaction whose connection is cut, and then goes on', async () => {
    const relay = await relayed();
    const insert = { to: 'sql:insert into TABLE (id) values (#)' };
    const hold = [{ log: 'holding' }, { pollEnrich: { constant: 'seda:go', timeout: 60000 } }];
    const { send, ids, logs } = await startWithTable(at(relay.port), [
      from('direct:held', { transacted: {} }, insert, ...hold),
      from('direct:plain', insert),
    ]);
    const held = send('direct:held', 1);
    await expect.poll(() => JSON.stringify(logs)).toContain('holding');
    relay.cut();
    await send('seda:go?waitForTaskToComplete=Never', 'now');
    expect((await held).exception.className).toMatch(/DataAccessResourceFailureException$/);
    await expect.poll(async () => (await send('direct:plain', 2)).exception).toBeUndefined();
    expect(await ids()).toEqual([2]);
  });

  it('refuses a server that cannot prove who it is, when told to check', async () => {
    const properties = {
      'spring.datasource.url': `${at().jdbcUrl}?sslmode=verify-full`,
      'spring.datasource.username': server.username,
    };
    const routes = JSON.stringify([from('direct:a', { to: 'sql:select 1' })]);
    const { ask } = await startRoutes(routes, { properties });
    await expect(ask('direct:a')).rejects.toThrow(/certificate|SSL|secure/i);
  });

  it('has a source and a sink Kamelet', async () => {
    const { port: serverPort, database: databaseName, username } = server;
    const login = { serverName: '127.0.0.1', serverPort, databaseName, username, password: '' };
    const source = {
      ...login,
      query: 'select id, name from TABLE where id = 1',
      consumedQuery: 'delete from TABLE where id = :#id',
      delay: 10,
    };
    const sink = { ...login, query: 'insert into TABLE values (:#id + 1, :#${body[name]});' };
    const steps = [{ to: { uri: `kamelet:${dialect}-sink`, parameters: sink } }];
    const { sql } = await startWithTable(at(), [
      { from: { uri: `kamelet:${dialect}-source`, parameters: source, steps } },
    ]);
    await sql("insert into TABLE values (1, 'Zoë')");
    await expect.poll(() => sql('select * from TABLE')).toBe('[{id=2, name=Zoë}]');
  });
});
