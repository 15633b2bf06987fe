import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Context } from '../../core/context.js';
import { toException } from '../../core/java/exceptions.js';
import { UserError } from '../../core/problems.js';
import { serverHost } from '../../support/http/settings.js';
import * as settings from '../settings.js';
import { servesHealth, servesMetrics } from '../wanted.js';
import { check, type Check } from './health.js';
import type { Subject } from './subject.js';

export type Phase = 'Starting' | 'Started' | 'Stopping';

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

type Page = (query: URLSearchParams) => Promise<Reply>;

const REQUEST_TIME_MS = 10_000;

function healthPages(context: Context, subject: Subject, phase: () => Phase): [string, Page][] {
  const path = context.setting(settings.healthPath).replace(/\/$/, '');
  const configuredLevel = context.setting(settings.exposureLevel);
  const live = (): Check[] => [check('process', subject.hung())];
  const ready = async (): Promise<Check[]> => {
    const checks = phase() === 'Started' ? await subject.checks() : [];
    const problem = phase() === 'Started' ? undefined : `The routes are ${phase().toLowerCase()}.`;
    return [check('context', problem, { 'context.status': phase() }), ...checks];
  };
  const page =
    (gather: () => Check[] | Promise<Check[]>): Page =>
    async (query) => {
      const all = await gather();
      const down = all.filter(({ status }) => status === 'DOWN');
      const level = query.get('exposureLevel') ?? configuredLevel;
      const listed = level === 'full' ? all : level === 'oneline' ? [] : down;
      const checks = listed.map(({ data, ...rest }) =>
        query.get('data') === 'true' ? { ...rest, data } : rest,
      );
      const document = { status: down.length ? 'DOWN' : 'UP', ...(checks.length && { checks }) };
      const body = `${JSON.stringify(document, null, 4)}\n`;
      return { status: down.length ? 503 : 200, type: 'application/json', body };
    };
  return [
    [path || '/', page(async () => [...(await ready()), ...live()])],
    [`${path}/live`, page(live)],
    [`${path}/ready`, page(ready)],
  ];
}

async function metricsPage(context: Context, subject: Subject): Promise<[string, Page]> {
  const { CONTENT_TYPE: type, exposition } = await import('./prometheus.js');
  return [
    context.setting(settings.metricsPath),
    async () => ({ status: 200, type, body: await exposition(await subject.metrics()) }),
  ];
}

/** Opens the management port, if the settings ask for it. It stays open until the process ends. */
export async function openManagement(
  context: Context,
  subject: Subject,
  phase: () => Phase,
): Promise<void> {
  const pages = new Map([
    ...(servesHealth(context) ? healthPages(context, subject, phase) : []),
    ...(servesMetrics(context) ? [await metricsPage(context, subject)] : []),
  ]);
  if (pages.size === 0) return;
  if (context.setting(settings.managementGuarded))
    throw new UserError(
      `${settings.managementGuarded.key} is not supported. Limit who reaches the port with ${settings.managementHost.key} or a network policy.`,
    );
  const { log } = context;
  const timeouts = { headersTimeout: REQUEST_TIME_MS, requestTimeout: REQUEST_TIME_MS };
  const server = http.createServer(timeouts, ({ url = '', method }, response) => {
    const [path = '', query] = url.split('?', 2);
    const page = pages.get(path.replace(/(?<=.)\/$/, ''));
    if (!page) response.writeHead(404).end();
    else if (method !== 'GET' && method !== 'HEAD')
      response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else
      page(new URLSearchParams(query)).then(
        ({ status, type, body }) =>
          response
            .writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-store' })
            .end(body),
        (thrown: unknown) => {
          log.write('error', `${path} could not be answered.`, { error: toException(thrown) });
          response.writeHead(500).end();
        },
      );
  });
  const host = context.setting(settings.managementHost) ?? context.setting(serverHost);
  const port = context.setting(settings.managementPort);
  try {
    await once(server.listen(port, host === 'localhost' ? '127.0.0.1' : host), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UserError(
      code === 'EADDRINUSE'
        ? `The management port ${port} is already in use. Pick another with --management-port.`
        : `Cannot open the management port ${host}:${port}: ${message}`,
    );
  }
  const shownHost = host.includes(':') ? `[${host}]` : host;
  const address = `http://${shownHost}:${(server.address() as AddressInfo).port}`;
  log.write('info', `Management on ${address}: ${[...pages.keys()].join(', ')}`);
}
