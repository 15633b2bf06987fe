import { describe, expect, test } from 'vitest';
import { aggregate, failWhen, note, routesOf, sqliteLocation, start } from '../../state/support.js';
import { validateRoutes } from '../../support/routes.js';

const STRATEGIES = `
const join = (all, one) => { if (all) all.body += '+' + one.body; return all ?? one; };
export const picky = { aggregate(all, one) {
  if (one.body.endsWith('!')) throw new Error('bad');
  all = join(all, one);
  if (one.body.endsWith('.')) all.properties.set('CamelAggregationCompleteCurrentGroup', true);
  if (one.body.endsWith('*')) all.properties.set('CamelAggregationCompleteAllGroups', true);
  return all;
} };
export const chapters = { aggregate: join, preComplete: (all, one) => one.body.endsWith('#') };
export const slow = { async aggregate(all, one) { await new Promise((done) => setTimeout(done, 2)); return join(all, one); } };`;
const files = Object.fromEntries(
  ['picky', 'chapters', 'slow'].map((name) => [`${name}.js`, STRATEGIES]),
);

describe.each([
  ['memory', () => 'memory'],
  ['SQLite', sqliteLocation],
])('aggregate in %s', (_, locate) => {
  const run = (steps, options) => start(steps, { state: locate(), files, ...options });
  const lastDigit = { simple: '${body.substring(1)}' };

  test.each([
    [{ completionSize: 2 }, 'a1 b1 a2 a3 a4', ['a1+a2 size', 'a3+a4 size']],
    [{ completionTimeout: 20 }, 'a1', ['a1 timeout']],
    [{ completionTimeoutExpression: lastDigit }, 'a9999999 b1', ['b1 timeout']],
    [{ completionInterval: 30 }, 'a1', ['a1 interval']],
    [
      { completionSizeExpression: lastDigit, completionSize: 1 },
      'a2 b0 a2',
      ['b0 size', 'a2+a2 size'],
    ],
    [
      { completionPredicate: { simple: "${body} == 'a3'" }, eagerCheckCompletion: true },
      'a1 a2 a3',
      ['a1+a2+a3 predicate'],
    ],
    [{ completionOnNewCorrelationGroup: true }, 'a1 a2 b1 c1', ['a1+a2 force', 'b1 force']],
    [
      { aggregationStrategy: 'picky' },
      'a1 b1 a. c1 b*',
      ['a1+a. strategy', 'b1+b* force', 'c1 force'],
    ],
    [{ aggregationStrategy: 'chapters' }, 'a# a1 a# a2 a#', ['a#+a1 strategy', 'a#+a2 strategy']],
    [
      { aggregationStrategy: 'picky', discardOnAggregationFailure: true },
      'a1 a! a2 a.',
      ['a2+a. strategy'],
    ],
    [{ aggregationStrategy: 'list', completionSize: 2 }, 'a1 a2', ['[a1, a2] size']],
  ])('%j', async (options, bodies, expected) => {
    const { feed, got } = await run([aggregate(options)]);
    await feed(...bodies.split(' '));
    await expect.poll(got).toEqual(expected);
  });

  test('a message that the strategy refuses fails alone', async () => {
    const { feed, got } = await run([aggregate({ aggregationStrategy: 'picky' })]);
    await expect(feed('a1', 'a!')).rejects.toThrow('Error occurred during aggregation');
    await feed('a.');
    await expect.poll(got).toEqual(['a1+a. strategy']);
  });

  test("a group's log hides what each of its messages' routes hide", async () => {
    const more = [
      {
        route: {
          mask: { keys: ['colour'] },
          from: { uri: 'direct:masked', steps: [{ to: 'direct:in' }] },
        },
      },
    ];
    const { feed, ask, got } = await run([aggregate({ completionSize: 2 }, note())], { more });
    await feed('a');
    await ask('direct:masked', 'a colour=crimson');
    await expect.poll(got).toEqual([expect.stringMatching(/^a\+a colour=(?!crimson)/)]);
  });

  test('a closed key is refused', async () => {
    const { feed } = await run([
      aggregate({ completionSize: 1, closeCorrelationKeyOnCompletion: 0 }),
    ]);
    await expect(feed('a1', 'b1', 'a2')).rejects.toThrow('[a] has been closed');
  });

  test('a poll of files completes all its groups', async () => {
    const options = {
      from: 'file:in?initialDelay=0&sortBy=file:name',
      files: { 'in/1': 'a1', 'in/2': 'b1', 'in/3': 'a2' },
    };
    const { got } = await run([aggregate({ completionFromBatchConsumer: true })], options);
    await expect.poll(got).toEqual(['a1+a2 consumer', 'b1 consumer']);
  });

  test('headers and a controller complete groups', async () => {
    const beans = [
      { name: 'control', type: 'org.apache.camel.processor.aggregate.DefaultAggregateController' },
    ];
    const { feed, got, ask } = await run(
      [aggregate({ completionSize: 9, aggregateController: 'control' })],
      { beans },
    );
    await feed('a1');
    await ask('direct:in', 'a2', { CamelAggregationCompleteAllGroupsInclusive: true });
    await feed('b1');
    await ask('direct:in', 'b2', { CamelAggregationCompleteAllGroups: 'true' });
    await feed('c1', 'd1');
    expect(await ask('bean:control?method=forceDiscardingOfGroup', 'c')).toBe('1');
    expect(await ask('bean:control?method=forceCompletionOfAllGroups')).toBe('1');
    await expect.poll(got).toEqual(['a1+a2 force', 'b1 force', 'd1 force']);
  });

  test('a strategy that waits loses nothing to a time-out', async () => {
    const options = {
      aggregationStrategy: 'slow',
      completionTimeout: 1,
      completionTimeoutCheckerInterval: 1,
    };
    const { feed, got } = await run([aggregate(options, note())]);
    const bodies = Array.from({ length: 40 }, (_, n) => `a${n}`);
    await Promise.all(bodies.map((body) => feed(body)));
    await expect.poll(() => got().join('+')).toBe(bodies.join('+'));
  });

  test('groups carry over a reload, and go on by the new steps', async () => {
    const { feed, got, reload } = await run([aggregate({ completionSize: 9 })]);
    await feed('a1');
    const more = [{ from: { uri: 'direct:other', steps: [note()] } }];
    await reload(routesOf([aggregate({ completionSize: 2 }, note('new ${body}'))], { more }));
    await feed('a2');
    await expect.poll(got).toEqual(['new a1+a2']);
  });

  test('senders wait for slow steps, but steps that feed their own aggregate do not', async () => {
    const again = {
      filter: {
        simple: "${body} startsWith 'a'",
        steps: [{ setBody: { constant: 'b' } }, { to: 'direct:in' }],
      },
    };
    const steps = [aggregate({ completionSize: 1 }, { delay: { constant: 1 } }, note(), again)];
    const { feed, got, stop } = await run(steps);
    await feed(...Array(150).fill('a'));
    expect(got().length).toBeGreaterThan(40);
    await stop();
    expect(got()).toHaveLength(300);
  });

  test.each([
    [{ completionSize: 9, forceCompletionOnStop: true }, 'a1 force'],
    [{ completionTimeout: 200, completeAllOnStop: true }, 'a1 timeout'],
  ])('at shutdown, %j', async (options, expected) => {
    const { feed, got, stop } = await run([aggregate(options)]);
    await feed('a1');
    await stop();
    expect(got()).toEqual([expected]);
  });
});

describe('aggregate in memory', () => {
  test('says so once, and at shutdown completes a whole chain', async () => {
    const sized = (...steps) => aggregate({ completionSize: 9 }, ...steps);
    const { feed, got, stop, said, reload } = await start([sized(sized(sized(sized())))]);
    await feed('a1', 'a2');
    await reload(routesOf([sized(sized(sized(sized())))]));
    await stop();
    expect(got()).toEqual(['a1+a2 force']);
    expect(said(/kept in memory/)).toHaveLength(1);
  });

  test('passes its groups on when a reload removes it', async () => {
    const { feed, got, reload } = await start([aggregate({ completionSize: 9 })]);
    await feed('a1');
    await reload(routesOf([note()]));
    await expect.poll(got).toEqual(['a1 force']);
  });

  test('says what it drops', async () => {
    const { feed, stop, said } = await start([
      aggregate({ completionSize: 9, forceCompletionOnStop: false }),
    ]);
    await feed('a1', 'a2');
    await stop();
    expect(said(/Dropped 1 open group\(s\) with 2 message/)).toHaveLength(1);
  });

  test('refuses new groups when it is full, until one completes', async () => {
    const properties = { 'camelts.limits.heldMessages': '2' };
    const { feed, got } = await start([aggregate({ completionSize: 2 })], { properties });
    await expect(feed('a1', 'b1', 'c1')).rejects.toThrow('camelts.limits.heldMessages');
    await feed('a2', 'c1', 'c2');
    expect(got()).toEqual(['a1+a2 size', 'c1+c2 size']);
  });

  test('keeps large files readable after they are deleted', async () => {
    const large = 'x'.repeat(3_000_000);
    const options = {
      from: 'file:in?initialDelay=0&delete=true',
      files: { 'in/1': large, 'in/2': large },
    };
    const group = {
      correlationExpression: { constant: 1 },
      aggregationStrategy: 'list',
      completionTimeout: 300,
    };
    const each = { split: { simple: '${body}', steps: [note('${bodyAs(String).length()}')] } };
    const { got } = await start([aggregate(group, each)], options);
    await expect.poll(got).toEqual(['3000000', '3000000']);
  });
});

describe('aggregate in a durable store', () => {
  const repository = (properties) => [
    {
      name: 'kept',
      type: 'org.apache.camel.processor.aggregate.jdbc.JdbcAggregationRepository',
      properties,
    },
  ];

  test('keeps its groups at shutdown, and says if no step takes them up', async () => {
    const state = sqliteLocation();
    const first = await start([aggregate({ completionSize: 2 })], { state });
    await first.feed('a1');
    await first.stop();
    const renamed = await start([aggregate({ id: 'other', completionSize: 2 })], { state });
    expect(renamed.said(/holds 1 message\(s\) under "direct:in\/aggregate"/)).toHaveLength(1);
    const moved = await start([aggregate({ id: 'direct:in/aggregate', completionSize: 2 })], {
      state,
    });
    await moved.feed('a2');
    await expect.poll(moved.got).toEqual(['a1+a2 size']);
    expect([...first.got(), ...first.said(/in memory/)]).toEqual([]);
  });

  test('tries a group again until its steps succeed, or it goes to the dead letter endpoint', async () => {
    const beans = repository({
      recoveryInterval: 10,
      maximumRedeliveries: 2,
      deadLetterUri: 'direct:dead',
    });
    const more = [{ from: { uri: 'direct:dead', steps: [note('dead ${body}')] } }];
    const steps = [
      note('${body} ${header.CamelRedeliveryCounter}'),
      failWhen("${body} == 'b' || ${header.CamelRedelivered} == null"),
    ];
    const step = aggregate({ completionSize: 1, aggregationRepository: 'kept' }, ...steps);
    const { feed, got } = await start([step], { state: sqliteLocation(), beans, more });
    await feed('a', 'b');
    await expect.poll(() => got().sort()).toEqual(['a ', 'a 1', 'b ', 'b 1', 'b 2', 'dead b']);
  });

  test('a JDBC repository does not fall back to memory', async () => {
    const step = aggregate({ completionSize: 1, aggregationRepository: 'kept' });
    await expect(start([step], { beans: repository({}) })).rejects.toThrow('Set --state');
  });
});

test.each([
  [{}, 'needs a way to complete'],
  [{ completionTimeout: 1, completionInterval: 1 }, 'either completionTimeout or'],
  [{ completionSize: 1, aggregationStrategy: undefined }, 'needs an aggregationStrategy'],
  [{ completionSize: 1, aggregationRepository: 'list' }, 'not an aggregation repository'],
])('aggregate refuses %j', async (options, message) => {
  expect(await validateRoutes(routesOf([aggregate(options)]))).toMatchObject([
    { severity: 'error', message: expect.stringContaining(message) },
  ]);
});
