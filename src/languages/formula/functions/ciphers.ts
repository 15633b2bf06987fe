import {
  type CipherGCMTypes,
  constants,
  createCipheriv,
  createDecipheriv,
  createPublicKey,
  publicEncrypt,
} from 'node:crypto';
import { encode } from '../../../core/charsets.js';
import { fromBase64, fromHex, utf8Of } from '../crypto/bytes.js';
import { base64, bytesOfLength } from '../crypto/kinds.js';
import { declare } from '../declare.js';
import { Fault, orFault } from '../fault.js';
import { charset, must, name, oneOf, optional, text, textual } from '../kinds.js';

// One message for every cause, so that a caller learns nothing about the padding.
const UNDECRYPTABLE = 'the input cannot be decrypted with this key.';
const ZERO_IV = Buffer.alloc(16);
const SHORTEST_TAG = 12;
const PKCS1_PADDING_BYTES = 11;
const CBC_KEYS = { key: 'a key of exactly thirty-two byte', iv: 'an IV of sixteen' };
const cbcKeys = { key: bytesOfLength(32), iv: optional(bytesOfLength(16)) };

const doubtZeroIv = (_: unknown, count: number): string | undefined =>
  count < 3 ? 'With no IV it is all zeros, so equal texts encrypt alike. Give an IV.' : undefined;

function openGcm([payload, key, iv, tag]: (Buffer | undefined)[]): Buffer | undefined {
  if (!payload || !key || !iv || !tag || tag.length < SHORTEST_TAG) return undefined;
  try {
    const cipher = `aes-${key.length * 8}-gcm` as CipherGCMTypes;
    const decipher = createDecipheriv(cipher, key, iv, { authTagLength: tag.length });
    return Buffer.concat([decipher.setAuthTag(tag).update(payload), decipher.final()]);
  } catch {
    return undefined;
  }
}

/** A part of an RSA key, as a JWK has it. */
const bigNumber = textual((written) => {
  // The usual exponent, which as hex would be another number.
  if (written === '65537') return 'AQAB';
  const digits = written.replace(/[\s:]/g, '');
  const bytes = fromHex(digits.length % 2 === 0 ? digits : `0${digits}`) ?? fromBase64(digits);
  const number = bytes?.subarray(Math.max(0, bytes.findIndex(Boolean)));
  const isOdd = (number?.at(-1) ?? 0) % 2 === 1;
  if (!number || !isOdd || (number.length === 1 && number[0] === 1))
    return must('an odd number above 1, in hex or Base64');
  return number.toString('base64url');
});

export const cipherFunctions = [
  declare({
    name: 'ENCRYPTION_AES_256_BIT_MODE_CBC_BASE64_ENCODER',
    summary:
      'AES-256-CBC with PKCS#7 padding, in Base64. The key is 32 bytes and the IV 16, as text, hex or Base64. With no IV it is zeros, and `validate` warns.',
    parameters: { s: text, ...cbcKeys },
    examples: [
      {
        formula: 'ENCRYPTION_AES_256_BIT_MODE_CBC_BASE64_ENCODER(pay 10,${key},${iv})',
        given: CBC_KEYS,
        gives: 'IRFHLYoKo9MtVihb9sHAzg==',
      },
    ],
    check: doubtZeroIv,
    run({ s, key, iv = ZERO_IV }) {
      const cipher = createCipheriv('aes-256-cbc', key, iv);
      return Buffer.concat([cipher.update(s), cipher.final()]).toString('base64');
    },
  }),
  declare({
    name: 'DECRYPTION_AES_256_BIT_MODE_CBC_BASE64_DECODER',
    summary: 'The reverse.',
    parameters: { s: base64, ...cbcKeys },
    examples: [
      {
        formula:
          'DECRYPTION_AES_256_BIT_MODE_CBC_BASE64_DECODER(IRFHLYoKo9MtVihb9sHAzg==,${key},${iv})',
        given: CBC_KEYS,
        gives: 'pay 10',
      },
    ],
    check: doubtZeroIv,
    run: ({ s, key, iv = ZERO_IV }) =>
      orFault(UNDECRYPTABLE, () => {
        const decipher = createDecipheriv('aes-256-cbc', key, iv);
        return utf8Of(Buffer.concat([decipher.update(s), decipher.final()]), UNDECRYPTABLE);
      }),
  }),
  declare({
    name: 'DECRYPT_SEC_KEY_CIPHER',
    summary:
      'Decrypts AES-GCM. The inputs are hex, or else Base64. A wrong tag fails, as does one of under 12 bytes.',
    parameters: {
      payload: name,
      key: name,
      iv: name,
      algorithm: oneOf(['AES']),
      transformation: oneOf(['AES/GCM/NoPadding']),
      tag: name,
    },
    examples: [
      {
        formula: 'DECRYPT_SEC_KEY_CIPHER(d9942537b668,${key},${iv},AES,AES/GCM/NoPadding,${tag})',
        given: {
          key: '11'.repeat(16),
          iv: '22'.repeat(12),
          tag: 'd1a062cb6cf5e99ac8e24a8d96e5ee09',
        },
        gives: 'pay 10',
      },
    ],
    run({ payload, key, iv, tag }) {
      const inputs = [payload, key, iv, tag];
      // Base64 can look like hex. The tag tells which reading is right.
      const opened =
        openGcm(inputs.map((input) => fromHex(input) ?? fromBase64(input))) ??
        openGcm(inputs.map(fromBase64));
      if (!opened) throw new Fault('the input cannot be decrypted with this key, IV and tag.');
      return utf8Of(opened);
    },
  }),
  declare({
    name: 'ENCRYPT_USING_RSA_PUBLIC_KEY',
    summary: 'RSA with PKCS#1 v1.5 padding, in Base64. The modulus and exponent are hex or Base64.',
    parameters: { s: text, modulus: bigNumber, exponent: bigNumber, charset },
    examples: [
      {
        formula: 'ENCRYPT_USING_RSA_PUBLIC_KEY(4921,${modulus},010001,UTF-8)',
        given: { modulus: '<modulus>' },
        gives: 'kT0v…Zg==',
        like: /^\S+==$/,
      },
    ],
    run({ s, modulus: n, exponent: e, charset: charsetName }) {
      const bytes = encode(s, charsetName);
      const most = Buffer.byteLength(n, 'base64url') - PKCS1_PADDING_BYTES;
      if (bytes.length > most)
        throw new Fault(`this key encrypts at most ${Math.max(0, most)} bytes.`);
      return orFault('the modulus and exponent are not an RSA key.', () => {
        const key = createPublicKey({ key: { kty: 'RSA', n, e }, format: 'jwk' });
        return publicEncrypt({ key, padding: constants.RSA_PKCS1_PADDING }, bytes).toString(
          'base64',
        );
      });
    },
  }),
];
