import { createHash } from 'node:crypto';
import { mkdirSync, opendirSync } from 'node:fs';
import { resolve } from 'node:path';
import { watch } from 'chokidar';
import * as z from 'zod';
import { repeat, sleep } from '../core/awaitable.js';
import type { Consumer, Intake } from '../core/consumer.js';
import type { EndpointContext } from '../core/context.js';
import { defineComponent } from '../core/definitions.js';
import { toException } from '../core/java/exceptions.js';
import { commaList } from '../core/options.js';
import { LoadError, UserError } from '../core/problems.js';
import { chunksOf } from '../support/bodies/chunks.js';
import { bodyLimits } from '../support/bodies/limits.js';
import { bridge, consumerExchange } from '../support/polling/exchanges.js';
import { consumerOptions } from '../support/polling/options.js';
import { antMatcher } from '../support/expressions/ant.js';
import { below, Folder, tidyPath } from './file/folder.js';
import { localFailure } from './file/local-failure.js';
import { LocalFiles } from './file/local.js';
import { isTemporary } from './file/temporary.js';

const EVENT_TYPES: Readonly<Record<string, string>> = {
  add: 'CREATE',
  addDir: 'CREATE',
  change: 'MODIFY',
  unlink: 'DELETE',
  unlinkDir: 'DELETE',
};

// chokidar drops a change that follows another within 50 ms, so a file is read only after that.
const SETTLE_MS = 60;

const options = z
  .object({
    path: z.string().min(1).describe('The folder.'),
    events: commaList().default(['CREATE', 'MODIFY', 'DELETE']).describe('The events to report.'),
    antInclude: commaList()
      .default(['**'])
      .describe('Patterns such as **/*.csv for the paths to watch.'),
    recursive: z.boolean().default(true).describe('Watches subfolders too.'),
    autoCreate: z.boolean().default(true).describe('Creates the folder if it is missing.'),
    useFileHashing: z
      .boolean()
      .default(true)
      .describe('Drops a MODIFY whose content is the same as at the last event.'),
    ...consumerOptions,
  })
  .meta({ tuning: ['concurrentConsumers', 'pollThreads', 'queueSize', 'fileHasher'] });

type Options = z.output<typeof options>;

export const fileWatch = defineComponent({
  name: 'file-watch',
  summary:
    'Starts a message when a file is created, changed or deleted, and leaves the file alone.',
  example: `- from:
    uri: file-watch:config?antInclude=**/*.json
    steps:
      - log: \${header.CamelFileEventType} \${header.CamelFileName}`,
  path: 'path',
  options,
  consumer(options, endpoint) {
    const unknown = options.events.find((type) => !/^(CREATE|MODIFY|DELETE)$/i.test(type));
    if (unknown === undefined) return watcher(options, endpoint);
    const message = `"${unknown}" is not an event. Use CREATE, MODIFY or DELETE.`;
    throw new LoadError('invalid-value', message, { option: 'events' });
  },
});

function watcher(options: Options, endpoint: EndpointContext): Consumer {
  const written = tidyPath(options.path);
  const root = tidyPath(resolve(endpoint.application.folder, written));
  const habits = { forceWrites: false, renameUsingCopy: false, copyAndDeleteOnRenameFail: false };
  const files = new LocalFiles(habits, bodyLimits(endpoint));
  const folder = new Folder(files, { root, written, jailed: true });
  const wanted = new Set(options.events.map((type) => type.toUpperCase()));
  const matches = antMatcher(options.antInclude);
  const hashes = new Map<string, string>();
  // A file has at most one MODIFY waiting, so a slow route does not make the queue grow.
  const modified = new Set<string>();
  let queue = Promise.resolve();
  let close: (() => Promise<void>) | undefined;

  async function isUnchanged(path: string, body: unknown): Promise<boolean> {
    const [hash, chunks] = [createHash('sha1'), chunksOf(body)[Symbol.iterator]()];
    await repeat(() => {
      const chunk = chunks.next();
      if (!chunk.done) hash.update(chunk.value);
      return !chunk.done;
    });
    const earlier = hashes.get(path);
    return hashes.set(path, hash.digest('base64')).get(path) === earlier;
  }

  async function report(type: string, path: string, name: string, intake: Intake): Promise<void> {
    if (type === 'DELETE') hashes.delete(path);
    const facts = type === 'DELETE' ? undefined : files.stat(path);
    const content = facts?.kind === 'file' ? files.read(path) : undefined;
    try {
      const compares = content && options.useFileHashing && wanted.has('MODIFY');
      if (compares && (await isUnchanged(path, content.body)) && type === 'MODIFY') return;
      if (!wanted.has(type)) return;
      const exchange = consumerExchange(options);
      exchange.body = content?.body ?? null;
      exchange.headers.set('CamelFileLastModified', Date.now());
      folder.describe(exchange.headers, path, name, facts);
      exchange.headers.set('CamelFileEventType', type);
      await intake.dispatch(exchange);
    } finally {
      content?.release();
    }
  }

  async function failed(thrown: unknown, intake: Intake): Promise<void> {
    const error = toException(thrown);
    if (options.bridgeErrorHandler) await bridge(options, intake, error);
    else endpoint.log.write('warn', `While watching ${root}: ${error.message}`);
  }

  function enqueue(type: string | undefined, path: string, intake: Intake): void {
    const name = below(root, path);
    if (!type || name === undefined || !matches(name) || isTemporary(name.split('/').at(-1) ?? ''))
      return;
    if (type === 'MODIFY' && modified.has(path)) return;
    if (type === 'MODIFY') modified.add(path);
    const settled = sleep(SETTLE_MS);
    queue = queue.then(async () => {
      await settled;
      if (type === 'MODIFY') modified.delete(path);
      await report(type, path, name, intake).catch((error: unknown) => failed(error, intake));
    });
  }

  return {
    async start(intake) {
      try {
        if (options.autoCreate) mkdirSync(root, { recursive: true });
        opendirSync(root).closeSync();
      } catch (error) {
        throw new UserError((localFailure(`watch the folder ${root}`, error) as Error).message);
      }
      const depth = options.recursive ? undefined : 0;
      const watching = watch(root, {
        ignoreInitial: true,
        followSymlinks: false,
        atomic: false,
        depth,
      });
      close = () => watching.close();
      watching.on('all', (event, path) => enqueue(EVENT_TYPES[event], tidyPath(path), intake));
      watching.on('error', (error) => void failed(error, intake));
      await new Promise<void>((ready) => watching.once('ready', ready));
    },
    async stop() {
      await close?.();
      await queue;
    },
  };
}
