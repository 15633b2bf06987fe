import { randomBytes } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseJson } from '../../../src/core/java/json.js';
import { mapGet } from '../../../src/core/java/maps.js';
import { printValue } from '../../../src/core/java/print.js';
import { startRoutes } from '../../support/routes.js';

/* What every database must do alike. `server()` gives {url, username}. */

export const from = (uri, ...steps) => ({ from: { uri, steps } });
export const FAIL = {
  throwException: { exceptionType: 'java.lang.IllegalStateException', message: 'no' },
};

/** Starts routes beside a table of their own, which they call TABLE. */
export async function startWithTable(
  properties,
  routes,
  columns = 'id int primary key, name varchar(99)',
  beans = [],
) {
  const table = `camelts_${randomBytes(6).toString('hex')}`;
  const source = { name: 'db', type: 'com.zaxxer.hikari.HikariDataSource', properties };
  const base = [{ beans: [source, ...beans] }, from('direct:sql', { to: 'jdbc:db' })];
  const named = (text) => text.replaceAll('TABLE', table);
  const running = await startRoutes(JSON.stringify(base));
  const sql = (text) => running.ask('direct:sql', named(text));
  await sql(`create table TABLE (${columns})`);
  onTestFinished(() => sql('drop table TABLE'));
  const problems = await running.reload(named(JSON.stringify([...base, ...routes])));
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  const ids = async (where = '1 = 1') =>
    (await sql(`select id from TABLE where ${where} order by id`)).match(/\d+/g)?.map(Number) ?? [];
  return { ...running, table, sql, ids };
}

const insert = (id) => ({ to: `sql:insert into TABLE (id) values (${id})` });

export function sqlSuite(server, { serial, binary, manyWriters }) {
  const start = (routes, columns, beans) => startWithTable(server(), routes, columns, beans);

  describe('statements', () => {
    it('binds values, and leaves marks in literals and values alone', async () => {
      const { ask, sql } = await start([
        from('direct:add', { to: 'sql:insert into TABLE values (:#id, :#${body[name]})' }),
        from('direct:find', {
          to: "sql:select id, '#:#x' as mark from TABLE where id in (:#in:ids) and name like '%a%' limit :#most",
        }),
      ]);
      const name = "a'); drop table x; -- ? :#id \\ ${body} é😀";
      await ask('direct:add', { id: 1, name });
      expect(await sql('select name from TABLE')).toBe(`[{name=${name}}]`);
      expect(await ask('direct:find', null, { ids: [1, 2], most: 5 })).toBe('[{id=1, mark=#:#x}]');
      await expect(ask('direct:find', null, { ids: [], most: 5 })).rejects.toThrow('is empty');
      await expect(ask('direct:find')).rejects.toThrow('Cannot find key [ids]');
    });

    it('keeps numbers, flags and bytes exact both ways', async () => {
      const { send } = await start(
        [
          from(
            'direct:a',
            { to: 'sql:insert into TABLE values (#, #, #, #, #)' },
            { to: 'sql:select * from TABLE?outputType=SelectOne' },
          ),
        ],
        `big bigint, ratio double precision, ok boolean, data ${binary}, note text`,
      );
      const bytes = Buffer.from([0, 255, 39]);
      const { body, exception } = await send('direct:a', [
        ...parseJson('[9007199254740993, 10.0, true]'),
        bytes,
        null,
      ]);
      expect(exception).toBeUndefined();
      expect([
        mapGet(body, 'BIG'),
        printValue(body.ratio),
        Number(body.ok),
        body.data,
        body.note,
      ]).toEqual([9007199254740993n, '10.0', 1, bytes, null]);
    });

    it('marshals a stream of rows', async () => {
      const select = { to: 'sql:select id from TABLE?outputType=StreamList' };
      const { ask } = await start([from('direct:a', insert(1), select, { marshal: { json: {} } })]);
      expect(await ask('direct:a')).toBe('[{"id":1}]');
    });

    it('gives generated keys', async () => {
      const { send } = await start(
        [from('direct:a', { to: 'sql:insert into TABLE (name) values (#)' })],
        `id ${serial}, name text`,
      );
      await send('direct:a', 'first');
      const { headers } = await send('direct:a', 'second, too', {
        CamelSqlRetrieveGeneratedKeys: true,
        CamelSqlGeneratedColumns: ['id'],
      });
      expect(printValue(headers.get('CamelSqlGeneratedKeyRows'))).toMatch(/^\[\{[^,]+=2\}\]$/);
      expect(headers.get('CamelSqlUpdateCount')).toBe(1);
    });

    it("runs a batch wholly or not at all, and fails with Spring's classes", async () => {
      const { send, ids } = await start([
        from('direct:a', { to: 'sql:insert into TABLE (id) values (:#${body[id]})?batch=true' }),
        from('direct:b', { to: 'sql:selec 1' }),
      ]);
      expect(
        (await send('direct:a', [{ id: 1 }, { id: 2 }])).headers.get('CamelSqlUpdateCount'),
      ).toBe(2);
      const { exception } = await send('direct:a', [{ id: 3 }, { id: 1 }, { id: 4 }]);
      expect(exception.className).toBe('org.springframework.dao.DuplicateKeyException');
      expect((await send('direct:b')).exception.className).toMatch(/BadSqlGrammarException$/);
      expect(await ids()).toEqual([1, 2]);
    });

    it('streams rows while the route uses the database, and frees what was not read', async () => {
      const stream = {
        to: 'sql:select id from TABLE where id > :#least order by id?outputType=StreamList&fetchSize=7',
      };
      const mark = (name) => ({
        split: {
          simple: '${body}',
          streaming: true,
          steps: [{ to: `sql:update TABLE set name = '${name}' where id = :#id` }],
        },
      });
      const { ask, ids } = await start([
        from('direct:fill', { to: 'sql:insert into TABLE (id) values (#)?batch=true' }),
        from('direct:all', stream, mark('seen')),
        from('direct:within', { transacted: {} }, stream, mark('again')),
        from('direct:none', stream),
      ]);
      await ask('direct:fill', [...Array(31).keys()]);
      for (let turn = 0; turn < 12; turn++) await ask('direct:none', null, { least: 0 });
      await ask('direct:all', null, { least: 0 });
      expect(await ids("name = 'seen'")).toHaveLength(30);
      await ask('direct:within', null, { least: 10 });
      expect(await ids("name = 'again'")).toHaveLength(20);
    });
  });

  describe('transactions', () => {
    it('commits at the end, and rolls back on a failure or a mark', async () => {
      const { send, ids } = await start([
        from('direct:good', { transacted: {} }, insert(1), { to: 'direct:inner' }),
        from('direct:inner', { transacted: {} }, insert(2)),
        from('direct:failing', { transacted: {} }, insert(3), FAIL),
        from('direct:marked', { transacted: {} }, insert(4), {
          rollback: { markRollbackOnly: true },
        }),
        from(
          'direct:parts',
          { transacted: {} },
          { split: { simple: '${body}', parallelProcessing: true, steps: [insert('#')] } },
        ),
      ]);
      for (const name of ['good', 'failing', 'marked']) await send(`direct:${name}`);
      expect((await send('direct:parts', [5, 6, 1, 7])).exception).toBeDefined();
      expect(await ids()).toEqual([1, 2]);
    });

    it('takes the calls of a circuit breaker with it', async () => {
      const guarded = { circuitBreaker: { steps: [insert(1)] } };
      const { send, ids } = await start([from('direct:a', { transacted: {} }, guarded, FAIL)]);
      expect((await send('direct:a')).exception.message).toBe('no');
      expect(await ids()).toEqual([]);
    });

    it('does not take a wire tap with it', async () => {
      const { send, ids } = await start([
        from('direct:a', { transacted: {} }, insert(1), { wireTap: 'direct:tap' }, insert(3), FAIL),
        from('direct:tap', insert(2)),
      ]);
      await send('direct:a');
      await expect.poll(ids).toEqual([2]);
    });

    it('undoes only a nested part, but all for a part that joined', async () => {
      const tried = (ref, id) => ({
        doTry: {
          steps: [{ policy: { ref, steps: [insert(id), FAIL] } }],
          doCatch: [
            { exception: ['java.lang.Exception'], steps: [{ setBody: { constant: 'caught' } }] },
          ],
        },
      });
      const { ask, ids } = await start([
        from(
          'direct:nested',
          { transacted: {} },
          insert(1),
          tried('PROPAGATION_NESTED', 2),
          insert(3),
        ),
        from('direct:joined', { transacted: {} }, insert(4), tried('PROPAGATION_REQUIRED', 5)),
        from('direct:alone', { transacted: 'PROPAGATION_MANDATORY' }, insert(6)),
      ]);
      await ask('direct:nested');
      await expect(ask('direct:joined')).rejects.toThrow('was rolled back');
      await expect(ask('direct:alone')).rejects.toThrow('mandatory');
      expect(await ids()).toEqual([1, 3]);
    });

    it.runIf(manyWriters)(
      'keeps the work of a new transaction that a policy bean asks for',
      async () => {
        const beans = [
          {
            name: 'manager',
            type: 'org.springframework.jdbc.datasource.DataSourceTransactionManager',
            properties: { dataSource: '#db' },
          },
          {
            name: 'apart',
            type: 'org.apache.camel.spring.spi.SpringTransactionPolicy',
            properties: {
              transactionManager: '#manager',
              propagationBehaviorName: 'PROPAGATION_REQUIRES_NEW',
            },
          },
        ];
        const routes = [
          from(
            'direct:a',
            { transacted: { ref: 'manager' } },
            insert(1),
            { to: 'direct:audit' },
            FAIL,
          ),
          from('direct:audit', { transacted: { ref: 'apart' } }, insert(2)),
        ];
        const { send, ids } = await start(routes, undefined, beans);
        await send('direct:a');
        expect(await ids()).toEqual([2]);
      },
    );
  });

  describe('polling', () => {
    const NEW =
      "sql:select id from TABLE where name is null order by id?initialDelay=0&delay=10&onConsume=update TABLE set name = 'done' where id = :#id";
    const failOn = (id) => ({ filter: { simple: `\${body[id]} == ${id}`, steps: [FAIL] } });

    it('leaves a failing row, which neither spins nor holds up the others', async () => {
      const { sql, ids, logs } = await start([
        from(`${NEW}&maxMessagesPerPoll=1&greedy=true`, failOn(1)),
      ]);
      await sql('insert into TABLE (id) values (1), (2), (3)');
      await expect.poll(() => ids("name = 'done'")).toEqual([2, 3]);
      expect(await ids('name is null')).toEqual([1]);
      expect(logs.filter(({ level }) => level === 'error').length).toBeLessThan(10);
    });

    it('with transacted, undoes the work of a failing row and stops at it', async () => {
      const copy = { to: "sql:insert into TABLE values (:#id * 10, 'copy')" };
      const { sql, ids, logs } = await start([from(`${NEW}&transacted=true`, copy, failOn(2))]);
      await sql('insert into TABLE (id) values (1), (2), (3)');
      await expect
        .poll(() => logs.filter(({ level }) => level === 'error').length)
        .toBeGreaterThan(1);
      expect(await ids('name is not null')).toEqual([1, 10]);
    });

    it('marks a polled row only when the route that asked has succeeded', async () => {
      const poll = { pollEnrich: { constant: NEW, timeout: 0 } };
      const { sql, ask, send, ids } = await start([
        from('direct:bad', poll, FAIL),
        from('direct:good', poll),
      ]);
      await sql('insert into TABLE (id) values (1), (2)');
      await send('direct:bad');
      expect(await ask('direct:good')).toBe('{id=1}');
      expect(await ids('name is null')).toEqual([2]);
    });
  });
}
