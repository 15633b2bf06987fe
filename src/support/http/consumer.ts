import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Awaitable, timeLimit } from '../../core/awaitable.js';
import type { Consumer, Intake } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import { complete } from '../../core/processor.js';
import { LoadError } from '../../core/problems.js';
import { fileAndLine, type Position } from '../../core/source.js';
import { bodyLimits } from '../bodies/limits.js';
import { essenceOf, mediaTypesOf } from './media-types.js';
import { compilePath, joinPaths } from './paths.js';
import { replyBare, type ReplyOptions, type ReplyRules, replyRules, writeReply } from './reply.js';
import { exchangeFor, hasBody, Refusal, type RequestExchange } from './request.js';
import { type BodyRules, readPlainBody, readUrlEncodedForm } from './request-body.js';
import type { HttpHandler, Match } from './router.js';
import * as settings from './settings.js';
import type { Site } from './site.js';

export interface ConsumerOptions extends ReplyOptions {
  readonly path: string;
  readonly httpMethodRestrict?: readonly string[] | undefined;
  readonly matchOnUriPrefix?: boolean | undefined;
  readonly consumes?: string | undefined;
  readonly produces?: string | undefined;
  readonly populateBodyWithForm?: BodyRules['populateBodyWithForm'] | undefined;
  readonly fileNameExtWhitelist?: string | undefined;
  readonly useBodyHandler?: boolean | undefined;
  readonly requestTimeout?: number | undefined;
  readonly exchangePattern?: 'InOnly' | 'InOut' | undefined;
  /** For components that differ from platform-http in the headers that they set. */
  readonly prepare?: ((exchange: RequestExchange, match: Match) => void) | undefined;
}

/** Feeds a route with the requests for one path. Every HTTP component's consumer is one of these. */
export class HttpConsumer implements Consumer {
  readonly overlaps = true;
  readonly spreads = true;
  private readonly selector: Omit<HttpHandler, 'handle'>;
  private readonly bodyRules: BodyRules;
  private readonly replyRules: ReplyRules;
  private readonly guard: Site['guard'];
  private readonly server: Site['server'];
  private remove: (() => void) | undefined;
  private pending = 0;
  private whenIdle: (() => void)[] = [];

  constructor(
    site: Site,
    private readonly options: ConsumerOptions,
    endpoint: EndpointContext,
  ) {
    const methods = options.httpMethodRestrict?.map((method) => method.toUpperCase());
    const path = joinPaths(site.prefix, options.path);
    const slash = options.path.endsWith('/') && path !== '/' ? '/' : '';
    this.selector = {
      pattern: compilePath(path + slash, options.matchOnUriPrefix),
      methods: unlessEmpty(methods),
      consumes: unlessEmpty(mediaTypesOf(options.consumes)),
      produces: unlessEmpty(mediaTypesOf(options.produces)),
    };
    refuseDuplicate(site, this.selector, path, endpoint);
    this.server = site.server;
    this.guard = site.guard;
    const listed = options.fileNameExtWhitelist?.toLowerCase().match(/[^\s,.]+/g) ?? ['*'];
    const extensions: string[] = endpoint.setting(settings.fileUploadEnabled) ? listed : [];
    this.bodyRules = {
      ...bodyLimits(endpoint),
      maxBodySize: endpoint.setting(settings.maxBodySize),
      formSize: endpoint.setting(settings.formSize),
      formFields: endpoint.setting(settings.formFields),
      populateBodyWithForm: options.populateBodyWithForm ?? true,
      uploadExtensions: extensions.includes('*') ? undefined : extensions,
    };
    this.replyRules = replyRules(endpoint, options);
  }

  start(intake: Intake): void {
    this.remove = this.server.add({
      ...this.selector,
      handle: (request, response, match) => {
        if (this.guard && !this.guard(request, response, match.path)) return undefined;
        const exchange = exchangeFor(request, match);
        exchange.pattern = this.options.exchangePattern ?? 'InOut';
        this.options.prepare?.(exchange, match);
        if (this.options.requestTimeout) this.limitTime(response, this.options.requestTimeout);
        const waiting = hasBody(request)
          ? this.readAndRoute(intake, exchange, request, response)
          : this.route(intake, exchange, response);
        return waiting && this.track(waiting);
      },
    });
  }

  stop(): Awaitable<void> {
    this.remove?.();
    this.remove = undefined;
    return this.pending === 0 ? undefined : new Promise((resolve) => this.whenIdle.push(resolve));
  }

  private track(waiting: Promise<void>): Promise<void> {
    this.pending++;
    waiting.then(this.leave, this.leave);
    return waiting;
  }

  private readonly leave = (): void => {
    if (--this.pending > 0 || this.whenIdle.length === 0) return;
    for (const resolve of this.whenIdle.splice(0)) resolve();
  };

  private route(
    intake: Intake,
    exchange: RequestExchange,
    response: ServerResponse,
  ): Awaitable<void> {
    return intake.dispatch(exchange, () => {
      if (response.headersSent) return undefined;
      try {
        return writeReply(exchange, response, this.replyRules);
      } catch (error) {
        replyBare(response, 500);
        throw error;
      }
    });
  }

  private async readAndRoute(
    intake: Intake,
    exchange: RequestExchange,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    exchange.route = intake.route;
    try {
      await this.readBody(request, exchange);
    } catch (error) {
      await complete(exchange);
      if (!(error instanceof Refusal)) throw error;
      const message = `Refused a request for ${intake.route.id}: ${error.message}`;
      this.replyRules.log.write('warn', message, { at: intake.route.at });
      refuseUnread(request, response, error.status);
      return;
    }
    const waiting = this.route(intake, exchange, response);
    if (waiting) await waiting;
  }

  private readBody(request: IncomingMessage, exchange: RequestExchange): Promise<void> {
    const rules = this.bodyRules;
    const type = this.options.useBodyHandler === false ? '' : request.headers['content-type'];
    switch (essenceOf(type ?? '')) {
      case 'application/x-www-form-urlencoded':
        return readUrlEncodedForm(request, exchange, rules);
      case 'multipart/form-data':
        return import('./multipart.js').then(({ readMultipartForm }) =>
          readMultipartForm(request, exchange, rules),
        );
      default:
        return readPlainBody(request, exchange, rules);
    }
  }

  private limitTime(response: ServerResponse, milliseconds: number): void {
    const timer = timeLimit(milliseconds, () => {
      if (response.headersSent) return;
      this.replyRules.log.write('warn', `No reply was ready within ${milliseconds} ms.`);
      replyBare(response, 503);
    });
    response.once('close', () => clearTimeout(timer));
  }
}

const LINGER_MS = 2000;

// Closing at once would reset the connection, and a client that still sends would miss the status.
function refuseUnread(request: IncomingMessage, response: ServerResponse, status: number): void {
  replyBare(response, status);
  if (request.complete || request.destroyed) return;
  const timer = setTimeout(() => request.socket.destroy(), LINGER_MS).unref();
  request.once('end', () => clearTimeout(timer)).resume();
}

function unlessEmpty<T>(items: readonly T[] | undefined): readonly T[] | undefined {
  return items?.length ? items : undefined;
}

/** A later route may take the methods that earlier ones leave, but none that they serve. */
function refuseDuplicate(
  site: Site,
  { pattern, methods, consumes, produces }: Omit<HttpHandler, 'handle'>,
  path: string,
  endpoint: EndpointContext,
): void {
  if (endpoint.info.stopped) return;
  const taken = endpoint.local('http paths', () => new Map<string, Position>());
  const keyOf = (method: string): string =>
    [site.port, method, pattern.shape, consumes, produces].join(' ');
  for (const method of methods ?? ['*']) {
    const earlier = taken.get(keyOf(method)) ?? taken.get(keyOf('*'));
    const what = method === '*' ? path : `${method} ${path}`;
    if (earlier)
      throw new LoadError('duplicate', `The route at ${fileAndLine(earlier)} also serves ${what}.`);
  }
  for (const method of methods ?? ['*']) taken.set(keyOf(method), endpoint.at);
}
