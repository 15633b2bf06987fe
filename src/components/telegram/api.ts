import * as z from 'zod';
import { sleep } from '../../core/awaitable.js';
import type { EndpointContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { JavaException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import { CLIENT_OPTIONS } from '../../support/http/client/options.js';
import { createTransport } from '../../support/http/client/transport.js';
import { BrokerUnavailable, reasonOf } from '../../support/messaging/failures.js';

const FAILURE = 'org.apache.camel.RuntimeCamelException';
const MOST_WAITS = 3;
const LONGEST_WAIT_S = 60;
const GRACE_S = 30;

export interface BotOptions {
  readonly authorizationToken: string;
  readonly baseUri: string;
  readonly timeout: number;
  readonly proxyHost?: string | undefined;
  readonly proxyPort?: number | undefined;
}

export interface Payload {
  readonly type: string;
  readonly bytes: Buffer;
}

/** Calls a method of the Bot API, and gives its `result`. */
export type BotApi = (method: string, payload: Payload) => Promise<unknown>;

export const asJson = (fields: object): Payload => ({
  type: 'application/json',
  bytes: Buffer.from(JSON.stringify(fields)),
});

const REPLY = z.object({
  ok: z.boolean(),
  result: z.unknown().optional(),
  description: z.string().optional(),
  parameters: z.object({ retry_after: z.number().optional() }).optional(),
});

function replyOf(text: string): z.output<typeof REPLY> {
  try {
    return REPLY.parse(JSON.parse(text));
  } catch {
    return { ok: false, description: 'the reply is not that of the Bot API' };
  }
}

export async function botApi(options: BotOptions, endpoint: EndpointContext): Promise<BotApi> {
  const { authorizationToken: token, baseUri, proxyHost, proxyPort } = options;
  if (!/^[\w:.-]+$/.test(token))
    throw new LoadError(
      'invalid-value',
      'A token is digits, a colon and letters, with no spaces.',
      { option: 'authorizationToken' },
    );
  if (!/^https?:\/\//.test(baseUri) || !URL.canParse(baseUri))
    throw new LoadError('invalid-value', 'baseUri must be an http or https URL.', {
      option: 'baseUri',
    });
  const { origin, pathname } = new URL(baseUri);
  const prefix = `${pathname.replace(/\/$/, '')}/bot${token}/`;
  const responseTimeout = (options.timeout + GRACE_S) * 1000;
  const client = {
    ...z.object(CLIENT_OPTIONS).parse({}),
    proxyHost,
    proxyPort,
    responseTimeout,
    connectTimeout: 10_000,
  };
  const send = await createTransport(endpoint, client);
  const { stopping } = endpoint.application;
  // A route may show a failure's message to a caller, and a server may echo the path.
  const safe = (text: string): string => text.replaceAll(token, '***');

  return async (method, { type, bytes }) => {
    for (let waits = 0; ; waits++) {
      const request = {
        origin,
        path: prefix + method,
        method: 'POST',
        headers: ['Content-Type', type],
        body: bytes,
      };
      const { status, body, release } = await send(request).catch((error: unknown) => {
        throw new BrokerUnavailable(FAILURE, safe(`No answer from ${origin}: ${reasonOf(error)}`));
      });
      const reply = replyOf(toText(body) ?? '');
      release();
      if (reply.ok) return reply.result;
      const pause = reply.parameters?.retry_after ?? Infinity;
      if (pause > LONGEST_WAIT_S || waits >= MOST_WAITS || stopping.aborted) {
        const Failure = status >= 500 || status === 429 ? BrokerUnavailable : JavaException;
        throw new Failure(
          FAILURE,
          safe(`Telegram answered ${method} with ${status}: ${reply.description}`),
        );
      }
      await sleep(pause * 1000, stopping);
    }
  };
}
