import type { Context } from '../core/context.js';
import { HttpServer } from '../support/http/server.js';
import * as settings from '../support/http/settings.js';
import { mainSite, type Site } from '../support/http/site.js';
import { isLoopback } from './access.js';

const EVERY_ADDRESS = ['0.0.0.0', '::'];

export interface Listener extends Pick<Site, 'server' | 'guard'> {
  /** How a browser on this machine reaches it. */
  readonly host: string;
}

/** The application's server if loopback reaches that, and otherwise one on loopback with the same port. */
export async function listenerFor(context: Context, isAlone: boolean): Promise<Listener> {
  const wanted = context.setting(settings.serverHost);
  const host = isAlone && EVERY_ADDRESS.includes(wanted) ? '127.0.0.1' : wanted;
  if (EVERY_ADDRESS.includes(host) || isLoopback(host)) {
    const shown = host === '::1' ? '[::1]' : host.startsWith('127.') ? host : '127.0.0.1';
    return { ...(await mainSite(context, host)), host: shown };
  }
  const config = {
    host: '127.0.0.1',
    port: context.setting(settings.serverPort),
    requestsInFlight: context.setting(settings.requestsInFlight),
    headerTime: context.setting(settings.requestHeaderTime),
    requestTime: context.setting(settings.requestTime),
  };
  const server = new HttpServer(config, context.log, context.application.stopping);
  context.own(server);
  return { server, guard: undefined, host: config.host };
}
