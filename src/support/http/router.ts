import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Awaitable } from '../../core/awaitable.js';
import { percentDecode } from '../../core/uri.js';
import { essenceOf, mediaTypesOf, typesOverlap } from './media-types.js';
import { normalisePath, type PathPattern } from './paths.js';

/** A request's URL, as the router took it apart. */
export interface Match {
  readonly handler: HttpHandler;
  readonly path: string;
  readonly query: string | undefined;
  /** Decoded, in the order of the pattern's names. */
  readonly parameters: readonly string[];
}

export interface HttpHandler {
  readonly pattern: PathPattern;
  /** Absent: any. */
  readonly methods?: readonly string[] | undefined;
  readonly consumes?: readonly string[] | undefined;
  readonly produces?: readonly string[] | undefined;
  handle(request: IncomingMessage, response: ServerResponse, match: Match): Awaitable<void>;
  /** Takes over the connection of a WebSocket handshake. */
  upgrade?(request: IncomingMessage, socket: Duplex, head: Buffer, match: Match): void;
}

export interface Miss {
  readonly handler?: undefined;
  readonly status: 404 | 405 | 406 | 415;
  readonly allowed: readonly string[];
}

interface Group {
  readonly pattern: PathPattern;
  /** Those that name their methods first; among equals the newest, which a reload has just added. */
  handlers: HttpHandler[];
}

const NONE: readonly string[] = [];

/** Finds the handler for a request. Unlike Fastify's router, it can change while the server listens. */
export class Router {
  private readonly groups = new Map<string, Group>();
  private patterned: Group[] | undefined;

  /** Gives the function that removes the handler again. */
  add(handler: HttpHandler): () => void {
    const { pattern } = handler;
    const group = this.groups.get(pattern.shape) ?? { pattern, handlers: [] };
    this.groups.set(pattern.shape, group);
    group.handlers = [handler, ...group.handlers].sort((a, b) => +!a.methods - +!b.methods);
    this.patterned = undefined;
    return () => {
      group.handlers = group.handlers.filter((other) => other !== handler);
      if (group.handlers.length > 0 || this.groups.get(pattern.shape) !== group) return;
      this.groups.delete(pattern.shape);
      this.patterned = undefined;
    };
  }

  find(request: IncomingMessage): Match | Miss {
    const url = originForm(request.url ?? '/');
    const mark = url.indexOf('?');
    const path = normalisePath(mark < 0 ? url : url.slice(0, mark));
    const query = mark < 0 ? undefined : url.slice(mark + 1);

    const exact = this.groups.get(path.length > 1 && path.endsWith('/') ? path.slice(0, -1) : path);
    let refused: HttpHandler[] = [];
    if (exact && !exact.pattern.expression) {
      for (const handler of exact.handlers)
        if (objection(handler, request) === undefined)
          return { handler, path, query, parameters: NONE };
      refused = exact.handlers;
    }
    for (const { pattern, handlers } of (this.patterned ??= this.rankPatterns())) {
      const found = pattern.expression?.exec(path);
      if (!found) continue;
      const handler = handlers.find((one) => objection(one, request) === undefined);
      if (handler) return { handler, path, query, parameters: found.slice(1).map(percentDecode) };
      refused = refused.concat(handlers);
    }
    const objections = refused.map((handler) => objection(handler, request));
    return {
      status: ([406, 415, 405] as const).find((status) => objections.includes(status)) ?? 404,
      allowed: [...new Set(refused.flatMap(({ methods }) => methods ?? []))],
    };
  }

  private rankPatterns(): Group[] {
    return [...this.groups.values()]
      .filter(({ pattern }) => pattern.expression)
      .sort(
        ({ pattern: a }, { pattern: b }) =>
          +(a.rank > b.rank) - +(a.rank < b.rank) || b.shape.length - a.shape.length,
      );
  }
}

// A client that takes the server for a proxy sends the whole URL.
function originForm(url: string): string {
  return url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/');
}

function objection(
  { methods, consumes, produces }: HttpHandler,
  request: IncomingMessage,
): 405 | 406 | 415 | undefined {
  if (methods && !methods.includes(request.method ?? '')) return 405;
  if (consumes) {
    const type = essenceOf(request.headers['content-type'] ?? '');
    if (!typesOverlap(consumes, [type])) return 415;
  }
  if (produces) {
    const { accept } = request.headers;
    if (accept && accept !== '*/*' && !typesOverlap(produces, mediaTypesOf(accept))) return 406;
  }
  return undefined;
}
