import net from 'node:net';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runCli } from '../support/cli.js';
import { freePort, temporaryFolder, writeFiles } from '../support/routes.js';
import { LOOPBACK, startObserved } from './support.js';

const SHOP = `
- onException:
    exception: [java.lang.IllegalStateException]
    handled: {constant: "true"}
- route:
    id: shop
    from:
      uri: platform-http:/shop
      steps:
        - to: direct:work
- route:
    id: work
    from:
      uri: direct:work
      steps:
        - filter:
            simple: "\${header.fault} == 'hard'"
            steps: [{throwException: {exceptionType: java.io.IOException, message: hard}}]
        - filter:
            simple: "\${header.fault} == 'soft'"
            steps: [{throwException: {exceptionType: java.lang.IllegalStateException, message: soft}}]
        - delay: {simple: "\${header.wait}"}
        - setBody: {id: answer, constant: done}
`;

describe('metrics', () => {
  it("counts under Camel's names, and goes on counting after a reload", async () => {
    const run = await startObserved(SHOP, [
      '--dev',
      '--prop=camel.metrics.enableMessageHistory=true',
    ]);
    for (const query of ['wait=30', 'wait=0', 'fault=soft', 'fault=hard'])
      await fetch(`${run.url}/shop?${query}`);
    for (const labels of [{ routeId: 'shop' }, { routeId: 'work' }, { eventType: 'context' }]) {
      const names = ['', '_succeeded', '_failed', '_failures_handled'];
      const counts = names.map((name) => run.metric(`camel_exchanges${name}_total`, labels));
      expect(await Promise.all(counts)).toEqual([4, 3, 1, 1]);
    }
    expect(await run.metric('camel_exchanges_inflight', { routeId: 'shop' })).toBe(0);
    expect(await run.metric('camel_routes_running_routes')).toBe(2);
    expect(await run.metric('camel_route_policy_seconds_max')).toBeGreaterThan(0.02);
    expect(await run.metric('camel_message_history_seconds_count', { nodeId: 'answer' })).toBe(2);
    const sent = { endpointName: 'direct://work', failed: 'true' };
    expect(await run.metric('camel_exchange_event_notifier_seconds_count', sent)).toBe(1);
    expect(await run.metrics()).toContain('# TYPE camel_route_policy_seconds summary');
    expect(await run.metric('process_resident_memory_bytes')).toBeGreaterThan(0);

    writeFiles(run.cwd, { 'routes.yaml': SHOP.replace('done', 'changed') });
    await run.waitFor('Reloaded');
    await fetch(`${run.url}/shop?wait=0`);
    expect(await run.metric('camel_exchanges_total', { routeId: 'shop' })).toBe(5);
    expect(await run.metric('camel_routes_reloaded_routes')).toBe(2);
  });
});

describe('health', () => {
  it('goes down first at shutdown, while requests are still served', async () => {
    const run = await startObserved(SHOP, ['--prop=camelts.shutdownDelay=1h']);
    expect(await run.health()).toEqual({ code: 200, status: 'UP' });
    const { checks } = await run.health('?exposureLevel=full');
    expect(checks).toContainEqual({ name: 'consumer:shop', status: 'UP' });
    expect((await fetch(`${run.management}/shop`)).status).toBe(404);
    run.child.kill('SIGTERM');
    await expect
      .poll(() => run.health('/ready'))
      .toMatchObject({ code: 503, status: 'DOWN', checks: [{ name: 'context' }] });
    expect(await run.health('/live')).toEqual({ code: 200, status: 'UP' });
    expect(await (await fetch(`${run.url}/shop?wait=0`)).text()).toBe('done');
    expect(await run.kill('SIGTERM')).toBe(143);
  });

  it('follows the connections of consumers and producers', async () => {
    const port = await freePort();
    const broker = `servers=127.0.0.1:${port}`;
    const routes = `
- route: {id: feed, from: {uri: "nats:in?${broker}", steps: [{log: x}]}}
- route: {id: push, from: {uri: "platform-http:/push", steps: [{to: "nats:out?${broker}"}]}}`;
    const run = await startObserved(routes, ['--prop=camelts.limits.brokerWait=0'], {
      ready: false,
    });
    void fetch(`${run.url}/push`).catch(() => {});
    const down = async () => (await run.health('/ready')).checks?.map(({ name }) => name);
    await expect.poll(down).toEqual(['consumer:feed', `producer:NATS at 127.0.0.1:${port}`]);
    expect((await run.health('/live')).code).toBe(200);

    const server = net.createServer((socket) => {
      socket
        .on('error', () => {})
        .write('INFO {"max_payload":65536,"headers":true,"proto":1,"version":"2.10.0"}\r\n');
      socket.on('data', (data) => data.includes('PING') && socket.write('PONG\r\n'));
    });
    onTestFinished(() => void server.close());
    server.listen(port, '127.0.0.1');
    await expect.poll(() => run.health('/ready')).toEqual({ code: 200, status: 'UP' });
  });

  it('lists the state store', async () => {
    const routes = `- from: {uri: "master:a:timer:t?delay=1h", steps: [{log: x}]}`;
    const run = await startObserved(routes, ['--state=sqlite:state.db']);
    const { checks } = await run.health('/ready?exposureLevel=full');
    expect(checks).toContainEqual({ name: 'state:sqlite:state.db', status: 'UP' });
  });

  it('names a management port that is taken', async () => {
    const server = net.createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const flags = [...LOOPBACK, `--management-port=${server.address().port}`];
    const cwd = temporaryFolder({ 'routes.yaml': SHOP });
    const { code, stdout } = await runCli(['run', ...flags], { cwd });
    expect([code, stdout]).toEqual([1, expect.stringContaining('--management-port')]);
  });
});
