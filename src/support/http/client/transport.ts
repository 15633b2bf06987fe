import type { ConnectionOptions } from 'node:tls';
import type * as Undici from 'undici';
import type { Service } from '../../../core/consumer.js';
import type { Context } from '../../../core/context.js';
import { LoadError } from '../../../core/problems.js';
import type { StreamBody } from '../../../core/stream-body.js';
import { readableOf } from '../../bodies/chunks.js';
import { bodyLimits } from '../../bodies/limits.js';
import { responseSize } from '../settings.js';
import { Call, type CallRules, type HttpResponse } from './call.js';
import type { ClientOptions } from './options.js';
import { type Proxy, proxyChooser } from './proxy.js';

export interface HttpRequest {
  readonly origin: string;
  /** With the query; escaped. */
  readonly path: string;
  readonly method: string;
  /** Names and values in turn; checked. */
  readonly headers: readonly string[];
  /** It can be sent again, after a challenge or a redirect. */
  readonly body: Buffer | StreamBody | null;
}

export type Transport = (request: HttpRequest) => Promise<HttpResponse>;

interface PoolConfig {
  readonly connections: number;
  readonly connect: ConnectionOptions & { timeout: number };
}

/** Connections by origin, for all endpoints that connect alike. */
class Pools implements Service {
  /** Absent until `load` has made it. */
  direct: Undici.Agent | undefined;
  private readonly tunnels = new Map<string, Undici.ProxyAgent>();

  constructor(private readonly config: PoolConfig) {}

  // Left to the first call, so that ports open sooner. All of undici would take three times as long.
  async load(): Promise<Undici.Agent> {
    const { default: Agent } = await import('undici/lib/dispatcher/agent.js');
    return (this.direct ??= new Agent(this.config));
  }

  async tunnel({ origin, authorization }: Proxy): Promise<Undici.ProxyAgent> {
    const { ProxyAgent } = await import('undici');
    const key = `${origin} ${authorization}`;
    const { connections, connect } = this.config;
    const agent =
      this.tunnels.get(key) ??
      new ProxyAgent({
        uri: origin,
        token: authorization,
        connections,
        requestTls: connect,
        proxyTls: { timeout: connect.timeout },
      });
    this.tunnels.set(key, agent);
    return agent;
  }

  async stop(): Promise<void> {
    await this.direct?.destroy();
    for (const agent of this.tunnels.values()) await agent.destroy();
  }
}

// Undici's own timers tick only twice a second.
const COARSE_ENOUGH_MS = 30_000;

/** Sends single requests over pooled connections, as the endpoint's options say. */
export async function createTransport(
  context: Context,
  written: ClientOptions,
): Promise<Transport> {
  const options = { ...written, ...prefixedTimeouts(written) };
  const choosesTls =
    options.sslContextParameters !== undefined || options.useGlobalSslContextParameters;
  const tls = choosesTls
    ? await (await import('../../tls/tls.js')).tlsOf(context, options)
    : undefined;
  const anyName = await skipsHostNameCheck(context, options.x509HostnameVerifier);
  const { connectionsPerRoute: connections, connectTimeout: timeout } = options;
  const connect = {
    ...tls?.client,
    ...(anyName && { checkServerIdentity: () => undefined }),
    timeout,
  };
  const pools = context.shared(
    `http pools ${connections} ${timeout} ${tls?.identity} ${anyName}`,
    () => new Pools({ connections, connect }),
  );
  const silence = options.responseTimeout ?? options.soTimeout;
  const coarse = silence < COARSE_ENOUGH_MS ? 0 : silence;
  const rules: CallRules = {
    ...bodyLimits(context),
    responseSize: context.setting(responseSize),
    decompress: !options.contentCompressionDisabled,
    exactSilence: silence - coarse,
    queueTime: options.connectionRequestTimeout ?? 0,
  };
  const proxyFor = proxyChooser(options);
  const reset = options.connectionClose || undefined;

  function dispatch(dispatcher: Undici.Dispatcher, sent: HttpRequest): Promise<HttpResponse> {
    const { origin, path, method, body } = sent;
    const isStream = body !== null && !Buffer.isBuffer(body);
    const headers = isStream ? [...sent.headers, 'Content-Length', `${body.size}`] : sent.headers;
    return new Promise((resolve, reject) => {
      dispatcher.dispatch(
        {
          origin,
          path,
          method,
          headers: headers as string[],
          body: isStream ? readableOf(body) : body,
          headersTimeout: coarse,
          bodyTimeout: coarse,
          reset,
        },
        new Call(origin, rules, resolve, reject),
      );
    });
  }

  return (request) => {
    const proxy = proxyFor?.(request.origin);
    if (proxy && request.origin.startsWith('https:'))
      return pools.tunnel(proxy).then((agent) => dispatch(agent, request));
    const sent = proxy ? viaProxy(request, proxy) : request;
    return pools.direct
      ? dispatch(pools.direct, sent)
      : pools.load().then((agent) => dispatch(agent, sent));
  };
}

export function withoutHeaders(headers: readonly string[], names: RegExp): string[] {
  return headers.filter((_, at) => !names.test(headers[at - (at % 2)] as string));
}

function viaProxy(request: HttpRequest, { origin, authorization }: Proxy): HttpRequest {
  const headers = withoutHeaders(request.headers, /^proxy-authorization$/i);
  if (withoutHeaders(headers, /^host$/i).length === headers.length)
    headers.push('Host', new URL(request.origin).host);
  if (authorization !== undefined) headers.push('Proxy-Authorization', authorization);
  return { ...request, origin, path: request.origin + request.path, headers };
}

const TIMEOUTS = ['connectTimeout', 'responseTimeout', 'soTimeout', 'connectionRequestTimeout'];

function prefixedTimeouts({ httpClient, httpConnection }: ClientOptions): Partial<ClientOptions> {
  const entries = Object.entries({ ...httpConnection, ...httpClient }).map(([written, value]) => {
    const name = written === 'socketTimeout' ? 'soTimeout' : written;
    if (TIMEOUTS.includes(name)) return [name, value] as const;
    const message = `Of the httpClient options, only ${TIMEOUTS.join(', ')} are supported.`;
    throw new LoadError('unsupported', message, { option: 'httpClient' });
  });
  return Object.fromEntries(entries);
}

async function skipsHostNameCheck(context: Context, reference?: string): Promise<boolean> {
  if (reference === undefined) return false;
  const where = { option: 'x509HostnameVerifier' };
  const name = /^#?NoopHostnameVerifier$/i.test(reference)
    ? 'NoopHostnameVerifier'
    : (await context.bean(reference, where)).className;
  if (name.endsWith('NoopHostnameVerifier')) return true;
  throw new LoadError('unsupported', 'The only verifier here is NoopHostnameVerifier.', where);
}
