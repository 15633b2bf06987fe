import http from 'node:http';
import path from 'node:path';
import { duplexPair } from 'node:stream';
import { decode, isKnownCharset } from '../core/charsets.js';
import { Headers } from '../core/headers.js';
import { NamedValues } from '../core/named-values.js';
import type { Application } from '../runtime/application.js';
import { charsetOf } from '../support/http/media-types.js';
import { HttpServer } from '../support/http/server.js';
import { httpBodyOf, httpHeadersOf, readBeside } from './content.js';
import { TestAborted } from './failure.js';
import type { Send } from './format.js';
import type { Seen } from './message.js';

const REQUEST = /^(?:([a-z]+) +)?(?:https?:\/\/[^/:]+(?::(\d+))?)?(\/.*)$/is;
const BOUNDARY = 'camelts-test-part-boundary';

export const isRequest = ({ to }: Send): boolean => REQUEST.test(to);

/** Makes a real HTTP request, over a connection in memory. */
export async function request(send: Send, application: Application): Promise<Seen> {
  const [, method, port, written = ''] = REQUEST.exec(send.to) ?? [];
  const servers = [...application.sharedServices.values()]
    .map(({ service }) => service)
    .filter((service) => service instanceof HttpServer)
    .filter((server) => port === undefined || server.port === Number(port));
  const pairs = Object.entries(send.query).flatMap(([name, values]) =>
    values.map((value) => `${encodeURIComponent(name)}=${encodeURIComponent(value)}`),
  );
  const query = pairs.length > 0 ? (written.includes('?') ? '&' : '?') + pairs.join('&') : '';
  const target = written.replace(/[^!-~]+/g, encodeURIComponent) + query;
  const uploads = send.attachments.length > 0;
  const body = uploads ? formOf(send, application.folder) : httpBodyOf(send, application.folder);
  const headers = [
    ...httpHeadersOf(send),
    ...(uploads ? ['Content-Type', `multipart/form-data; boundary=${BOUNDARY}`] : []),
    ...(body ? ['Content-Length', String(body.length)] : []),
    ...(Object.keys(send.headers).some((name) => /^host$/i.test(name))
      ? []
      : ['Host', 'localhost']),
  ];
  const options = { method: method ?? (body ? 'POST' : 'GET'), path: target, headers };
  let reply: Seen | undefined;
  for (const server of servers)
    if (!reply || reply.status === 404) reply = await exchangeWith(server, options, body);
  if (reply) return reply;
  throw new TestAborted(`No route serves HTTP${port ? ` on port ${port}` : ''}.`, send, 'to');
}

function formOf(send: Send, folder: string): Buffer {
  if (httpBodyOf(send, folder))
    throw new TestAborted('A request has a body or attachments, not both.', send, 'attachments');
  const parts = send.attachments.flatMap((file) => {
    const name = JSON.stringify(path.basename(file));
    const head = `--${BOUNDARY}\r\nContent-Disposition: form-data; name=${name}; filename=${name}`;
    return [Buffer.from(`${head}\r\n\r\n`), readBeside(folder, file), Buffer.from('\r\n')];
  });
  return Buffer.concat([...parts, Buffer.from(`--${BOUNDARY}--\r\n`)]);
}

async function exchangeWith(
  server: HttpServer,
  options: http.RequestOptions,
  body: Buffer | undefined,
): Promise<Seen> {
  const [near, far] = duplexPair();
  const ends = { remoteAddress: '127.0.0.1', localAddress: '127.0.0.1', localPort: server.port };
  // Node's server and camelts set time limits on sockets, which a pair has no use for.
  server.accept(Object.assign(far, ends, { setTimeout: () => far }));
  far.once('close', () => near.push(null));
  try {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      http
        .request({ ...options, createConnection: () => near }, resolve)
        .on('error', reject)
        .end(body);
    });
    const bytes = Buffer.concat((await response.toArray()) as Buffer[]);
    const headers = new Headers();
    for (const [name, value] of Object.entries(response.headers))
      headers.set(name, [value].flat().join(', '));
    const charset = charsetOf(response.headers['content-type']);
    const text = charset && isKnownCharset(charset) ? decode(bytes, charset) : bytes.toString();
    const [status, variables] = [response.statusCode, new NamedValues()];
    return { text, json: text, bytes, headers, variables, status, exchange: undefined };
  } finally {
    near.destroy();
    far.destroy();
  }
}
