import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import type { TlsChoice } from '../tls/tls.js';
import type { Guard } from './basic-auth.js';
import { type HttpServer, serverAt, type ServerAddress } from './server.js';
import * as settings from './settings.js';

/** A server, with what applies to every path on it. */
export interface Site {
  readonly server: HttpServer;
  /** As configured, so perhaps 0. */
  readonly port: number;
  readonly prefix: string;
  readonly guard: Guard | undefined;
}

/** The server that `camel.server.*` describes. */
export async function mainSite(
  context: Context,
  host = context.setting(settings.serverHost),
): Promise<Site> {
  const port = context.setting(settings.serverPort);
  const prefix = context.setting(settings.serverPath);
  const isSecure =
    context.setting(settings.serverUsesTls) ??
    context.property('camel.ssl.enabled')?.toLowerCase() === 'true';
  const tls = isSecure ? await serverTls(context, {}) : undefined;
  const guard = context.setting(settings.authenticationEnabled)
    ? (await import('./basic-auth.js')).basicAuthentication(context, prefix)
    : undefined;
  const server = serverAt(context, { host, port, tls });
  return { server, port, prefix, guard };
}

/** The server of an endpoint that may name its own port. `secure` is absent for plain HTTP. */
export async function siteAt(
  context: Context,
  host: string,
  port: number | undefined,
  secure?: TlsChoice,
): Promise<Site> {
  if (port === undefined || port === context.setting(settings.serverPort)) {
    const site = await mainSite(context);
    if (secure && site.server.scheme !== 'https' && port === undefined)
      throw new LoadError('invalid-uri', 'A TLS endpoint needs a port of its own.');
    if (!secure || site.server.scheme === 'https')
      return { ...site, prefix: port ? '/' : site.prefix };
  }
  const tls = secure && (await serverTls(context, secure));
  return {
    server: serverAt(context, { host, port: port ?? 0, tls }),
    port: port ?? 0,
    prefix: '/',
    guard: undefined,
  };
}

async function serverTls(context: Context, choice: TlsChoice): Promise<ServerAddress['tls']> {
  const { tlsOf } = await import('../tls/tls.js');
  const tls = await tlsOf(context, { ...choice, useGlobalSslContextParameters: true });
  if (tls) return tls.server;
  const message = 'A TLS server needs a key: give sslContextParameters, or set camel.ssl.*.';
  throw new LoadError('missing-option', message);
}
