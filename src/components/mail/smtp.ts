import type { EndpointContext } from '../../core/context.js';
import { toException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';
import type { SendingOptions } from './options.js';
import { composeMail, type Outgoing, parseMailboxes } from './outgoing.js';
import { mailFailure, type MailServer, serverOf } from './server.js';

type Nodemailer = typeof import('nodemailer');

export async function smtpProducer(
  options: SendingOptions,
  endpoint: EndpointContext,
): Promise<Processor> {
  const server = await serverOf(options, endpoint);
  checkAddresses(options);
  const { createTransport } = await endpoint.package<Nodemailer>('nodemailer');
  const { address, login, security } = server;
  const transport = createTransport({
    host: address.host,
    port: address.port,
    secure: security === 'tls',
    ignoreTLS: security === 'none',
    requireTLS: security === 'starttls',
    tls: server.tls,
    name: server.localName,
    auth:
      login &&
      (server.usesToken
        ? { type: 'OAuth2', user: login.user, accessToken: login.password }
        : { user: login.user, pass: login.password }),
    connectionTimeout: server.connectTimeout,
    greetingTimeout: server.connectTimeout,
    socketTimeout: server.timeout,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return async (exchange) => {
    const mail = composeMail(options, exchange);
    const { messageId, rejected } = await transport
      .sendMail({ ...mail, envelope: envelopeOf(mail, server) })
      .catch((error: unknown) => Promise.reject(sendFailure(error, server)));
    exchange.headers.set('CamelMailMessageId', messageId);
    if (!rejected?.length) return;
    const message = `${server.subject} refused ${rejected.join(', ')}. The other recipients got the mail.`;
    throw mailFailure(message, 'SendFailedException');
  };
}

function checkAddresses(options: SendingOptions): void {
  for (const option of ['from', 'to', 'cc', 'bcc', 'replyTo'] as const) {
    try {
      parseMailboxes(options[option]);
    } catch (error) {
      throw new LoadError('invalid-value', toException(error).message, { option });
    }
  }
}

/** Stated outright, so that no header of the mail can add to it. */
function envelopeOf(mail: Outgoing, server: MailServer): { from: string; to: string[] } {
  return {
    from: server.envelopeFrom ?? mail.from?.address ?? '',
    to: [...mail.to, ...mail.cc, ...mail.bcc].map(({ address }) => address),
  };
}

function sendFailure(thrown: unknown, { subject }: MailServer): Error {
  const error: NodeJS.ErrnoException = toException(thrown);
  const message = `Cannot send through ${subject}: ${error.message}`;
  if (error.code === 'EAUTH') return mailFailure(message, 'AuthenticationFailedException');
  if (error.code === 'EENVELOPE' || error.code === 'EMESSAGE')
    return mailFailure(message, 'SendFailedException');
  // nodemailer overwrites the system's code, by which routes catch a ConnectException.
  error.code = /\bE(CONN[A-Z]+|NOTFOUND|HOSTUNREACH)\b/.exec(error.message)?.[0] ?? error.code;
  return mailFailure(message, 'MessagingException', error);
}
