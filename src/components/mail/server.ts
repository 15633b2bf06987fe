import type { ConnectionOptions } from 'node:tls';
import type { EndpointContext } from '../../core/context.js';
import { JavaException, toException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import { percentDecode } from '../../core/uri.js';
import { tlsOf } from '../../support/tls/tls.js';
import { tlsVersions } from '../../support/tls/versions.js';
import { type Address, addressOf } from '../socket/address.js';
import type { ServerOptions } from './options.js';

/** How to reach a mail server and log in. */
export interface MailServer {
  readonly address: Address;
  /** Names it in messages, with no credentials. */
  readonly subject: string;
  readonly login: { readonly user: string; readonly password: string } | undefined;
  /** The password is an OAuth 2 access token. */
  readonly usesToken: boolean;
  readonly security: 'none' | 'tls' | 'starttls' | 'starttlsIfOffered';
  readonly tls: ConnectionOptions;
  readonly connectTimeout: number;
  readonly timeout: number;
  /** For SMTP: the address that bounces go to, and the name in EHLO. */
  readonly envelopeFrom: string | undefined;
  readonly localName: string | undefined;
}

const PORTS: Readonly<Record<string, number>> = {
  ...{ smtp: 25, smtps: 465, imap: 143 },
  ...{ imaps: 993, pop3: 110, pop3s: 995 },
};
const SILENCE_MS = 30_000;

const FLAGS = ['auth', 'starttls.enable', 'starttls.required', 'ssl.enable'];
const NUMBERS = ['port', 'timeout', 'connectiontimeout'];
const KNOWN = [
  ...[...FLAGS, ...NUMBERS, 'ssl.checkserveridentity'],
  ...['ssl.trust', 'ssl.protocols', 'auth.mechanisms', 'from', 'localhost'],
];
const JAVA_ONLY = /^(debug|socketFactory\.fallback|partialfetch|fetchsize|writetimeout|quitwait)$/;

export async function serverOf(
  options: ServerOptions,
  endpoint: EndpointContext,
): Promise<MailServer> {
  const { scheme } = endpoint;
  const properties = propertiesOf(options, endpoint);
  const is = (name: string, value = 'true'): boolean =>
    properties.get(name)?.toLowerCase() === value;
  const number = (name: string): number | undefined => Number(properties.get(name)) || undefined;

  const at = options.host.lastIndexOf('@');
  const [, writtenUser, writtenPassword] =
    /^([^:]+)(?::(.*))?$/.exec(options.host.slice(0, Math.max(at, 0))) ?? [];
  const address = addressOf(
    options.host.slice(at + 1),
    options.port,
    number('port') ?? PORTS[scheme],
  );
  const user = options.username ?? (writtenUser && percentDecode(writtenUser));
  const password = options.password ?? (writtenPassword && percentDecode(writtenPassword));
  if (writtenPassword && password && !endpoint.dynamic) endpoint.log.addSecret(password);

  const chosen = await tlsOf(endpoint, options);
  const tls: ConnectionOptions = { ...chosen?.client };
  const trusted = properties.get('ssl.trust')?.split(/\s+/) ?? [];
  if (trusted.includes('*') || trusted.includes(address.host)) tls.rejectUnauthorized = false;
  if (is('ssl.checkserveridentity', 'false')) tls.checkServerIdentity = () => undefined;
  const versions = properties.get('ssl.protocols');
  if (versions !== undefined) Object.assign(tls, tlsVersions(versions.split(/[\s,]+/)));

  function security(): MailServer['security'] {
    if (scheme.endsWith('s') || is('ssl.enable')) return 'tls';
    // Whoever names certificates does not mean to talk in the clear.
    if (is('starttls.required') || options.sslContextParameters !== undefined) return 'starttls';
    return is('starttls.enable') ? 'starttlsIfOffered' : 'none';
  }

  return {
    address,
    subject: `${scheme}://${address.text}`,
    login: user && password && !is('auth', 'false') ? { user, password } : undefined,
    usesToken: /xoauth2/i.test(properties.get('auth.mechanisms') ?? ''),
    security: security(),
    tls,
    connectTimeout: number('connectiontimeout') ?? options.connectionTimeout,
    timeout: number('timeout') ?? Math.max(options.connectionTimeout, SILENCE_MS),
    envelopeFrom: properties.get('from'),
    localName: properties.get('localhost'),
  };
}

/** The JavaMail properties of this protocol, without their prefix. */
function propertiesOf(options: ServerOptions, endpoint: EndpointContext): Map<string, string> {
  const prefix = new RegExp(`^(mail\\.)?(${endpoint.scheme.replace(/s$/, '')}s?\\.)?`);
  const found = new Map<string, string>();
  const written = { ...options.additionalJavaMailProperties, ...options.mail };
  for (const [key, value] of Object.entries(written)) {
    const name = key.replace(prefix, '');
    const full = `mail.${key.replace(/^mail\./, '')}`;
    if (JAVA_ONLY.test(name) || /^(smtp|imap|pop3)s?\./.test(name))
      endpoint.warn('no-effect', `${full} has no effect here.`);
    else if (!KNOWN.includes(name))
      throw new LoadError('unsupported', `camelts does not support the property ${full}.`);
    else if (FLAGS.includes(name) && !/^(true|false)$/i.test(value))
      throw new LoadError('invalid-value', `${full} is true or false, not "${value}".`);
    else if (NUMBERS.includes(name) && !/^\d+$/.test(value))
      throw new LoadError('invalid-value', `${full} is a number, not "${value}".`);
    else found.set(name, value);
  }
  return found;
}

type Kind = 'MessagingException' | 'AuthenticationFailedException' | 'SendFailedException';

export function mailFailure(
  message: string,
  kind: Kind = 'MessagingException',
  cause?: unknown,
): JavaException {
  const options = cause === undefined ? undefined : { cause: toException(cause) };
  return new JavaException(`jakarta.mail.${kind}`, message, options);
}
