import type { ConnectionOptions as TlsOptions } from 'node:tls';
import type { ConnectionOptions, SASLOptions } from '@platformatic/kafka';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { clientTls, storeAt } from '../../support/messaging/tls.js';
import { tlsVersions } from '../../support/tls/versions.js';
import type { KafkaOptions } from './options.js';

const MECHANISM_OF_TYPE: Readonly<Record<string, string>> = {
  PLAIN: 'PLAIN',
  SCRAM_SHA_256: 'SCRAM-SHA-256',
  SCRAM_SHA_512: 'SCRAM-SHA-512',
  OAUTH: 'OAUTHBEARER',
  AWS_MSK_IAM: 'AWS_MSK_IAM',
  KERBEROS: 'GSSAPI',
};

export async function securityOf(
  options: KafkaOptions,
  endpoint: EndpointContext,
): Promise<ConnectionOptions> {
  const implied = MECHANISM_OF_TYPE[options.saslAuthType ?? ''];
  const wantsTls = options.saslAuthType === 'SSL' || options.sslContextParameters !== undefined;
  const protocol =
    options.securityProtocol ?? (implied ? 'SASL_SSL' : wantsTls ? 'SSL' : 'PLAINTEXT');
  const mechanism = implied ?? options.saslMechanism ?? 'GSSAPI';
  return {
    ...(protocol.startsWith('SASL') && { sasl: saslOf(mechanism, options, endpoint) }),
    ...(protocol.endsWith('SSL') && { tls: await tlsFor(options, endpoint), tlsServerName: true }),
  };
}

async function tlsFor(options: KafkaOptions, endpoint: EndpointContext): Promise<TlsOptions> {
  const { sslKeystoreLocation, sslKeystorePassword, sslKeyPassword } = options;
  const versions = options.sslEnabledProtocols ?? ['TLSv1.2', 'TLSv1.3'];
  const tls = await clientTls(endpoint, {
    ...options,
    keyStore: storeAt(sslKeystoreLocation, sslKeystorePassword, sslKeyPassword),
    trustStore: storeAt(options.sslTruststoreLocation, options.sslTruststorePassword),
    verifyHost: !['', 'none', 'false'].includes(options.sslEndpointAlgorithm),
  });
  return { ...tls, ...tlsVersions(options.sslProtocol === 'TLSv1.2' ? ['TLSv1.2'] : versions) };
}

/** The `name="value"` pairs of a JAAS line. */
export function readJaas(line: string): Map<string, string> {
  const pairs = line.matchAll(
    /(?<![\w.])([\w.]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([^\s;]+))/gs,
  );
  return new Map(
    [...pairs].map(([, name = '', double, single, bare = '']) => [
      name,
      (double ?? single)?.replace(/\\(.)/gs, '$1') ?? bare,
    ]),
  );
}

function saslOf(mechanism: string, options: KafkaOptions, { log }: EndpointContext): SASLOptions {
  const jaas = readJaas(options.saslJaasConfig ?? '');
  const password = jaas.get('password') ?? options.saslPassword;
  const clientSecret = jaas.get('clientSecret') ?? options.oauthClientSecret;
  for (const secret of [password, clientSecret]) if (secret) log.addSecret(secret);

  if (mechanism === 'OAUTHBEARER') {
    const url = options.oauthTokenEndpointUri;
    const id = jaas.get('clientId') ?? options.oauthClientId;
    if (url === undefined || id === undefined || clientSecret === undefined)
      throw new LoadError(
        'missing-option',
        'OAUTHBEARER needs oauthTokenEndpointUri, oauthClientId and oauthClientSecret.',
      );
    const scope = jaas.get('scope') ?? options.oauthScope;
    const credentials = `${encodeURIComponent(id)}:${encodeURIComponent(clientSecret)}`;
    return { mechanism, username: id, token: () => fetchToken(url, credentials, scope) };
  }
  if (mechanism !== 'PLAIN' && mechanism !== 'SCRAM-SHA-256' && mechanism !== 'SCRAM-SHA-512')
    throw new LoadError(
      'unsupported',
      `The SASL mechanism ${mechanism} is not supported. Set saslMechanism to PLAIN, SCRAM-SHA-256, SCRAM-SHA-512 or OAUTHBEARER.`,
      { option: 'saslMechanism' },
    );
  const username = jaas.get('username') ?? options.saslUsername;
  if (username === undefined || password === undefined)
    throw new LoadError(
      'missing-option',
      `${mechanism} needs saslUsername and saslPassword, or a saslJaasConfig with username and password.`,
    );
  return { mechanism, username, password };
}

async function fetchToken(url: string, credentials: string, scope?: string): Promise<string> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` },
    body: new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }),
    signal: AbortSignal.timeout(10_000),
  });
  if (!response.ok) throw new Error(`the token endpoint answered ${response.status}`);
  return ((await response.json()) as { access_token: string }).access_token;
}
