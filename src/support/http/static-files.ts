import { realpathSync, statSync } from 'node:fs';
import { extname, join, resolve, sep } from 'node:path';
import type { Context } from '../../core/context.js';
import { percentDecode } from '../../core/uri.js';
import { FileBody } from '../bodies/file-body.js';
import { compilePath, joinPaths } from './paths.js';
import { replyBare, replyRules, writeReply } from './reply.js';
import { RequestExchange } from './request.js';
import type { HttpHandler } from './router.js';
import * as settings from './settings.js';
import { mainSite } from './site.js';

// Only these are served, so that routes and properties in the same folder stay private.
const TYPES = new Map(
  Object.entries({
    '.html': 'text/html',
    '.css': 'text/css',
    '.js': 'text/javascript',
    '.mjs': 'text/javascript',
    '.json': 'application/json',
    '.txt': 'text/plain',
    '.csv': 'text/csv',
    '.pdf': 'application/pdf',
    '.wasm': 'application/wasm',
    '.png': 'image/png',
    '.jpg': 'image/jpeg',
    '.jpeg': 'image/jpeg',
    '.gif': 'image/gif',
    '.webp': 'image/webp',
    '.svg': 'image/svg+xml',
    '.ico': 'image/x-icon',
    '.woff': 'font/woff',
    '.woff2': 'font/woff2',
  }),
);

/** Serves `camel.server.staticSourceDir`, for the paths that no route has. */
export async function serveStaticFiles(context: Context): Promise<void> {
  const { server, prefix, guard } = await mainSite(context);
  const folder = resolve(context.application.folder, context.setting(settings.staticSourceDir));
  const base = joinPaths(prefix, context.setting(settings.staticContextPath));
  const rules = replyRules(context, {});
  const handler: HttpHandler = {
    pattern: compilePath(`${base}/*`),
    methods: ['GET', 'HEAD'],
    handle(request, response, { path }) {
      if (guard && !guard(request, response, path)) return undefined;
      const file = fileUnder(folder, percentDecode(path.slice(base.length)));
      const type = file && TYPES.get(extname(file).toLowerCase());
      if (!file || !type) {
        replyBare(response, 404);
        return undefined;
      }
      const exchange = new RequestExchange();
      exchange.body = FileBody.atPath(file, { bufferedBody: 0, spoolThreshold: 0 });
      exchange.headers.set('Content-Type', type);
      return writeReply(exchange, response, rules);
    },
  };
  let remove: (() => void) | undefined;
  context.own({ start: () => void (remove = server.add(handler)), stop: () => remove?.() });
}

function fileUnder(folder: string, name: string): string | undefined {
  if (/(^|[\\/])\./.test(name)) return undefined;
  try {
    const named = join(folder, name);
    const file = realpathSync(statSync(named).isDirectory() ? join(named, 'index.html') : named);
    return file.startsWith(realpathSync(folder) + sep) && statSync(file).isFile()
      ? file
      : undefined;
  } catch {
    return undefined;
  }
}
