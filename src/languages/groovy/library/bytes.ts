import { createHash, type Hash, randomInt, randomUUID } from 'node:crypto';
import { decode, encode } from '../../../core/charsets.js';
import { toDouble } from '../../../core/java/numbers.js';
import { print } from '../runtime/basics.js';
import type { Methods } from '../runtime/signatures.js';
import { failure, Instance, javaArray } from '../runtime/values.js';
import { decodeBase64, digestMethods } from './strings.js';

const urlSafe = (text: string): string => text.replaceAll('+', '-').replaceAll('/', '_');
const unpadded = (text: string): string => text.replaceAll('=', '');

export const byteMethods: Methods<Buffer> = {
  ...digestMethods,
  'size|getLength()': (bytes) => bytes.length,
  'getText(text?)': decode,
  'getBytes|readAllBytes()': (bytes) => javaArray(bytes.subarray()),
  'encodeBase64()': (bytes) => bytes.toString('base64'),
  'encodeBase64Url()': (bytes) => bytes.toString('base64url'),
  'encodeHex()': (bytes) => bytes.toString('hex'),
};

type Encoder = Instance<(text: string) => string>;
const encoder = (adapt: Encoder['state']): Encoder =>
  new Instance('encoder', 'java.util.Base64$Encoder', adapt);

export const base64Statics: Methods<null> = {
  'getEncoder()': () => encoder((text) => text),
  'getUrlEncoder()': () => encoder(urlSafe),
  'getDecoder|getUrlDecoder|getMimeDecoder()': () =>
    new Instance('decoder', 'java.util.Base64$Decoder', undefined),
};

export const encoderMethods: Methods<Encoder> = {
  'encodeToString(bytes)': ({ state }, bytes: Buffer) => state(bytes.toString('base64')),
  'encode(bytes)': ({ state }, bytes: Buffer) =>
    javaArray(Buffer.from(state(bytes.toString('base64')))),
  'withoutPadding()': ({ state }) => encoder((text) => unpadded(state(text))),
};

export const decoderMethods: Methods<unknown> = {
  'decode(bytes)': (_, bytes: Buffer) => decodeBase64(bytes.toString()),
  'decode(text)': (_, text: string) => decodeBase64(text),
};

export const urlEncoderStatics: Methods<null> = {
  'encode(text any?)': (_, text: string, charset: unknown = 'UTF-8') =>
    text
      .replace(/[^\w.* -]+/g, (run) =>
        encode(run, print(charset)).toString('hex').toUpperCase().replace(/../g, '%$&'),
      )
      .replaceAll(' ', '+'),
};

export const urlDecoderStatics: Methods<null> = {
  'decode(text any?)'(_, text: string, charset: unknown = 'UTF-8') {
    if (/%(?![\da-f]{2})/i.test(text))
      throw failure('IllegalArgumentException', 'URLDecoder: Illegal escape (%) pattern');
    return text
      .replaceAll('+', ' ')
      .replace(/(%..)+/g, (run) =>
        decode(Buffer.from(run.replaceAll('%', ''), 'hex'), print(charset)),
      );
  },
};

type Digest = Instance<{ algorithm: string; hash: Hash }>;

export const messageDigestStatics: Methods<null> = {
  'getInstance(text)'(_, name: string) {
    if (!/^(MD5|SHA-?(1|224|256|384|512))$/i.test(name))
      throw failure(
        'java.security.NoSuchAlgorithmException',
        `${name} MessageDigest not available`,
      );
    const algorithm = name.replace('-', '');
    return new Instance('digest', 'java.security.MessageDigest', {
      algorithm,
      hash: createHash(algorithm),
    });
  },
};

export const messageDigestMethods: Methods<Digest> = {
  'update(bytes)': ({ state }, bytes: Buffer) => void state.hash.update(bytes),
  'digest(bytes?)'({ state }, bytes: Buffer = Buffer.alloc(0)) {
    const { hash } = state;
    state.hash = createHash(state.algorithm);
    return javaArray(hash.update(bytes).digest());
  },
};

export const uuidStatics: Methods<null> = {
  'randomUUID()': () => new Instance('uuid', 'java.util.UUID', randomUUID()),
};

export const randomMethods: Methods<unknown> = {
  'nextInt()': () => randomInt(-(2 ** 31), 2 ** 31),
  'nextInt(int)': (_, bound: number) => randomInt(bound),
  'nextInt(int int)': (_, least: number, bound: number) => randomInt(least, bound),
  'nextDouble()': () => toDouble(Math.random()),
  'nextBoolean()': () => randomInt(2) === 1,
};
