import { describe, expect, test } from 'vitest';
import { failWhen, note, routesOf, sqliteLocation, start } from '../../state/support.js';
import { readFolder, startRoutes, temporaryFolder } from '../../support/routes.js';

const PACKAGE = 'org.apache.camel.support.processor.idempotent';
const once = (options, ...steps) => ({
  idempotentConsumer: { simple: '${body}', ...options, steps: [note(), ...steps] },
});
const named = [once({ idempotentRepository: 'seen' })];

describe.each([
  ['memory', () => 'memory'],
  ['SQLite', sqliteLocation],
])('idempotentConsumer in %s', (_, locate) => {
  test.each([
    [{}, 'inside', 2],
    [{}, 'after', 2],
    [{ completionEager: true }, 'inside', 2],
    [{ completionEager: true }, 'after', 1],
    [{ removeOnFailure: false }, 'inside', 1],
    [{ eager: false }, 'inside', 2],
  ])('with %j, a message that fails %s runs %i time(s)', async (options, fail, runs) => {
    const steps = [
      once(options, failWhen("${header.fail} == 'inside'")),
      failWhen("${header.fail} == 'after'"),
    ];
    const { ask, feed, got } = await start(steps, { state: locate() });
    await expect(ask('direct:in', 'a', { fail })).rejects.toThrow('refused');
    await feed('a', 'a');
    expect(got()).toHaveLength(runs);
  });

  test.each([
    [true, 1],
    [false, 2],
  ])('with eager %s, two at once run %i time(s)', async (eager, runs) => {
    const { feed, got } = await start([once({ eager }, { delay: { constant: 100 } })], {
      state: locate(),
    });
    await Promise.all([feed('a'), feed('a')]);
    expect(got()).toHaveLength(runs);
  });

  test('a failure that was handled counts as one', async () => {
    const more = [
      {
        onException: {
          exception: ['java.io.IOException'],
          handled: { constant: true },
          steps: [note('handled')],
        },
      },
    ];
    const { feed, got } = await start([once({}, failWhen('true'))], { state: locate(), more });
    await feed('a', 'a');
    expect(got()).toEqual(['a', 'handled', 'a', 'handled']);
  });

  test('each step has its own keys, which carry over a reload', async () => {
    const { feed, got, reload } = await start([once({}), once({})], { state: locate() });
    await feed('a');
    await reload(routesOf([once({}), once({}), note('end')]));
    await feed('a');
    expect(got()).toEqual(['a', 'a', 'end']);
    await expect(feed(null)).rejects.toThrow('No message ID');
  });
});

describe('idempotent repositories', () => {
  test('the one in memory keeps the latest keys, and routes may call it', async () => {
    const beans = [
      {
        name: 'seen',
        type: `${PACKAGE}.MemoryIdempotentRepository`,
        factoryMethod: 'memoryIdempotentRepository',
        constructors: { 0: 2 },
      },
    ];
    const { feed, got, ask } = await start(named, { beans });
    await feed('a', 'b', 'a', 'c', 'a', 'b');
    expect(await ask('bean:seen?method=remove', 'b')).toBe('true');
    await feed('b');
    expect(got().join('')).toBe('abcbb');
  });

  const fileBeans = (properties) => [
    {
      name: 'seen',
      type: `${PACKAGE}.FileIdempotentRepository`,
      properties: { fileStore: 'seen.txt', ...properties },
    },
  ];

  test.each([
    ['plain', 'é\nb\n'],
    ['BOM and CRLF', '\ufeffé\r\n\r\nb'],
    ['UTF-16', Buffer.from('\ufeffé\r\nb\r\n', 'utf16le')],
    ['Latin-1', Buffer.from('é\nb\n', 'latin1')],
  ])('a %s file of keys is read and added to', async (_, content) => {
    const { feed, got, folder } = await start(named, {
      beans: fileBeans(),
      files: { 'seen.txt': content },
    });
    await feed('é', 'b', 'c\nd', 'c\nd');
    expect(got()).toEqual(['c\nd']);
    expect(readFolder(folder)['seen.txt']).toBe('é\nb\nc\\nd\n');
  });

  test('a full file drops its oldest keys', async () => {
    const { feed, folder } = await start(named, {
      beans: fileBeans({ maxFileStoreSize: 6, dropOldestFileStore: 2 }),
    });
    await feed('a', 'b', 'c', 'd');
    expect(readFolder(folder)['seen.txt']).toBe('c\nd\n');
  });

  test('a file endpoint remembers in the one that it names', async () => {
    const folder = temporaryFolder({ 'in/a': '1', 'in/b': '2', 'seen.txt': 'a\n' });
    const from =
      'file:in?initialDelay=0&noop=true&idempotentKey=${file:name}&idempotentRepository=#seen';
    const { got } = await start([note()], { beans: fileBeans(), folder, from });
    await expect.poll(() => readFolder(folder)['seen.txt']).toBe('a\nb\n');
    expect(got()).toEqual(['2']);
  });

  test("a user's object serves as one", async () => {
    const files = {
      'seen.js': `const keys = new Set(['a']);
export const seen = { add: async (key) => !keys.has(key) && !!keys.add(key), contains: (key) => keys.has(key), remove: (key) => keys.delete(key) };`,
    };
    const { feed, got } = await start(named, { files });
    await feed('a', 'b', 'b');
    expect(got()).toEqual(['b']);
  });

  test('JDBC ones of the same name share their keys in the store', async () => {
    const type = 'org.apache.camel.processor.idempotent.jdbc.JdbcMessageIdRepository';
    const options = {
      state: sqliteLocation(),
      beans: [{ name: 'seen', type, properties: { processorName: 'orders' } }],
    };
    const [first, second] = [
      await start(named, options),
      await start(named, { ...options, from: 'direct:other' }),
    ];
    await first.feed('a');
    for (const body of ['a', 'b']) await second.ask('direct:other', body);
    expect(second.got()).toEqual(['b']);
  });

  test('XML names them too', async () => {
    const { ask } = await startRoutes({
      'route.xml': `<camel>
  <bean name="seen" type="${PACKAGE}.MemoryIdempotentRepository"/>
  <route><from uri="direct:in"/>
    <idempotentConsumer idempotentRepository="seen"><simple>\${body}</simple>
      <resequence><batchConfig batchSize="1"/><simple>\${body}</simple>
        <aggregate aggregationStrategy="#class:org.apache.camel.processor.aggregate.UseLatestAggregationStrategy" completionSize="2">
          <correlationExpression><constant>all</constant></correlationExpression>
          <completionPredicate><simple>\${body} == 'end'</simple></completionPredicate>
          <log message="done"/>
        </aggregate>
      </resequence>
      <setBody><constant>new</constant></setBody>
    </idempotentConsumer>
  </route></camel>`,
    });
    expect([await ask('direct:in', 'a'), await ask('direct:in', 'a')]).toEqual(['new', 'a']);
  });
});
