import { createPrivateKey, type X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import type Forge from 'node-forge';
import { decodeSavedText } from '../../core/charsets.js';
import type { Context, Resource } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { isJavaKeyStore, readJavaKeyStore, type StoreEntry } from './java-key-store.js';

/** Where keys or certificates lie. The format is told from the content: PEM, DER, PKCS#12 or JKS. */
export interface Store {
  /** One file, or for PEM several with commas between them. */
  readonly resource: string;
  readonly password?: string | undefined;
  readonly keyPassword?: string | undefined;
  readonly alias?: string | undefined;
}

const CERTIFICATES = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
// Importing the class would load node:crypto at every start.
const certificateOf = (bytes: Buffer): X509Certificate =>
  new (process.getBuiltinModule('node:crypto').X509Certificate)(bytes);
const toPem = (der: Buffer): string => certificateOf(der).toString();

/** The key and chain that identify this side. */
export function readIdentity(context: Context, store: Store): Promise<SecureContextOptions> {
  return withFiles(context, store, async (bytes, pem) => {
    const passphrase = store.keyPassword ?? store.password;
    let identity: SecureContextOptions;
    if (pem !== undefined) {
      const cert = pem.match(CERTIFICATES)?.join('\n');
      if (!cert || !pem.includes('PRIVATE KEY-----'))
        throw new Error('it needs both a private key and its certificate');
      identity = { key: pem, cert, passphrase };
    } else if (store.alias === undefined && opensNatively(bytes, store.password))
      identity = { pfx: bytes, passphrase: store.password };
    else identity = identityAmong(await entriesOf(context, bytes, store), store.alias);
    createSecureContext(identity);
    return identity;
  });
}

/** The certificates to trust, as PEM. */
export function readTrusted(context: Context, store: Store): Promise<string[]> {
  return withFiles(context, store, async (bytes, pem) => {
    const found =
      pem === undefined
        ? (await entriesOf(context, bytes, store)).flatMap(({ certificates }) => certificates)
        : (pem.match(CERTIFICATES) ?? []).map((text) => Buffer.from(text));
    if (found.length === 0) throw new Error('it holds no certificate');
    return found.map(toPem);
  });
}

async function withFiles<T>(
  context: Context,
  { resource }: Store,
  read: (bytes: Buffer, pem: string | undefined) => Promise<T>,
): Promise<T> {
  const files = resource.split(',').map((name) => context.resource(name.trim()));
  // A key store is no text, so this reading must not refuse anything.
  const texts = files.map(({ bytes }) => decodeSavedText(bytes));
  const isPem = texts.every((text) => text.includes('-----BEGIN '));
  try {
    if (!isPem && files.length > 1) throw new Error('only PEM files can be combined');
    const pem = isPem ? texts.join('\n') : undefined;
    return await read((files[0] as Resource).bytes, pem);
  } catch (error) {
    if (error instanceof LoadError) throw error;
    const { message } = error as Error;
    const cause = /mac verify|MAC could not|bad decrypt/.test(message)
      ? 'the password is wrong'
      : message;
    throw new LoadError('invalid-resource', `Cannot use ${resource} for TLS: ${cause}.`);
  }
}

// OpenSSL 3 refuses the ciphers of older PKCS#12 files.
function opensNatively(pfx: Buffer, passphrase: string | undefined): boolean {
  try {
    createSecureContext({ pfx, passphrase });
    return true;
  } catch (error) {
    if ((error as Error).message.includes('mac verify')) throw error;
    return false;
  }
}

function identityAmong(entries: StoreEntry[], alias: string | undefined): SecureContextOptions {
  const entry = entries.find(
    (one) => one.key && (alias === undefined || one.alias?.toLowerCase() === alias.toLowerCase()),
  );
  if (!entry?.key) throw new Error(`it holds no private key${alias ? ` named "${alias}"` : ''}`);
  const key = createPrivateKey({ key: entry.key(), format: 'der', type: 'pkcs8' });
  const all = entry.certificates.map((der) => certificateOf(der));
  const chain = all.filter((one) => one.checkPrivateKey(key)).slice(0, 1);
  for (const link of chain)
    chain.push(...all.filter((one) => !chain.includes(one) && link.checkIssued(one)));
  if (chain.length === 0) throw new Error('it holds no certificate for its key');
  return { key: key.export({ format: 'pem', type: 'pkcs8' }), cert: chain.join('') };
}

async function entriesOf(context: Context, bytes: Buffer, store: Store): Promise<StoreEntry[]> {
  if (isJavaKeyStore(bytes)) return readJavaKeyStore(bytes, store.password, store.keyPassword);
  try {
    return [{ alias: undefined, certificates: [certificateOf(bytes).raw] }];
  } catch {
    return readPkcs12(await loadForge(context), bytes, store.password);
  }
}

export async function loadForge(context: Context): Promise<typeof Forge> {
  return (await context.package<{ default: typeof Forge }>('node-forge')).default;
}

function readPkcs12(forge: typeof Forge, bytes: Buffer, password = ''): StoreEntry[] {
  const { asn1, pkcs12, pki } = forge;
  if (bytes[0] !== 0x30) throw new Error('it is not PEM, PKCS#12 or JKS');
  const store = pkcs12.pkcs12FromAsn1(asn1.fromDer(bytes.toString('binary')), password);
  const bags = store.safeContents.flatMap(({ safeBags }) => safeBags);
  const der = (value: Forge.asn1.Asn1): Buffer =>
    Buffer.from(asn1.toDer(value).getBytes(), 'binary');
  // Forge parses only RSA, and leaves the rest as ASN.1.
  const certificates = bags
    .filter(({ type }) => type === pki.oids.certBag)
    .map((bag) => der(bag.cert ? pki.certificateToAsn1(bag.cert) : bag.asn1));
  const keys = bags
    .filter(({ type }) => type !== pki.oids.certBag)
    .map((bag) => ({
      alias: (bag.attributes as { friendlyName?: string[] }).friendlyName?.[0],
      key: () => der(bag.key ? pki.wrapRsaPrivateKey(pki.privateKeyToAsn1(bag.key)) : bag.asn1),
      certificates,
    }));
  return keys.length > 0 ? keys : [{ alias: undefined, certificates }];
}
