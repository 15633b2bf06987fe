import type { IncomingMessage } from 'node:http';
import { toText } from '../../core/convert.js';
import { isInternalHeader } from '../../core/headers.js';
import { claimBytes } from '../../core/message-memory.js';
import type { BodyLimits } from '../bodies/limits.js';
import { Spool } from '../bodies/spool.js';
import { atOwnEnd } from '../copies.js';
import { charsetOf } from './media-types.js';
import { forEachPair } from './query.js';
import { Refusal, type RequestExchange } from './request.js';
import { formFields, formSize, maxBodySize } from './settings.js';

export interface BodyRules extends BodyLimits {
  readonly maxBodySize: number;
  readonly formSize: number;
  readonly formFields: number;
  /** What the body of a form is: a map, nothing, or its text. */
  readonly populateBodyWithForm: boolean | 'as sent';
  /** Lower-case extensions of the uploads to keep; absent: all. */
  readonly uploadExtensions: readonly string[] | undefined;
}

export const tooLarge = (limit: { key: string }): Refusal =>
  new Refusal(413, `The request is larger than ${limit.key} allows.`);

/** Hands on a request's body as it arrives. After a refusal the rest is read and dropped. */
export function receive(
  request: IncomingMessage,
  limit: number,
  setting: { key: string },
  take: (chunk: Buffer) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let size = 0;
    const onData = (chunk: Buffer): void => {
      try {
        if ((size += chunk.length) > limit) throw tooLarge(setting);
        take(chunk);
      } catch (error) {
        request.off('data', onData);
        reject(error instanceof Error ? error : new Error(String(error)));
      }
    };
    if (Number(request.headers['content-length']) > limit) throw tooLarge(setting);
    const onAbort = (): void => reject(new Refusal(400, 'The client left before its body ended.'));
    if (request.destroyed) onAbort();
    request.on('data', onData).on('end', resolve).on('error', onAbort);
  });
}

// Thousands of requests, each just under the spool threshold, would fill memory. So once this
// much of them is there, in the whole process, the rest go to disk.
const MOST_IN_MEMORY = 64 * 1024 * 1024;
const ALWAYS_IN_MEMORY = 16 * 1024;
let inMemory = 0;

/** Writes the chunks of one request to their spools, in memory only while the process has room. */
export function spoolWriter(
  exchange: RequestExchange,
  rules: BodyRules,
): (spool: Spool, chunk: Buffer) => void {
  let size = 0;
  let counted = 0;
  return (spool, chunk) => {
    if ((size += chunk.length) <= ALWAYS_IN_MEMORY) return spool.write(chunk);
    if (inMemory >= MOST_IN_MEMORY) return spool.write(chunk, 0);
    if (spool.size < rules.spoolThreshold) {
      if (counted === 0) atOwnEnd(exchange, () => void (inMemory -= counted));
      counted += chunk.length;
      inMemory += chunk.length;
    }
    spool.write(chunk);
  };
}

/** Fields are held as they came, as text, and decoded. */
export function claimForm(exchange: RequestExchange, size: number): void {
  try {
    claimBytes(exchange, size, 3);
  } catch (error) {
    throw new Refusal(503, (error as Error).message);
  }
}

/** Reads a request's bytes into the exchange, on disk if they are many. */
export async function readPlainBody(
  request: IncomingMessage,
  exchange: RequestExchange,
  rules: BodyRules,
): Promise<void> {
  const spool = new Spool(rules);
  const write = spoolWriter(exchange, rules);
  try {
    await receive(request, rules.maxBodySize, maxBodySize, (chunk) => write(spool, chunk));
  } catch (error) {
    spool.discard();
    throw error;
  }
  const { body, release } = spool.finish(charsetOf(request.headers['content-type']));
  exchange.body = body;
  if (!Buffer.isBuffer(body)) exchange.releaseAtEnd(release);
}

export async function readUrlEncodedForm(
  request: IncomingMessage,
  exchange: RequestExchange,
  rules: BodyRules,
): Promise<void> {
  const setting = rules.formSize < rules.maxBodySize ? formSize : maxBodySize;
  let text = '';
  await receive(request, Math.min(rules.formSize, rules.maxBodySize), setting, (chunk) => {
    claimForm(exchange, text.length + chunk.length);
    text += chunk.toString('latin1');
  });
  const fields: [string, string][] = [];
  const keep = (name: string, value: string): void => {
    if (fields.push([name, value]) > rules.formFields) throw tooLarge(formFields);
  };
  forEachPair(text, keep, (bytes) => toText(bytes, exchange) ?? '');
  addFormFields(exchange, fields, rules);
  if (rules.populateBodyWithForm === 'as sent') exchange.body = Buffer.from(text, 'latin1');
}

/** Fields become headers and, unless that is turned off, a map as the body. */
export function addFormFields(
  exchange: RequestExchange,
  fields: readonly (readonly [string, string])[],
  rules: BodyRules,
): void {
  const form = new Map<string, string | string[]>();
  for (const [name, value] of fields) {
    if (isInternalHeader(name.toLowerCase())) continue;
    exchange.addParameter(name, value);
    const earlier = form.get(name);
    if (Array.isArray(earlier)) earlier.push(value);
    else form.set(name, earlier === undefined ? value : [earlier, value]);
  }
  if (rules.populateBodyWithForm && form.size > 0) exchange.body = form;
}
