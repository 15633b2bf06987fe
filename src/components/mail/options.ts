import * as z from 'zod';
import { duration, flag, secret, text } from '../../core/options.js';
import { SCHEDULED_POLL_TUNING, scheduledPollOptions } from '../../support/polling/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';
import { SEARCH_TERM } from './search.js';

const serverOptions = {
  host: z.string().describe('The server: host, host:port or user@host:port.'),
  port: z.int().optional().describe("The port, if not the protocol's usual one."),
  username: text('The account to log in to.'),
  password: secret().optional().describe('Its password, or its access token with XOAUTH2.'),
  connectionTimeout: duration().min(1).default(30_000).describe('The wait for a connection.'),
  ...TLS_CHOICE,
  mail: z
    .record(z.string(), z.string())
    .optional()
    .describe('JavaMail properties, each written whole: mail.smtp.starttls.enable=true.'),
  additionalJavaMailProperties: z
    .record(z.string(), z.string())
    .optional()
    .describe('The same as a map.')
    .meta({ aliases: ['javaMailProperties'] }),
};

const sendingOptions = {
  from: z.string().default('camel@localhost').describe('The sender.'),
  to: text('The recipients, with commas or semicolons between them.'),
  cc: text('Those who get a copy.'),
  bcc: text('Those who get a hidden copy.'),
  replyTo: text('Where replies should go.'),
  subject: text('The subject.'),
  useHeaderRecipients: flag(false, 'Lets the To, Cc and Bcc headers replace all three options.'),
  useHeaderFrom: flag(false, 'Lets the From and Sender headers name the sender.'),
  useHeaderSubject: flag(false, 'Lets the Subject header replace the option.'),
  useHeaderReplyTo: flag(false, 'Lets the Reply-To header replace the option.'),
  contentType: z
    .string()
    .default('text/plain')
    .describe("The body's type, unless a contentType or Content-Type header gives one."),
  alternativeBodyHeader: z
    .string()
    .default('CamelMailAlternativeBody')
    .describe('The header that holds a plain-text form of the body.'),
  useInlineAttachments: flag(false, 'Marks attachments to be shown within the mail.'),
  ignoreUnsupportedCharset: flag(false, 'Sends UTF-8 if the named character set is unknown.'),
};

const readingOptions = {
  ...scheduledPollOptions,
  delay: duration().min(0).default(60_000).describe('The wait between polls.'),
  folderName: z.string().default('INBOX').describe('The IMAP folder to read.'),
  unseen: flag(true, 'Takes only mail that has not been read.'),
  delete: flag(false, 'Deletes a mail once its route completes, instead of marking it as read.'),
  copyTo: text('An IMAP folder to copy each mail to once its route completes.'),
  moveTo: text('An IMAP folder to move each mail to once its route completes.'),
  maxMessagesPerPoll: z.int().default(0).describe('The most mails in one poll; 0 has no limit.'),
  fetchSize: z.int().default(-1).describe('The same, where -1 has no limit and 0 takes none.'),
  disconnect: flag(false, 'Logs out after each poll, as POP3 always does.'),
  peek: flag(true, 'Downloading a mail never marks it as read.'),
  mapMailMessage: flag(true, 'If false, the body is the whole mail as bytes, with no headers.'),
  mimeDecodeHeaders: flag(false, 'Unfolds headers, and decodes words such as =?UTF-8?Q?...?=.'),
  decodeFilename: flag(true, 'The names of attachments are always decoded.'),
  generateMissingAttachmentNames: z
    .enum(['never', 'uuid'])
    .default('never')
    .describe('With uuid, attachments that have no name are kept too.'),
  handleDuplicateAttachmentNames: z
    .enum(['never', 'uuidPrefix', 'uuidSuffix'])
    .default('never')
    .describe('How to rename an attachment whose name is taken; never leaves it out.'),
  failOnDuplicateFileAttachment: flag(false, 'Fails a mail instead of leaving such a file out.'),
  skipFailedMessage: flag(false, 'Passes over a mail that cannot be read, with no warning.'),
  handleFailedMessage: flag(false, "With bridgeErrorHandler, hands that failure to the route's."),
  idempotentRepository: text('A repository through which several readers share a mailbox.'),
  idempotentRepositoryRemoveOnCommit: flag(true, 'Forgets a mail there once it is done.'),
  searchTerm: text('A SimpleSearchTerm bean that chooses the mails.'),
  'searchTerm.unseen': SEARCH_TERM.shape.unseen,
  'searchTerm.subjectOrBody': SEARCH_TERM.shape.subjectOrBody,
  'searchTerm.subject': SEARCH_TERM.shape.subject,
  'searchTerm.body': SEARCH_TERM.shape.body,
  'searchTerm.from': SEARCH_TERM.shape.from,
  'searchTerm.to': SEARCH_TERM.shape.to,
  'searchTerm.fromSentDate': SEARCH_TERM.shape.fromSentDate,
  'searchTerm.toSentDate': SEARCH_TERM.shape.toSentDate,
  'searchTerm.fromReceivedDate': SEARCH_TERM.shape.fromReceivedDate,
  'searchTerm.toReceivedDate': SEARCH_TERM.shape.toReceivedDate,
};

const TUNING = ['lazyStartProducer', 'debugMode', 'closeFolder'];

export const SENDING = z.object({ ...serverOptions, ...sendingOptions }).meta({ tuning: TUNING });

export const READING = z
  .object({ ...serverOptions, ...readingOptions })
  .meta({ tuning: [...TUNING, ...SCHEDULED_POLL_TUNING] });

export type ServerOptions = z.output<z.ZodObject<typeof serverOptions>>;
export type SendingOptions = z.output<typeof SENDING>;
export type ReadingOptions = z.output<typeof READING>;
