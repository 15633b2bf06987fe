import { createHash, randomInt, randomUUID } from 'node:crypto';
import { decode, encode, isKnownCharset } from '../../../core/charsets.js';
import { toDouble } from '../../../core/java/numbers.js';
import { print } from '../runtime/basics.js';
import { JavaByte } from '../runtime/number-types.js';
import { differs } from '../runtime/run.js';
import type { Methods } from '../runtime/signatures.js';
import { failure, Instance, javaArray, Writable } from '../runtime/values.js';
import { newReader } from './io.js';

const urlSafe = (text: string): string => text.replaceAll('+', '-').replaceAll('/', '_');
const unpadded = (text: string): string => text.replaceAll('=', '');

export const byteMethods: Methods<Buffer> = {
  'size|getLength()': (bytes) => bytes.length,
  'sum()': (bytes) => new JavaByte(BigInt.asIntN(8, BigInt(bytes.reduce((a, b) => a + b, 0)))),
  'getText(text?)': decode,
  'newReader(text?)': (bytes, charset?: string) => newReader(decode(bytes, charset)),
  'getBytes|readAllBytes()': (bytes) => javaArray(bytes.subarray()),
  'encodeBase64(boolean?)': (bytes, inLines?: boolean) =>
    new Writable(
      bytes
        .toString('base64')
        .replace(
          inLines ? /.{1,76}/g : /^$/,
          (line) => line && line.replace(/^[^=]{4}.*/, '$&\r\n'),
        ),
    ),
  'encodeBase64Url()': (bytes) => new Writable(bytes.toString('base64url')),
  'encodeHex()': (bytes) => new Writable(bytes.toString('hex')),
};

type Encoder = Instance<(text: string) => string>;
const encoder = (adapt: Encoder['state']): Encoder =>
  new Instance('encoder', 'java.util.Base64$Encoder', adapt);

type Decoder = Instance<(text: string) => Buffer>;
const decoder = (decode: Decoder['state']): Decoder =>
  new Instance('decoder', 'java.util.Base64$Decoder', decode);

const [STANDARD, URL_SAFE] = [/[^A-Za-z\d+/]/, /[^\w-]/];
const STRAY = /[^\w\s+/=-]/;

/** Line breaks, the other alphabet and a cut end are read all the same, with a warning. */
function decodeBase64(text: string, isInJava: boolean): Buffer {
  const stray = STRAY.exec(text)?.[0];
  if (stray)
    throw failure(
      'IllegalArgumentException',
      `Illegal base64 character ${stray.charCodeAt(0).toString(16)}`,
    );
  if (!isInJava)
    differs(
      'In Groovy, this decoder fails for white space, the other base64 alphabet or a cut end.',
    );
  return javaArray(Buffer.from(text, 'base64'));
}

function decodeStrictly(text: string, illegal: RegExp): Buffer {
  const digits = text.replace(/==?$/, '');
  const isWhole = digits === text ? text.length % 4 !== 1 : text.length % 4 === 0;
  return decodeBase64(text, isWhole && !illegal.test(digits));
}

/** Groovy's own decoder skips white space, and minds no padding. */
function decodeLeniently(text: string, illegal: RegExp): Buffer {
  if (STRAY.test(text)) throw failure('RuntimeException', 'bad character in base64 value');
  return decodeBase64(text, !illegal.test(text.replace(/[\s=]+/g, '')));
}

export function decodeHex(text: string, className = 'NumberFormatException'): Buffer {
  if (text.length % 2 === 1 || /[^\da-f]/i.test(text))
    throw failure(className, 'Not a hexadecimal text');
  return javaArray(Buffer.from(text, 'hex'));
}

export const decodingMethods: Methods<string> = {
  'decodeBase64()': (text) => decodeLeniently(text, STANDARD),
  'decodeBase64Url()': (text) => decodeLeniently(text, URL_SAFE),
  'decodeHex()': decodeHex,
};

const canonicalName = (charset: string): string =>
  charset
    .toUpperCase()
    .replace(/^UTF(?=\d)/, 'UTF-')
    .replace(/^(LATIN1|ISO8859[-_]1)$/, 'ISO-8859-1')
    .replace(/^ASCII$/, 'US-ASCII')
    .replace(/^(WINDOWS-|CP)(?=125)/, 'windows-');

export const charsetStatics: Methods<null> = {
  'forName(text)'(_, name: string) {
    if (!isKnownCharset(name)) throw failure('java.nio.charset.UnsupportedCharsetException', name);
    return new Instance('charset', 'java.nio.charset.Charset', canonicalName(name));
  },
};

export const charsetMethods: Methods<Instance<string>> = { 'name()': ({ state }) => state };

export const base64Statics: Methods<null> = {
  'getEncoder()': () => encoder((text) => text),
  'getUrlEncoder()': () => encoder(urlSafe),
  'getMimeEncoder()': () => encoder((text) => text.replace(/.{76}(?!$)/g, '$&\r\n')),
  'getDecoder()': () => decoder((text) => decodeStrictly(text, STANDARD)),
  'getUrlDecoder()': () => decoder((text) => decodeStrictly(text, URL_SAFE)),
  'getMimeDecoder()': () =>
    decoder((text) => decodeStrictly(text.replace(/[^A-Za-z\d+/=]+/g, ''), STANDARD)),
};

export const encoderMethods: Methods<Encoder> = {
  'encodeToString(bytes)': ({ state }, bytes: Buffer) => state(bytes.toString('base64')),
  'encode(bytes)': ({ state }, bytes: Buffer) =>
    javaArray(Buffer.from(state(bytes.toString('base64')))),
  'withoutPadding()': ({ state }) => encoder((text) => unpadded(state(text))),
};

export const decoderMethods: Methods<Decoder> = {
  'decode(bytes)': ({ state }, bytes: Buffer) => state(bytes.toString()),
  'decode(text)': ({ state }, text: string) => state(text),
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

const uuid = (text: string): unknown => new Instance('uuid', 'java.util.UUID', text);
const UUID_WIDTHS = [8, 4, 4, 4, 12];

export const uuidStatics: Methods<null> = {
  'randomUUID()': () => uuid(randomUUID()),
  'fromString(text)'(_, text: string) {
    if (text.length > 36 || !/^[\da-f]+(-[\da-f]+){4}$/i.test(text))
      throw failure('IllegalArgumentException', `Invalid UUID string: ${text}`);
    const parts = text.toLowerCase().split('-');
    return uuid(
      UUID_WIDTHS.map((width, at) => parts[at]?.padStart(width, '0').slice(-width)).join('-'),
    );
  },
  'nameUUIDFromBytes(bytes)'(_, name: Buffer) {
    const hash = createHash('md5').update(name).digest();
    hash.writeUInt8((hash.readUInt8(6) & 0x0f) | 0x30, 6);
    hash.writeUInt8((hash.readUInt8(8) & 0x3f) | 0x80, 8);
    return uuid(hash.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
  },
};

export const randomMethods: Methods<unknown> = {
  'nextInt()': () => randomInt(-(2 ** 31), 2 ** 31),
  'nextInt(int)': (_, bound: number) => randomInt(bound),
  'nextInt(int int)': (_, least: number, bound: number) => randomInt(least, bound),
  'nextDouble()': () => toDouble(Math.random()),
  'nextBoolean()': () => randomInt(2) === 1,
};
