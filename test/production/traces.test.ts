import { once } from 'node:events';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { runCli, startCli } from '../support/cli.js';
import { freePort, temporaryFolder } from '../support/routes.js';

const TRACE = '0af7651916cd43dd8448eb211c80319c';
const CALLER = 'b7ad6b7169203331';
const headers = { traceparent: `00-${TRACE}-${CALLER}-01` };

/** Stands in for an OTLP collector, and for the service that the route calls. */
async function startRecorder() {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await buffer(request) });
    response.end();
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { requests, url: `http://127.0.0.1:${server.address().port}` };
}

async function startTraced(variables) {
  const [collector, backend] = [await startRecorder(), await startRecorder()];
  const cwd = temporaryFolder({
    'routes.yaml': `
- route:
    id: pay
    from:
      uri: platform-http:/pay
      steps:
        - log: Paying
        - to: "${backend.url}/bank?bridgeEndpoint=true&password=hunter2hunter2"
        - throwException: {exceptionType: java.io.IOException, message: "Card 4111111111111111 failed"}`,
  });
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT: collector.url, ...variables };
  return { collector, backend, run: await startCli([], { cwd, env }) };
}

it('continues a trace, passes it on, logs its id and masks what it exports', async () => {
  const env = { OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json', OTEL_SERVICE_NAME: 'till' };
  const { collector, backend, run } = await startTraced(env);
  await fetch(`${run.url}/pay`, { headers });
  expect(await run.kill('SIGTERM')).toBe(0);

  const [{ url, body }] = collector.requests;
  expect(url).toBe('/v1/traces');
  expect(body.toString()).not.toMatch(/hunter2|4111111111111111/);
  const [{ resource, scopeSpans }] = JSON.parse(body).resourceSpans;
  expect(resource.attributes).toContainEqual({
    key: 'service.name',
    value: { stringValue: 'till' },
  });
  const [client, server] = scopeSpans[0].spans;
  expect(server).toMatchObject({ name: 'GET pay', kind: 2, traceId: TRACE, parentSpanId: CALLER });
  expect(server.status).toMatchObject({ code: 2, message: expect.stringContaining('Card') });
  expect(client).toMatchObject({ kind: 3, traceId: TRACE, parentSpanId: server.spanId });
  expect(backend.requests[0].headers.traceparent).toBe(`00-${TRACE}-${client.spanId}-01`);
  const logged = run.records().filter(({ routeId }) => routeId === 'pay');
  expect(logged.map(({ traceId }) => traceId)).toEqual([TRACE, TRACE]);
});

it('sends protobuf by default, and only what the sampler takes', async () => {
  const { collector, run } = await startTraced({ OTEL_TRACES_SAMPLER: 'parentbased_always_off' });
  await fetch(`${run.url}/pay`);
  await fetch(`${run.url}/pay`, { headers });
  await run.kill('SIGTERM');
  const [{ headers: sent, body }] = collector.requests;
  expect(sent['content-type']).toBe('application/x-protobuf');
  expect(body.includes(Buffer.from(TRACE, 'hex'))).toBe(true);
  expect(body.toString().match(/GET pay/g)).toHaveLength(1);
});

it('stays off when the SDK is disabled', async () => {
  const { collector, run } = await startTraced({ OTEL_SDK_DISABLED: 'true' });
  await fetch(`${run.url}/pay`, { headers });
  await run.kill('SIGTERM');
  expect(collector.requests).toEqual([]);
  expect(run.stdout).not.toContain('traceId');
});

it('goes on, with a warning, when the collector is down', async () => {
  const { backend, run } = await startTraced({
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${await freePort()}`,
    OTEL_EXPORTER_OTLP_TIMEOUT: '200',
    OTEL_BSP_SCHEDULE_DELAY: '10',
  });
  await fetch(`${run.url}/pay`, { headers: { traceparent: 'nonsense' } });
  await run.waitFor('Traces are being dropped');
  expect(backend.requests[0].headers.traceparent).toMatch(/^00-\w{32}-\w{16}-01$/);
  expect(await run.kill('SIGTERM')).toBe(0);
});

it('refuses a protocol that it does not speak', async () => {
  const cwd = temporaryFolder({ 'routes.yaml': '- from: {uri: "direct:a", steps: [{log: x}]}' });
  const env = { OTEL_TRACES_EXPORTER: 'otlp', OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' };
  const { code, stdout } = await runCli(['validate'], { cwd, env });
  expect([code, stdout]).toEqual([1, expect.stringContaining('http/protobuf')]);
});
