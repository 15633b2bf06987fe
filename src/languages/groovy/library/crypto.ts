import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { asLong } from '../runtime/number-types.js';
import type { Methods, ScriptClass } from '../runtime/signatures.js';
import { failure, GroovyObject, Instance, javaArray } from '../runtime/values.js';
import { decodeHex } from './bytes.js';

/** Node's name for a hash function. */
function algorithmOf(name: string, title = `${name} MessageDigest`): string {
  if (/^(MD5|SHA-?(1|224|256|384|512))$/i.test(name)) return name.replace('-', '');
  throw failure('java.security.NoSuchAlgorithmException', `${title} not available`);
}

const hexDigest = (data: string | Buffer, name: string): string =>
  createHash(algorithmOf(name)).update(data).digest('hex');

export const digestMethods: Methods<string | Buffer> = {
  'md5()': (data) => hexDigest(data, 'MD5'),
  'sha256()': (data) => hexDigest(data, 'SHA-256'),
  'digest(text)': hexDigest,
};

/** A MessageDigest or a Mac. */
class Digest extends GroovyObject {
  readonly parts: Buffer[] = [];
  key: Buffer | undefined = undefined;

  constructor(
    readonly kind: 'digest' | 'mac',
    readonly javaClassName: string,
    readonly name: string,
    private readonly algorithm: string,
  ) {
    super();
  }

  finish(last: Buffer = Buffer.alloc(0)): Buffer {
    const { key, algorithm } = this;
    if (this.kind === 'mac' && !key) throw failure('IllegalStateException', 'MAC not initialized');
    const hash = key ? createHmac(algorithm, key) : createHash(algorithm);
    for (const part of [...this.parts.splice(0), last]) hash.update(part);
    return javaArray(hash.digest());
  }
}

const updatingMethods: Methods<Digest> = {
  'update(bytes)': ({ parts }, bytes: Buffer) => void parts.push(bytes),
  'reset()': ({ parts }) => void parts.splice(0),
  'getAlgorithm()': ({ name }) => name,
};

export const messageDigestMethods: Methods<Digest> = {
  ...updatingMethods,
  'digest(bytes?)': (digest, bytes?: Buffer) => digest.finish(bytes),
};

export const macMethods: Methods<Digest> = {
  ...updatingMethods,
  'init(secretKey)'(mac, { state }: Instance<Buffer>) {
    mac.key = state;
    mac.parts.splice(0);
  },
  'doFinal(bytes?)': (mac, bytes?: Buffer) => mac.finish(bytes),
};

export const checksumMethods: Methods<Instance<number>> = {
  'update(bytes)': (checksum, bytes: Buffer) =>
    void (checksum.state = crc32(bytes, checksum.state)),
  'getValue()': ({ state }) => asLong(state),
};

export const hexMethods: Methods<Instance<boolean>> = {
  'withUpperCase()': () => new Instance('hex', 'java.util.HexFormat', true),
  'formatHex(bytes)': ({ state: isUpper }, bytes: Buffer) =>
    isUpper ? bytes.toString('hex').toUpperCase() : bytes.toString('hex'),
  'parseHex(text)': (_, text: string) => decodeHex(text, 'IllegalArgumentException'),
};

const messageDigestStatics: Methods<null> = {
  'getInstance(text)': (_, name: string) =>
    new Digest('digest', 'java.security.MessageDigest', name, algorithmOf(name)),
  'isEqual(bytes bytes)': (_, a: Buffer, b: Buffer) =>
    a.length === b.length && timingSafeEqual(a, b),
};

const macStatics: Methods<null> = {
  'getInstance(text)': (_, name: string) =>
    new Digest(
      'mac',
      'javax.crypto.Mac',
      name,
      algorithmOf(/^Hmac(\w+)$/i.exec(name)?.[1] ?? '', `Algorithm ${name}`),
    ),
};

const keyStatics: Methods<null> = {
  'new(bytes text)'(_, key: Buffer) {
    if (key.length === 0) throw failure('IllegalArgumentException', 'Empty key');
    return new Instance('secretKey', 'javax.crypto.spec.SecretKeySpec', key);
  },
};

export const CRYPTO_CLASSES: [string, ScriptClass][] = [
  ['java.security.MessageDigest', { statics: messageDigestStatics }],
  ['javax.crypto.Mac', { statics: macStatics }],
  ['javax.crypto.spec.SecretKeySpec', { statics: keyStatics }],
  [
    'java.util.zip.CRC32',
    { statics: { 'new()': () => new Instance('checksum', 'java.util.zip.CRC32', 0) } },
  ],
  [
    'java.util.HexFormat',
    { statics: { 'of()': () => new Instance('hex', 'java.util.HexFormat', false) } },
  ],
];
