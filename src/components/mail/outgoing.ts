import { encode, isKnownCharset } from '../../core/charsets.js';
import { isBinary, toBytes, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { type Attachment, attachmentsOf } from '../../support/bodies/attachments.js';
import { readableOf } from '../../support/bodies/chunks.js';
import { forEachOutgoing, textHeader } from '../../support/messaging/headers.js';
import type { SendingOptions } from './options.js';

export interface Mailbox {
  readonly name: string;
  readonly address: string;
}

export interface Outgoing {
  readonly from: Mailbox | undefined;
  readonly to: Mailbox[];
  readonly cc: Mailbox[];
  readonly bcc: Mailbox[];
  readonly [field: string]: unknown;
}

/** Headers that options govern, that describe another mail or request, or that hold credentials. */
const NOT_COPIED =
  /^(to|b?cc|from|sender|reply-to|subject|date|message-id|mime-version|contenttype|return-path|received|delivered-to|dkim-signature|(proxy-)?authorization|(set-)?cookie)$|^(content-(?!language)|resent-|arc-|mail\.smtps?\.)/;
const HEADER_NAME = /^[!-9;-~]+$/;
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+(?:;[ -~]*)?$/;
const ADDRESS = /^[^\s\p{Cc}<>()[\],;:"\\@]+(?:@[^\s\p{Cc}<>(),;"\\@]+)?$/u;

/** Reads `a@b, Ann <c@d>; "Lee, B" <e@f>`. Anything else is refused, not guessed at. */
export function parseMailboxes(written: unknown, exchange?: Exchange): Mailbox[] {
  if (Array.isArray(written)) return written.flatMap((one) => parseMailboxes(one, exchange));
  // A header of a received mail may be folded.
  const text = (toText(written, exchange) ?? '').replace(/\r\n[ \t]/g, ' ').trim();
  const items = (text.match(/(?:"[^"]*"|[^,;])+/g) ?? []).map((item) => item.trim());
  return items.filter(Boolean).map((item) => {
    const open = item.endsWith('>') ? item.lastIndexOf('<') : -1;
    const address = open < 0 ? item : item.slice(open + 1, -1).trim();
    const name = item.slice(0, Math.max(open, 0)).trim();
    if (ADDRESS.test(address) && !/[\r\n]/.test(text))
      return { name: name.replace(/^"(.*)"$/, '$1'), address };
    const message = `${JSON.stringify(text.slice(0, 200))} is not a mail address, or a list of them.`;
    throw new JavaException('jakarta.mail.internet.AddressException', message);
  });
}

const oneLine = (text: string): string => text.replace(/[\r\n\0][\r\n\0\t ]*/g, ' ');

/** The mail for an exchange, as nodemailer takes it. */
export function composeMail(options: SendingOptions, exchange: Exchange): Outgoing {
  const { headers } = exchange;
  const mailboxes = (usesHeader: boolean, name: string, option?: string): Mailbox[] =>
    parseMailboxes((usesHeader ? headers.get(name) : undefined) ?? option, exchange);
  const byHeaders =
    options.useHeaderRecipients && ['To', 'Cc', 'Bcc'].some((name) => headers.get(name) != null);
  const recipients = (name: 'to' | 'cc' | 'bcc'): Mailbox[] =>
    mailboxes(byHeaders, name, byHeaders ? undefined : options[name]);
  const [to, cc, bcc] = [recipients('to'), recipients('cc'), recipients('bcc')];
  if (to.length + cc.length + bcc.length === 0) {
    const hint = headers.has('To')
      ? ' The To header counts only with useHeaderRecipients=true.'
      : '';
    const message = `The mail message does not have any recipients set.${hint}`;
    throw new JavaException('java.lang.IllegalArgumentException', message);
  }
  const subject =
    (options.useHeaderSubject ? textHeader(exchange, 'Subject') : undefined) ?? options.subject;
  const plain = textHeader(exchange, options.alternativeBodyHeader);
  return {
    to,
    cc,
    bcc,
    from: mailboxes(options.useHeaderFrom, 'From', options.from)[0],
    sender: mailboxes(options.useHeaderFrom, 'Sender')[0],
    replyTo: mailboxes(options.useHeaderReplyTo, 'Reply-To', options.replyTo),
    subject: subject && oneLine(subject),
    headers: copiedHeaders(options, exchange),
    alternatives: [
      ...(plain === undefined
        ? []
        : [{ contentType: 'text/plain; charset=utf-8', content: plain }]),
      bodyPart(options, exchange),
    ],
    attachments: [...attachmentsOf(exchange)].map(([key, file]) => filePart(options, key, file)),
  };
}

function copiedHeaders(options: SendingOptions, exchange: Exchange): object[] {
  const alternative = options.alternativeBodyHeader.toLowerCase();
  const copied: object[] = [];
  forEachOutgoing(exchange, (name, value, key) => {
    if (NOT_COPIED.test(key) || key === alternative || !HEADER_NAME.test(name)) return;
    for (const one of Array.isArray(value) ? value : [value])
      copied.push({ key: name, value: oneLine(toText(one, exchange) ?? '') });
  });
  return copied;
}

function bodyPart(options: SendingOptions, exchange: Exchange): object {
  const written = oneLine(
    textHeader(exchange, 'contentType') ??
      textHeader(exchange, 'Content-Type') ??
      options.contentType,
  ).trim();
  // The type of the request that brought the message in says nothing about one part.
  const fits = MEDIA_TYPE.test(written) && !/^multipart\//i.test(written);
  const full = fits ? written : 'text/plain';
  if (isBinary(exchange.body) && !/^text\//i.test(full))
    return { contentType: full, content: toBytes(exchange.body) };
  const [parameter = '', named = 'utf-8'] = /;\s*charset="?([^\s;"]+)"?/i.exec(full) ?? [];
  const charset = options.ignoreUnsupportedCharset && !isKnownCharset(named) ? 'utf-8' : named;
  const text = toText(exchange.body, exchange) ?? '';
  return {
    contentType: `${full.replace(parameter, '')}; charset=${charset}`,
    content: /^utf-?8$/i.test(charset) ? text : encode(text, charset),
  };
}

function filePart(options: SendingOptions, key: string, file: Attachment): object {
  const cid = /^cid:([!-;=?-~]+)$/i.exec(key)?.[1];
  return {
    filename: oneLine(cid ?? file.name),
    cid,
    content: readableOf(file.content),
    contentType: MEDIA_TYPE.test(file.contentType) ? file.contentType : undefined,
    contentDisposition: options.useInlineAttachments ? 'inline' : 'attachment',
    // Any other encoding would change the file's line ends.
    contentTransferEncoding: /^message\//i.test(file.contentType) ? undefined : 'base64',
  };
}
