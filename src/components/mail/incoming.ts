import { randomUUID } from 'node:crypto';
import type { ParsedMail } from 'mailparser';
import { decode, decodeSavedText, isKnownCharset } from '../../core/charsets.js';
import type { EndpointContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { addExternalHeader } from '../../core/headers.js';
import { type Attachment, ATTACHMENTS } from '../../support/bodies/attachments.js';
import type { ReadingOptions } from './options.js';
import type { Searchable } from './search.js';
import { mailFailure } from './server.js';

/** Puts a downloaded mail into an exchange, and tells what a search needs to know of it. */
export type MailReader = (source: Buffer, exchange: Exchange) => Promise<Searchable>;

const NO_CONVERSIONS = { skipHtmlToText: true, skipTextToHtml: true, keepCidLinks: true };

export async function mailReader(
  options: ReadingOptions,
  endpoint: EndpointContext,
): Promise<MailReader> {
  const { simpleParser } = await endpoint.package<typeof import('mailparser')>('mailparser');
  return async (source, exchange) => {
    const mail = await simpleParser(source, NO_CONVERSIONS);
    const isHtml = !mail.text && Boolean(mail.html);
    const body = (isHtml ? mail.html : mail.text) || '';
    if (options.mapMailMessage) {
      addHeaders(mail, exchange, options.mimeDecodeHeaders);
      const { headers } = exchange;
      const type = toText(headers.get('Content-Type')) ?? '';
      const isMultipart = /^multipart\//i.test(type);
      const [only] = mail.attachments;
      exchange.body = !isMultipart && only ? only.content : body;
      if (isMultipart) headers.set('Content-Type', isHtml ? 'text/html' : 'text/plain');
      if (mail.date) headers.set('CamelMessageTimestamp', mail.date.getTime());
      const files = filesOf(mail, options, (name) => {
        const message = `The mail has a second attachment named ${name}, which is left out. Set handleDuplicateAttachmentNames to keep it.`;
        endpoint.log.write('warn', message, { at: endpoint.at });
      });
      if (files.size > 0) exchange.properties.set(ATTACHMENTS, files);
    } else exchange.body = source;
    if (mail.messageId) exchange.headers.set('CamelMailMessageId', mail.messageId);
    const to = [mail.to ?? []].flat().map(({ text }) => text);
    const { subject = '', from, date: sent } = mail;
    return { subject, body, from: from?.text ?? '', to: to.join(', '), sent };
  };
}

function addHeaders(mail: ParsedMail, { headers }: Exchange, decodes: boolean): void {
  for (const { key, line } of mail.headerLines) {
    const colon = line.indexOf(':');
    if (colon < 1 || /^mail\.smtps?\./.test(key)) continue;
    const value = decodeSavedText(Buffer.from(line.slice(colon + 1).trim(), 'latin1'));
    addExternalHeader(headers, line.slice(0, colon).trim(), decodes ? decodeWords(value) : value);
  }
}

/** Unfolds a header and decodes its RFC 2047 words. */
export function decodeWords(value: string): string {
  return value
    .replace(/\r?\n(?=[ \t])/g, '')
    .replace(/\?=[ \t]+=\?/g, '?==?')
    .replace(
      /=\?([\w-]+)(?:\*[\w-]+)?\?([bq])\?([^?\s]*)\?=/gi,
      (word, charset: string, kind: string, text: string) => {
        if (!isKnownCharset(charset)) return word;
        if (kind.toLowerCase() === 'b') return decode(Buffer.from(text, 'base64'), charset);
        const bytes = text
          .replaceAll('_', ' ')
          .replace(/=([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
        return decode(Buffer.from(bytes, 'latin1'), charset);
      },
    );
}

function filesOf(
  mail: ParsedMail,
  options: ReadingOptions,
  leaveOut: (name: string) => void,
): Map<string, Attachment> {
  const files = new Map<string, Attachment>();
  for (const { filename, contentType, content, cid } of mail.attachments) {
    // The sender chose the name, and routes will make files of it.
    let name = (filename?.split(/[/\\]/).at(-1) ?? '').replace(/\p{Cc}/gu, '_').trim();
    if (/^\.*$/.test(name)) {
      if (options.generateMissingAttachmentNames !== 'uuid') continue;
      name = randomUUID();
    }
    if (files.has(name)) name = renamed(name, options.handleDuplicateAttachmentNames);
    if (!files.has(name)) {
      const headers = cid === undefined ? {} : { 'Content-ID': `<${cid}>` };
      const file = { name, contentType, size: content.length, content, headers };
      files.set(name, file);
    } else if (options.failOnDuplicateFileAttachment)
      throw mailFailure(`Duplicate file attachment found: ${name}`);
    else leaveOut(name);
  }
  return files;
}

function renamed(name: string, how: ReadingOptions['handleDuplicateAttachmentNames']): string {
  if (how === 'uuidPrefix') return `${randomUUID()}_${name}`;
  return how === 'never' ? name : name.replace(/(\.[^.]*)?$/, `_${randomUUID()}$1`);
}
