import path from 'node:path';
import { toBytes } from '../core/convert.js';
import { Exchange } from '../core/exchange.js';
import { didYouMean } from '../core/suggest.js';
import { parseUri } from '../core/uri.js';
import type { Application } from '../runtime/application.js';
import type { RunningConsumer } from '../runtime/running-consumer.js';
import { ATTACHMENTS } from '../support/bodies/attachments.js';
import { bodyOf, readBeside } from './content.js';
import { addressOf, endpointMatcher } from './endpoint-pattern.js';
import type { TestEndpoints } from './endpoints.js';
import { TestAborted } from './failure.js';
import type { Send } from './format.js';
import { type Seen, snapshotOf } from './message.js';

/** Hands a message to a route as its consumer would, and gives it as it was at the route's end. */
export async function inject(
  send: Send,
  application: Application,
  { sources }: TestEndpoints,
): Promise<Seen> {
  const consumer = consumerFor(send, application, sources);
  const { id, stopped } = consumer.route;
  if (stopped) throw new TestAborted(`The route ${id} is stopped.`, send, 'to');
  if (Object.keys(send.query).length > 0)
    throw new TestAborted('"query" is for a request, such as GET /orders.', send, 'query');
  const from = parseUri(sources.get(id)?.at(-1) ?? '');
  const exchange = new Exchange();
  exchange.pattern = send.exchangePattern ?? (from?.scheme === 'direct' ? 'InOut' : 'InOnly');
  exchange.body = bodyOf(send, application.folder) ?? null;
  if (send.fileName !== undefined || /^(file|s?ftp|ftps)$/.test(from?.scheme ?? ''))
    describeFile(
      exchange,
      application.folder,
      from?.path ?? '',
      send.fileName ?? path.basename(send.file ?? 'message'),
    );
  exchange.headers.setAll(Object.entries(send.headers));
  if (send.attachments.length > 0) attach(exchange, send.attachments, application.folder);
  let reply: Seen | undefined;
  await consumer.dispatch(exchange, () => void (reply = snapshotOf(exchange)));
  return reply ?? snapshotOf(exchange);
}

function consumerFor(
  send: Send,
  { consumers }: Application,
  sources: TestEndpoints['sources'],
): RunningConsumer {
  const matches = endpointMatcher(send.to);
  const named = consumers.filter(({ route }) => route.id === send.to);
  const found =
    named.length > 0
      ? named
      : consumers.filter(({ route }) => sources.get(route.id)?.some(matches));
  if (found[0] && found.length === 1) return found[0];
  if (found.length > 1) {
    const ids = found.map(({ route }) => route.id).join(', ');
    throw new TestAborted(`Several routes start from ${send.to}. Give an id: ${ids}.`, send, 'to');
  }
  const addresses = [...new Set([...sources.values()].flat().map(addressOf))];
  const hint =
    didYouMean(send.to, [...addresses, ...sources.keys()]) ||
    ` They start from ${addresses.join(', ')}.`;
  throw new TestAborted(`No route starts from ${send.to}.${hint}`, send, 'to');
}

function describeFile(exchange: Exchange, home: string, folder: string, name: string): void {
  const file = path.posix.join(folder, name);
  exchange.headers.setAll(
    Object.entries({
      CamelFileName: name,
      CamelFileNameConsumed: name,
      CamelFileNameOnly: path.posix.basename(name),
      CamelFileRelativePath: name,
      CamelFilePath: file,
      CamelFileParent: path.posix.dirname(file),
      CamelFileAbsolute: path.isAbsolute(folder),
      CamelFileAbsolutePath: path.resolve(home, file),
      CamelFileLength: toBytes(exchange.body)?.length ?? 0,
      CamelFileLastModified: Date.now(),
    }),
  );
}

function attach(exchange: Exchange, files: readonly string[], folder: string): void {
  const uploads = files.map((file) => {
    const [name, content] = [path.basename(file), readBeside(folder, file)];
    const contentType = 'application/octet-stream';
    return [name, { name, contentType, size: content.length, content }] as const;
  });
  exchange.properties.set(ATTACHMENTS, new Map(uploads));
}
