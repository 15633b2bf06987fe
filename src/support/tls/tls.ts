import { createHash } from 'node:crypto';
import type { ConnectionOptions, SecureContextOptions, TlsOptions } from 'node:tls';
import { createSecureContext } from 'node:tls';
import type { Context } from '../../core/context.js';
import { nodeOf } from '../../core/nodes.js';
import { AlreadyReported, LoadError } from '../../core/problems.js';
import { looseName } from '../../core/suggest.js';
import { SSL_CONTEXT, type SslContextOptions } from './options.js';
import { selfSigned } from './self-signed.js';
import { loadForge, readIdentity, readTrusted, type Store } from './stores.js';

/** Camel's SSLContextParameters, as options for Node's `tls.connect` and `tls.createServer`. */
export class Tls {
  /** Equal for equal keys and options, so it can be part of a pool's key. */
  readonly identity: string;

  constructor(
    readonly client: ConnectionOptions,
    private readonly serverSide: TlsOptions,
  ) {
    this.identity = createHash('sha256').update(JSON.stringify(this)).digest('hex');
  }

  get server(): TlsOptions {
    if (this.serverSide.key ?? this.serverSide.pfx) return this.serverSide;
    throw new LoadError('missing-option', 'A TLS server needs a keyStore.');
  }
}

export interface TlsChoice {
  readonly sslContextParameters?: string | undefined;
  readonly useGlobalSslContextParameters?: boolean | undefined;
}

/** What top-level `sslContextParameters` elements declare, by id, in their order. */
export const declaredTls = (context: Context): Map<string, Tls> =>
  context.local('tls elements', () => new Map<string, Tls>());

/** The TLS that an endpoint's options choose; undefined for the defaults. */
export async function tlsOf(context: Context, choice: TlsChoice): Promise<Tls | undefined> {
  const reference = choice.sslContextParameters;
  if (reference === undefined)
    return choice.useGlobalSslContextParameters ? globalTls(context) : undefined;
  const where = { option: 'sslContextParameters' };
  const declared = declaredTls(context).get(reference.replace(/^#(bean:)?/, ''));
  if (declared) return declared;
  const bean = await context.bean(reference, where);
  if (!bean.isUserCode && bean.value instanceof Tls) return bean.value;
  throw new LoadError('invalid-value', `${reference} is not an SSLContextParameters.`, where);
}

/** From `camel.ssl.*` if that is enabled, or else the first `sslContextParameters` element. */
function globalTls(context: Context): Promise<Tls | undefined> {
  const written = new Map(
    [...context.propertiesUnder('camel.ssl.')].map(([key, value]) => {
      const names = [...Object.keys(SSL_CONTEXT.shape), 'enabled'];
      return [names.find((name) => looseName(name) === looseName(key)) ?? key, value];
    }),
  );
  if (written.get('enabled')?.toLowerCase() !== 'true')
    return Promise.resolve([...declaredTls(context).values()][0]);
  written.delete('enabled');
  return context.local('global tls', async () => {
    const node = nodeOf(Object.fromEntries(written), context.at, true);
    const options = await context.read(SSL_CONTEXT, node, 'camel.ssl');
    if (!options) throw new AlreadyReported();
    return createTls(options, context);
  });
}

/** Reads the stores that the options name. A save of one reloads the routes. */
export async function createTls(options: SslContextOptions, context: Context): Promise<Tls> {
  const keys = await storeOf(
    context,
    options.keyManagers,
    options.keyStore,
    options.keystorePassword,
  );
  const trusted = await storeOf(
    context,
    options.trustManagers,
    options.trustStore,
    options.trustStorePassword,
  );
  const common: SecureContextOptions = {
    ...(keys && (await readIdentity(context, { ...keys, alias: options.certAlias }))),
    ...(!keys && options.selfSigned && (await ownCertificate(context))),
    ...(trusted && { ca: await readTrusted(context, trusted) }),
    ...(options.cipherSuites && { ciphers: options.cipherSuites.map(openSslName).join(':') }),
    ...(options.namedGroups && { ecdhCurve: options.namedGroups.map(curveName).join(':') }),
    ...(options.signatureSchemes && { sigalgs: options.signatureSchemes.join(':') }),
    ...(options.sessionTimeout && { sessionTimeout: options.sessionTimeout }),
  };
  createSecureContext(common);
  const nested = await followed(context, options.serverParameters);
  const asks = options.clientAuthentication ?? nested?.clientAuthentication ?? 'NONE';
  return new Tls(
    {
      ...common,
      ...(options.trustAllCertificates && { rejectUnauthorized: false }),
      ...(options.secureSocketProtocol === 'TLSv1.2' && { maxVersion: 'TLSv1.2' }),
    },
    { ...common, requestCert: asks !== 'NONE', rejectUnauthorized: asks === 'REQUIRE' },
  );
}

async function ownCertificate(context: Context): Promise<SecureContextOptions> {
  const forge = await loadForge(context);
  const create = (): { made: SecureContextOptions; start: undefined } => ({
    made: selfSigned(forge),
    start: undefined,
  });
  return context.shared('self-signed certificate', create).made;
}

async function storeOf(
  context: Context,
  nested: SslContextOptions['keyManagers'],
  resource: string | undefined,
  password: string | undefined,
): Promise<Store | undefined> {
  if (resource !== undefined) return { resource, password };
  const managers = await followed(context, nested);
  if (!managers) return undefined;
  const store = await followed(context, managers.keyStore);
  if (store?.resource === undefined)
    throw new LoadError('missing-option', 'A key or trust manager needs a keyStore resource.');
  return { resource: store.resource, password: store.password, keyPassword: managers.keyPassword };
}

async function followed<T extends { ref?: string | undefined }>(
  context: Context,
  options: T | undefined,
): Promise<T | undefined> {
  return options?.ref === undefined ? options : ((await context.bean(options.ref)).value as T);
}

/** Java names the suites of TLS 1.2 as IANA does: TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256. */
function openSslName(suite: string): string {
  if (!suite.includes('_WITH_')) return suite;
  return suite
    .replace(/^TLS_(RSA_)?|WITH_|CBC_|(?<=POLY1305)_SHA256/g, '')
    .replace('AES_', 'AES')
    .replaceAll('_', '-');
}

function curveName(group: string): string {
  return group === 'secp256r1' ? 'prime256v1' : group.replace(/^x(?=\d)/, 'X');
}
