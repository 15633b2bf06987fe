import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context } from '../../core/context.js';
import { type HttpServer, serverAt } from './server.js';
import { serverHost, serverPath, serverPort } from './settings.js';

/** Lets a request pass, or answers it and gives false. */
export type Guard = (request: IncomingMessage, response: ServerResponse, path: string) => boolean;

/** A server, with what applies to every path on it. */
export interface Site {
  readonly server: HttpServer;
  /** As configured, so perhaps 0. */
  readonly port: number;
  readonly prefix: string;
  readonly guard: Guard | undefined;
}

/** The server that `camel.server.*` describes. */
export function mainSite(context: Context): Promise<Site> {
  const port = context.setting(serverPort);
  const server = serverAt(context, { host: context.setting(serverHost), port });
  return Promise.resolve({ server, port, prefix: context.setting(serverPath), guard: undefined });
}
