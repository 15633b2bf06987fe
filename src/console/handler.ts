import fs from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { toException } from '../core/java/exceptions.js';
import type { Log } from '../core/log.js';
import { DIAGRAM_STYLE } from '../diagram/style.js';
import { packageInfo } from '../runtime/package-info.js';
import { compilePath } from '../support/http/paths.js';
import type { HttpHandler, Match } from '../support/http/router.js';
import type { Site } from '../support/http/site.js';
import { objectionTo } from './access.js';
import type { Actions } from './actions.js';
import type { History } from './history.js';
import { keptSize } from './limits.js';
import { Refusal } from './refusal.js';
import type { Views } from './views.js';

export const CONSOLE_PATH = '/q/dev';

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

export interface Parts {
  readonly views: Views;
  readonly actions: Actions;
  readonly history: History;
  readonly log: Log;
}

type Reply = readonly [type: string, content: string];

const json = (data: object): Reply => ['application/json', JSON.stringify(data)];

/** Serves the page, and the API that it calls. */
export class ConsoleHandler implements HttpHandler {
  readonly pattern = compilePath(CONSOLE_PATH, true);
  private readonly folder = path.join(packageInfo().root, 'src/console/page');

  constructor(
    private readonly site: Pick<Site, 'server' | 'guard'>,
    private readonly parts: Parts,
  ) {}

  async handle(request: IncomingMessage, response: ServerResponse, match: Match): Promise<void> {
    const answer = (status: number, [type, content]: Reply): void =>
      void response
        .writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` })
        .end(content);
    try {
      const objection = objectionTo(request, this.site.server.scheme);
      if (objection) throw new Refusal(403, objection);
      if (this.site.guard?.(request, response, match.path) === false) return;
      const name = match.path.slice(CONSOLE_PATH.length + 1);
      if (request.method === 'POST') answer(200, json(await this.act(name, request)));
      else if (request.method === 'GET' || request.method === 'HEAD')
        answer(200, await this.read(name, new URLSearchParams(match.query)));
      else throw new Refusal(405, 'The console takes GET and POST.');
    } catch (thrown) {
      const status = thrown instanceof Refusal ? thrown.status : 500;
      const { message } = toException(thrown);
      answer(status, json({ error: this.parts.log.mask(message) }));
    }
  }

  private async read(name: string, query: URLSearchParams): Promise<Reply> {
    const { views, actions } = this.parts;
    if (name === 'api/state') return json(views.state());
    if (name === 'api/diagram') return json(views.diagram(Number(query.get('width')) || undefined));
    const id = /^api\/messages\/(\d+)$/.exec(name)?.[1];
    if (id !== undefined) return json(views.message(actions.trace(Number(id))));
    if (name === 'diagram.css') return ['text/css', DIAGRAM_STYLE];
    const file = name || 'index.html';
    const type = TYPES[path.extname(file)];
    if (!type || !(await fs.readdir(this.folder)).includes(file))
      throw new Refusal(404, 'The console has no such page.');
    return [type, await fs.readFile(path.join(this.folder, file), 'utf8')];
  }

  private async act(name: string, request: IncomingMessage): Promise<object> {
    const { actions, history } = this.parts;
    const input = (): Promise<unknown> => readJson(request, history.limits.keptSize);
    if (name === 'api/send') return actions.send(await input());
    if (name === 'api/evaluate') return actions.evaluate(await input());
    if (name === 'api/route') return actions.switchRoute(await input());
    throw new Refusal(404, 'The console has no such action.');
  }
}

async function readJson(request: IncomingMessage, limit: number): Promise<unknown> {
  // A form on a foreign page cannot send this type.
  if (!/^application\/json\b/i.test(request.headers['content-type'] ?? ''))
    throw new Refusal(415, 'The console takes application/json.');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= limit) chunks.push(chunk);
  if (size > limit)
    throw new Refusal(413, `The message is larger than ${keptSize.key}, ${limit} bytes.`);
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new Refusal(400, 'The request is not JSON.');
  }
}
