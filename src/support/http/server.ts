import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import type { SecureContextOptions, TlsOptions } from 'node:tls';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Service } from '../../core/consumer.js';
import type { Context } from '../../core/context.js';
import { toException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';
import { LoadError, UserError } from '../../core/problems.js';
import { type HttpHandler, type Match, Router } from './router.js';
import { requestHeaderTime, requestsInFlight, requestTime } from './settings.js';

export interface ServerAddress {
  readonly host: string;
  readonly port: number;
  readonly tls?: TlsOptions | undefined;
}

interface ServerConfig extends ServerAddress {
  /** It opens no port, and takes its connections from `accept`. */
  readonly inMemory?: boolean;
  readonly requestsInFlight: number;
  readonly headerTime: number;
  readonly requestTime: number;
}

type Listener = (request: IncomingMessage, response: ServerResponse) => void;
type NodeServer = http.Server & { setSecureContext?(options: SecureContextOptions): void };

// Longer than the minute for which load balancers keep an idle connection.
const KEEP_ALIVE_MS = 72_000;
const CLOSING_GRACE_MS = 1000;

/** The server on a port. All routes share it, and it stays open across reloads. */
export function serverAt(context: Context, address: ServerAddress): HttpServer {
  const config = {
    ...address,
    ...(context.application.underTest && { tls: undefined, inMemory: true }),
    requestsInFlight: context.setting(requestsInFlight),
    headerTime: context.setting(requestHeaderTime),
    requestTime: context.setting(requestTime),
  };
  const key = `http server ${address.port}`;
  const { log, application } = context;
  const server = context.shared(key, () => new HttpServer(config, log, application.stopping));
  const first = context.local(key, () => {
    context.own({ open: () => server.reconfigure(config) });
    return config;
  });
  if (first.tls !== config.tls)
    throw new LoadError(
      'invalid-value',
      `The endpoints on port ${address.port} differ in their TLS.`,
    );
  return server;
}

/**
 * Fastify listens, closes, and answers what is malformed or has no route. A request that has
 * one goes straight to its handler, since a route needs none of Fastify's parsing or hooks.
 */
export class HttpServer implements Service {
  private readonly router = new Router();
  private fastify: FastifyInstance | undefined;
  private inFlight = 0;
  private takesUpgrades = false;

  constructor(
    private config: ServerConfig,
    private readonly log: Log,
    private readonly stopping: AbortSignal,
  ) {}

  get scheme(): string {
    return this.config.tls ? 'https' : 'http';
  }

  /** The port in use, once it listens. */
  get port(): number {
    return (this.fastify?.server.address() as AddressInfo | null)?.port ?? this.config.port;
  }

  /** Gives the function that removes the handler again. */
  add(handler: HttpHandler): () => void {
    if (handler.upgrade && !this.takesUpgrades) {
      this.takesUpgrades = true;
      this.fastify?.server.on('upgrade', this.upgrade);
    }
    return this.router.add(handler);
  }

  async open(): Promise<void> {
    const { host, port } = this.config;
    const fastify = await this.createFastify();
    if (this.takesUpgrades) fastify.server.on('upgrade', this.upgrade);
    if (this.config.inMemory) {
      await fastify.ready();
      this.fastify = fastify;
      return;
    }
    try {
      await fastify.listen({ host: host === 'localhost' ? '127.0.0.1' : host, port });
    } catch (error) {
      throw listenFailure(error as NodeJS.ErrnoException, this.config);
    }
    this.fastify = fastify;
    const shownHost = host.includes(':') ? `[${host}]` : host;
    this.log.write('info', `Listening on ${this.scheme}://${shownHost}:${this.port}`);
  }

  /** Serves a connection that did not come through a port. */
  accept(connection: Duplex): void {
    this.fastify?.server.emit('connection', connection);
  }

  /** Takes over new limits and certificates after a reload. */
  reconfigure(next: ServerConfig): void {
    const { config } = this;
    if (next === config) return;
    if (next.host !== config.host || !next.tls !== !config.tls) {
      this.log.write('warn', `A new host or protocol for port ${this.port} needs a restart.`);
      return;
    }
    this.config = next;
    const server: NodeServer | undefined = this.fastify?.server;
    if (server && next.tls) {
      const { requestCert, rejectUnauthorized } = next.tls;
      Object.assign(server, { requestCert, rejectUnauthorized }).setSecureContext?.(next.tls);
    }
    if (server) Object.assign(server, this.timeouts());
  }

  async stop(): Promise<void> {
    const { fastify } = this;
    if (!fastify) return;
    this.fastify = undefined;
    const cutOff = setTimeout(() => fastify.server.closeAllConnections(), CLOSING_GRACE_MS);
    fastify.server.closeIdleConnections();
    await fastify.close();
    clearTimeout(cutOff);
  }

  private timeouts(): { headersTimeout: number; requestTimeout: number } {
    const { headerTime, requestTime } = this.config;
    return { headersTimeout: Math.min(headerTime, requestTime), requestTimeout: requestTime };
  }

  private async createFastify(): Promise<FastifyInstance> {
    const { default: createFastify } = await import('fastify');
    const { tls } = this.config;
    const https = tls && (await import('node:https'));
    const timeouts = this.timeouts();
    const options = {
      ...timeouts,
      keepAliveTimeout: KEEP_ALIVE_MS,
      connectionsCheckingInterval: Math.min(timeouts.headersTimeout / 2, 5000),
    };
    const noSchemas = (): never => {
      throw new Error('This server compiles no schemas.');
    };
    const fastify = createFastify({
      // Without compilers of our own, Fastify would load Ajv and its serializer.
      schemaController: {
        compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas },
      },
      frameworkErrors: (_error, _request, reply: FastifyReply) => void reply.code(400).send(),
      serverFactory: (unmatched) => {
        const listener: Listener = (request, response) => this.serve(request, response, unmatched);
        return https
          ? https.createServer({ ...options, ...tls }, listener)
          : http.createServer(options, listener);
      },
    });
    fastify.addHook('onRequest', (request, reply) => {
      const miss = this.router.find(request.raw);
      if (miss.handler || this.stopping.aborted) reply.code(503).header('Connection', 'close');
      else if (miss.status === 405) reply.code(405).header('Allow', miss.allowed.join(', '));
      else reply.code(miss.status);
      void reply.send();
    });
    fastify.server.on('clientError', (error: NodeJS.ErrnoException) => {
      const isSlow = error.code === 'ERR_HTTP_REQUEST_TIMEOUT';
      const isFaulty = isSlow || error.code?.startsWith('HPE_');
      const limits = isSlow ? ` (${requestHeaderTime.key} or ${requestTime.key})` : '';
      this.log.write(isFaulty ? 'warn' : 'debug', `Refused a request: ${error.message}${limits}`);
    });
    return fastify;
  }

  private serve(request: IncomingMessage, response: ServerResponse, unmatched: Listener): void {
    const match = this.router.find(request);
    if (match.handler === undefined) unmatched(request, response);
    else if (this.inFlight < this.config.requestsInFlight) this.run(request, response, match);
    else {
      this.log.write('warn', `Refused a request: ${requestsInFlight.key} is reached.`);
      response.writeHead(503, ['Retry-After', '1', 'Content-Length', '0']).end();
    }
  }

  private run(request: IncomingMessage, response: ServerResponse, match: Match): void {
    try {
      const waiting = match.handler.handle(request, response, match);
      if (waiting === undefined) return;
      this.inFlight++;
      waiting.then(this.leave, (error: unknown) => {
        this.leave();
        this.fail(response, error);
      });
    } catch (error) {
      this.fail(response, error);
    }
  }

  private readonly leave = (): void => void this.inFlight--;

  private fail(response: ServerResponse, thrown: unknown): void {
    const error = toException(thrown);
    this.log.write('error', `A request failed: ${error.message}`, { error });
    if (response.headersSent) response.destroy();
    else response.writeHead(500, ['Content-Length', '0']).end();
  }

  private readonly upgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
    socket.on('error', () => socket.destroy());
    const match = this.router.find(request);
    if (match.handler?.upgrade && request.headers.upgrade?.toLowerCase() === 'websocket') {
      match.handler.upgrade(request, socket, head, match);
      return;
    }
    // An offer such as h2c is declined by reading the request again without it.
    const lines = [`${request.method} ${request.url} HTTP/${request.httpVersion}`];
    for (let at = 0; at < request.rawHeaders.length; at += 2) {
      const [name = '', value] = request.rawHeaders.slice(at, at + 2);
      if (name.toLowerCase() !== 'upgrade') lines.push(`${name}: ${value}`);
    }
    socket.unshift(Buffer.concat([Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1'), head]));
    this.fastify?.server.emit(this.config.tls ? 'secureConnection' : 'connection', socket);
  };
}

function listenFailure(error: NodeJS.ErrnoException, { host, port }: ServerAddress): UserError {
  if (error.code === 'EADDRINUSE')
    return new UserError(
      `Port ${port} is already in use. Stop what uses it, or pick another port.`,
    );
  if (error.code === 'EACCES') return new UserError(`This user may not listen on port ${port}.`);
  return new UserError(`Cannot listen on ${host}:${port}: ${error.message}`);
}
