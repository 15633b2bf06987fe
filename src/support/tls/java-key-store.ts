import { createHash } from 'node:crypto';

/** A private key with its chain, or trusted certificates alone. All in DER. */
export interface StoreEntry {
  readonly alias: string | undefined;
  /** PKCS#8. A function, since a trust store's keys need no password and no decrypting. */
  readonly key?: (() => Buffer) | undefined;
  readonly certificates: readonly Buffer[];
}

const MAGIC = 0xfeedfeed;
const PRIVATE_KEY = 1;
const DIGEST_SIZE = 20;

const sha1 = (...pieces: Buffer[]): Buffer =>
  createHash('sha1').update(Buffer.concat(pieces)).digest();
const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le').swap16();

export function isJavaKeyStore(bytes: Buffer): boolean {
  return bytes.length > 12 + DIGEST_SIZE && bytes.readUInt32BE(0) === MAGIC;
}

/** Reads the JKS format of Java's keytool. */
export function readJavaKeyStore(
  bytes: Buffer,
  password: string | undefined,
  keyPassword = password ?? '',
): StoreEntry[] {
  const content = bytes.subarray(0, -DIGEST_SIZE);
  const seal = sha1(utf16(password ?? ''), Buffer.from('Mighty Aphrodite'), content);
  if (password !== undefined && !seal.equals(bytes.subarray(-DIGEST_SIZE)))
    throw new Error('the password is wrong, or the file is damaged');
  let position = 4;
  const take = (length: number): Buffer => {
    if (position + length > content.length) throw new Error('the file is cut short');
    return content.subarray(position, (position += length));
  };
  const number = (): number => take(4).readUInt32BE();
  const text = (): string => take(take(2).readUInt16BE()).toString();
  const version = number();
  const certificate = (): Buffer => {
    if (version > 1) text();
    return take(number());
  };
  const entries: StoreEntry[] = [];
  for (let left = number(); left > 0; left--) {
    const [tag, alias] = [number(), text(), take(8)];
    const sealed = tag === PRIVATE_KEY ? take(number()) : undefined;
    const certificates: Buffer[] = [];
    for (let count = sealed ? number() : 1; count > 0; count--) certificates.push(certificate());
    entries.push({ alias, certificates, key: sealed && (() => unseal(sealed, keyPassword)) });
  }
  return entries;
}

// The key is the last field of an EncryptedPrivateKeyInfo: a salt, the masked bytes, and a digest.
function unseal(info: Buffer, password: string): Buffer {
  const contentOf = (at: number): number => {
    const length = info.readUInt8(at + 1);
    return at + 2 + (length > 0x7f ? length & 0x7f : 0);
  };
  const algorithm = contentOf(0);
  const data = info.subarray(contentOf(contentOf(algorithm) + info.readUInt8(algorithm + 1)));
  const secret = utf16(password);
  const key = Buffer.from(data.subarray(DIGEST_SIZE, -DIGEST_SIZE));
  let mask = data.subarray(0, DIGEST_SIZE);
  for (let at = 0; at < key.length; at++) {
    if (at % DIGEST_SIZE === 0) mask = sha1(secret, mask);
    key[at] = key.readUInt8(at) ^ mask.readUInt8(at % DIGEST_SIZE);
  }
  if (sha1(secret, key).equals(data.subarray(-DIGEST_SIZE))) return key;
  throw new Error("the key's password is wrong");
}
