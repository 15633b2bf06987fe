import http from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { temporaryFolder, validateRoutes, writeFiles } from '../support/routes.js';
import { LOOPBACK, startObserved } from './support.js';

const TWO = ['--workers', '2'];
const WEB = `
- route:
    id: web
    from:
      uri: platform-http:/hello
      steps:
        - log: "Serving \${header.pad}"
        - delay: {simple: "\${header.wait}"}
        - setBody: {constant: first}`;
const TICK = `
- route: {id: tick, from: {uri: "timer:tick?period=20&delay=0", steps: [{log: Tick}]}}`;

/** On a connection of its own, since it is connections that are dealt out. */
const get = (run, query = 'wait=0') =>
  new Promise((resolve, reject) => {
    const answered = async (reply) => resolve(`${reply.statusCode} ${await text(reply)}`);
    http.get(`${run.url}/hello?${query}`, { agent: false }, answered).on('error', reject);
  });

const workersSaying = (run, start) =>
  run.records().flatMap(({ msg, worker }) => (msg.startsWith(start) ? [worker] : []));
const pidsOf = (run) => [...run.stdout.matchAll(/as process (\d+)/g)].map(([, pid]) => +pid);
const isAlive = (pid) => {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
};

describe('--workers', () => {
  it('shares the port, runs the timer once, and replaces a worker that dies', async () => {
    const run = await startObserved(WEB + TICK, TWO);
    const long = `wait=0&pad=${'x'.repeat(12_000)}`;
    await Promise.all(Array.from({ length: 40 }, () => get(run, long)));
    await expect.poll(() => workersSaying(run, 'Serving')).toHaveLength(40);
    expect(new Set(workersSaying(run, 'Serving'))).toEqual(new Set([1, 2]));
    expect(new Set(workersSaying(run, 'Tick'))).toEqual(new Set([1]));
    const served = () => run.metric('camel_exchanges_total', { routeId: 'web' });
    await expect.poll(served).toBe(40);
    expect(await run.metric('camel_routes_added_routes')).toBe(2);

    process.kill(pidsOf(run)[0], 'SIGKILL');
    await expect.poll(() => workersSaying(run, 'Tick')).toContain(2);
    expect(await get(run)).toBe('200 first');
    await expect.poll(() => pidsOf(run)).toHaveLength(3);
    await expect.poll(served).toBe(41);
    expect(await run.metric('camelts_worker_restarts_total')).toBe(1);
    expect((await run.health()).code).toBe(200);
    expect(workersSaying(run, 'Tick').join('')).toMatch(/^1+2+$/);

    await run.kill('SIGKILL');
    await expect.poll(() => pidsOf(run).filter(isAlive)).toEqual([]);
  });

  it('reloads with no failed request, and drains on a signal', async () => {
    const run = await startObserved(WEB, [...TWO, '--dev']);
    writeFiles(run.cwd, { 'routes.yaml': WEB.replace('first', 'second') });
    const answers = new Set();
    while (workersSaying(run, 'Reloaded').length < 2) answers.add(await get(run, 'wait=5'));
    expect([...answers].filter((answer) => !answer.startsWith('200'))).toEqual([]);

    const slow = get(run, 'wait=500&pad=slow');
    await run.waitFor('Serving slow');
    // As from a terminal, which signals every process of the group.
    for (const pid of [run.child.pid, ...pidsOf(run)]) process.kill(pid, 'SIGINT');
    expect(await slow).toBe('200 second');
    expect(await run.exited).toBe(0);
  });

  it('waits longer each time that a worker fails to come back', async () => {
    const run = await startObserved(WEB, TWO);
    writeFiles(run.cwd, { 'routes.yaml': '- nonsense' });
    process.kill(pidsOf(run).at(-1), 'SIGKILL');
    await run.waitFor(/restarts in 100 ms[^]*restarts in 200 ms/);
    expect(await get(run)).toBe('200 first');
    writeFiles(run.cwd, { 'routes.yaml': WEB.replace('first', 'second') });
    await run.waitFor('files that have changed');
    expect(await run.kill('SIGTERM')).toBe(0);
  });

  it('counts --max-messages over all workers', async () => {
    const run = await startObserved(WEB, [...TWO, '--max-messages=4']);
    for (let count = 0; count < 4; count++) await get(run);
    expect(await run.exited).toBe(0);
  });

  it.each([
    ['--max-messages=3', TICK, 3],
    ['--max-idle-seconds=1', TICK.replace('period=20', 'period=20&repeatCount=2'), undefined],
  ])('ends at %s', async (limit, routes, ticks) => {
    const cwd = temporaryFolder({ 'routes.yaml': routes });
    const { code, stdout } = await runCli(['run', ...TWO, limit], { cwd });
    expect(code).toBe(0);
    if (ticks) expect(stdout.match(/"Tick"/g)).toHaveLength(ticks);
  });

  it('tells of a fault once, and ends', async () => {
    const cwd = temporaryFolder({ 'routes.yaml': `${WEB}\n        - sample: 1s` });
    const { code, stdout } = await runCli(['run', ...LOOPBACK, ...TWO], { cwd });
    expect(code).toBe(1);
    expect(stdout.match(/routes.yaml:10:\d+ error unshared-state/g)).toHaveLength(1);
  });
});

describe('state that would differ between workers', () => {
  const faultsOf = async (step, settings) => {
    const routes = `- route: {id: r, from: {uri: "direct:a", steps: [{${step}}]}}`;
    const properties = { 'camelts.workers': '2', ...settings };
    return (await validateRoutes(routes, { properties })).filter(
      ({ severity }) => severity === 'error',
    );
  };
  const STORED = [
    'idempotentConsumer: {header: id, steps: [{log: x}]}',
    'aggregate: {correlationExpression: {header: id}, completionSize: 2, aggregationStrategy: "#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy", steps: [{log: x}]}',
    'poll: "file:inbox?noop=true"',
    'setBody: {formula: "GET_DATA_FROM_CACHE(banks)"}',
  ];

  it.each([
    ...STORED,
    'resequence: {header: id, steps: [{log: x}]}',
    'throttle: {constant: 3}',
    'sample: 1s',
    'poll: "seda:replies"',
    'to: "controlbus:route?routeId=r&action=stop"',
    'setVariable: {name: "global:count", constant: 1}',
    'setVariables: {variables: [{name: "route:count", constant: 1}]}',
    'to: {uri: "log:x", variableReceive: "global:last"}',
    `script: {groovy: "exchange.setVariable('global:count', 1)"}`,
  ])('refuses %s, unless the route may keep its own', async (step) => {
    const message = expect.stringContaining('camelts.ownStateRoutes=r');
    expect(await faultsOf(step)).toMatchObject([{ code: 'unshared-state', line: 1, message }]);
    expect(await faultsOf(step, { 'camelts.ownStateRoutes': 'r' })).toEqual([]);
    expect(await faultsOf(step, { 'camelts.workers': '1' })).toEqual([]);
  });

  it.each(STORED)('takes %s with a shared store', async (step) => {
    expect(await faultsOf(step, { 'camelts.state': 'sqlite:state.db' })).toEqual([]);
  });

  it.each(['log: "${variable.global:name}"', 'poll: "file:conf?noop=true&idempotent=false"'])(
    'takes %s, which only reads',
    async (step) => expect(await faultsOf(step)).toEqual([]),
  );
});
