import { STATUS_CODES } from 'node:http';
import { sleep } from '../core/awaitable.js';
import type { Exchange } from '../core/exchange.js';
import { JavaException, resolveException } from '../core/java/exceptions.js';
import type { Options } from '../core/model.js';
import { headerOf, type HttpResponse } from '../support/http/client/call.js';
import { HttpOperationFailedException, readTimedOut } from '../support/http/client/failures.js';
import type { ClientOptions } from '../support/http/client/options.js';
import {
  previewOf,
  setStatus,
  statusRange,
  takeResponse,
} from '../support/http/client/response.js';
import { bodyOf, httpBodyOf, httpHeadersOf } from './content.js';
import type { Reply } from './format.js';

const HTTP_CLIENTS = /^(https?4?|rest|rest-openapi|netty-http|undertow|vertx-http)$/;
const NO_REPLY: Reply = { headers: {}, delay: 0, times: 1 };

/** An endpoint that a stub answers for. */
export interface Stubbed {
  readonly component: string;
  readonly uri: string;
  readonly options: Options;
  /** Where the files of replies are. */
  readonly folder: string;
}

export const isHttpClient = (component: string): boolean => HTTP_CLIENTS.test(component);

/** Gives the replies in turn, and the last one from then on. */
export function inTurn(replies: readonly Reply[]): () => Reply | undefined {
  let calls = 0;
  return () => {
    let earlier = calls++;
    return replies.find(({ times }) => (earlier -= times) < 0) ?? replies.at(-1);
  };
}

/** Does to an exchange what the endpoint would, had it been given this reply. */
export async function answer(exchange: Exchange, at: Stubbed, reply = NO_REPLY): Promise<void> {
  const isHttp = isHttpClient(at.component);
  const patience = isHttp ? Number(at.options.responseTimeout ?? at.options.requestTimeout) : 0;
  const isLate = patience > 0 && reply.delay > patience;
  if (reply.delay > 0) await sleep(isLate ? patience : reply.delay);
  if (isLate) throw readTimedOut();
  if (reply.throw) {
    const { type, message } = reply.throw;
    throw new JavaException(resolveException(type) ?? type, message);
  }
  if (isHttp) {
    respond(exchange, at, reply);
    return;
  }
  const body = bodyOf(reply, at.folder);
  const { outputHeader } = at.options;
  if (body !== undefined && typeof outputHeader === 'string')
    exchange.headers.set(outputHeader, body);
  else if (body !== undefined) exchange.body = body;
  if (reply.status) exchange.headers.set('CamelHttpResponseCode', reply.status);
  exchange.headers.setAll(Object.entries(reply.headers));
}

function respond(exchange: Exchange, { uri, options, folder }: Stubbed, reply: Reply): void {
  const { status = 200 } = reply;
  const bare: HttpResponse = {
    status,
    statusText: STATUS_CODES[status] ?? '',
    headers: httpHeadersOf(reply),
    contentType: undefined,
    body: httpBodyOf(reply, folder) ?? Buffer.alloc(0),
    release: () => undefined,
  };
  const response = { ...bare, contentType: headerOf(bare, 'content-type') };
  const given = options as Partial<ClientOptions>;
  const isGood = statusRange(given.okStatusCodeRange ?? '200-299');
  exchange.lastStatus = status;
  setStatus(exchange.headers, response);
  if (!isGood(status) && given.throwExceptionOnFailure !== false)
    throw new HttpOperationFailedException({
      uri,
      statusCode: status,
      statusText: response.statusText,
      redirectLocation: status >= 300 && status < 400 ? (headerOf(bare, 'location') ?? null) : null,
      responseHeaders: new Map(Object.entries(reply.headers).map(([k, v]) => [k, String(v)])),
      responseBody: previewOf(response.body, response.contentType),
    });
  const rules = { ...given, copyHeaders: given.copyHeaders ?? true } as ClientOptions;
  takeResponse(exchange, response, 'GET', rules);
  if (reply.data) exchange.body = bodyOf(reply, folder);
}
