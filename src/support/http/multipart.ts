import type { IncomingMessage } from 'node:http';
import { extname } from 'node:path';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { type Attachment, ATTACHMENTS } from '../bodies/attachments.js';
import { Spool } from '../bodies/spool.js';
import { Refusal, type RequestExchange } from './request.js';
import {
  addFormFields,
  type BodyRules,
  claimForm,
  receive,
  spoolWriter,
  tooLarge,
} from './request-body.js';
import { formFields, formSize, maxBodySize } from './settings.js';

interface Part {
  readonly field: string;
  readonly name: string;
  readonly contentType: string;
  readonly spool: Spool;
}

const malformed = (error: unknown): Refusal =>
  new Refusal(400, `The multipart body is malformed: ${(error as Error).message}`);

/** Reads multipart/form-data. Fields become headers; a single file becomes the body. */
export async function readMultipartForm(
  request: IncomingMessage,
  exchange: RequestExchange,
  rules: BodyRules,
): Promise<void> {
  const fields: [string, string][] = [];
  const parts: Part[] = [];
  try {
    await parse(request, exchange, rules, fields, parts);
  } catch (error) {
    for (const { spool } of parts) spool.discard();
    throw error;
  }
  addFormFields(exchange, fields, rules);
  addUploads(exchange, parts);
}

function parse(
  request: IncomingMessage,
  exchange: RequestExchange,
  rules: BodyRules,
  fields: [string, string][],
  parts: Part[],
): Promise<void> {
  const limits = { parts: rules.formFields, fieldSize: rules.formSize };
  let parser: Busboy;
  try {
    const isPartAFile = (_?: string, __?: string, name?: string): boolean => name !== undefined;
    parser = new Busboy({ headers: request.headers as BusboyHeaders, limits, isPartAFile });
  } catch (error) {
    throw malformed(error);
  }
  return new Promise((resolve, reject) => {
    let fieldBytes = 0;
    let fileBytes = 0;
    let received = 0;
    const write = spoolWriter(exchange, rules);
    let failed = false;
    const fail = (error: Error): void => {
      failed = true;
      reject(error);
    };
    parser.on('field', (name, value, _, truncated) => {
      if (truncated || (fieldBytes += value.length) > rules.formSize) fail(tooLarge(formSize));
      else if (name) fields.push([name, value]);
    });
    parser.on('file', (field, stream, name, _, contentType) => {
      stream.on('error', (error) => fail(malformed(error)));
      if (failed || !isWanted(name, rules)) {
        stream.resume();
        return;
      }
      const spool = new Spool(rules);
      parts.push({ field, name, contentType, spool });
      stream.on('data', (chunk: Buffer) => {
        fileBytes += chunk.length;
        try {
          if (!failed) write(spool, chunk);
        } catch (error) {
          fail(error as Error);
        }
      });
    });
    parser.on('partsLimit', () => fail(tooLarge(formFields)));
    parser.on('error', (error) => fail(malformed(error)));
    parser.on('finish', resolve);
    const feed = (chunk: Buffer): void => {
      if (failed) return;
      claimForm(exchange, Math.min(received - fileBytes, rules.formSize));
      received += chunk.length;
      parser.write(chunk);
    };
    receive(request, rules.maxBodySize, maxBodySize, feed).then(() => parser.end(), fail);
  });
}

// A browser sends a file field that was left empty as a part with no name.
function isWanted(name: string, { uploadExtensions }: BodyRules): boolean {
  return name !== '' && (uploadExtensions?.includes(extname(name).slice(1).toLowerCase()) ?? true);
}

function addUploads(exchange: RequestExchange, parts: readonly Part[]): void {
  if (parts.length === 0) return;
  const uploads = new Map<string, Attachment>();
  for (const [index, { field, name, contentType, spool }] of parts.entries()) {
    const { body: content, release } = spool.finish();
    exchange.releaseAtEnd(release);
    const key = uploads.has(field) ? `${field}.${index}` : field;
    uploads.set(key, { name, contentType, size: spool.size, content });
  }
  exchange.properties.set(ATTACHMENTS, uploads);
  exchange.headers.set('CamelAttachmentsSize', uploads.size);
  const [only] = uploads.values();
  if (!only || uploads.size > 1) return;
  exchange.body = only.content;
  exchange.headers.set('CamelFileName', only.name);
  exchange.headers.set('CamelFileLength', only.size);
  exchange.headers.set('CamelFileContentType', only.contentType);
}
