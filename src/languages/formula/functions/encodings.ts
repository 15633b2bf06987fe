import { createHash, createHmac } from 'node:crypto';
import { encode } from '../../../core/charsets.js';
import { fromBase32, toBase32, utf8Of } from '../crypto/bytes.js';
import { base64, certificate, hex } from '../crypto/kinds.js';
import { declare, type FormulaFunction } from '../declare.js';
import { charset, must, oneOf, text, textual } from '../kinds.js';

const base32 = textual((written) => fromBase32(written) ?? must('Base32'));
const withoutDash = (word: string): string => word.replace('-', '');
const digest = oneOf(['MD5', 'SHA-1', 'SHA-224', 'SHA-256', 'SHA-384', 'SHA-512'], withoutDash);
const secret = textual((written) => written || must('at least one character'));

function formEncoded(s: string, charsetName: string): string {
  const escape = (run: string): string =>
    encode(run, charsetName).toString('hex').toUpperCase().replace(/../g, '%$&');
  return s.replace(/[^\w.* -]+/g, escape).replaceAll(' ', '+');
}

function hmac(bits: 1 | 256, gives: string): FormulaFunction {
  const name = `HMAC_SHA_${bits}_BASE64_ENCODER`;
  return declare({
    name,
    summary: `The HMAC-SHA-${bits} of the text, in Base64. The key is text.`,
    parameters: { s: text, key: secret },
    examples: [{ formula: `${name}(pay 10,not a real key)`, gives }],
    run: ({ s, key }) => createHmac(`sha${bits}`, key).update(s).digest('base64'),
  });
}

export const encodingFunctions = [
  declare({
    name: 'ENCODESTRING32',
    summary: 'The text in Base32.',
    parameters: { s: text },
    examples: [{ formula: 'ENCODESTRING32(pay)', gives: 'OBQXS===' }],
    run: ({ s }) => toBase32(Buffer.from(s)),
  }),
  declare({
    name: 'DECODESTRING32',
    summary: 'The text that this Base32 holds.',
    parameters: { s: base32 },
    examples: [{ formula: 'DECODESTRING32(OBQXS===)', gives: 'pay' }],
    run: ({ s }) => utf8Of(s),
  }),
  declare({
    name: 'ENCODESTRING64',
    summary: 'The text in Base64.',
    parameters: { s: text },
    examples: [{ formula: 'ENCODESTRING64(€5)', gives: '4oKsNQ==' }],
    run: ({ s }) => Buffer.from(s).toString('base64'),
  }),
  declare({
    name: 'DECODESTRING64',
    summary: 'The text that this Base64 or Base64URL holds.',
    parameters: { s: base64 },
    examples: [{ formula: 'DECODESTRING64(4oKsNQ==)', gives: '€5' }],
    run: ({ s }) => utf8Of(s),
  }),
  declare({
    name: 'BASE64_TO_HEX',
    summary: 'The same bytes in hex.',
    parameters: { s: base64 },
    examples: [{ formula: 'BASE64_TO_HEX(+/8=)', gives: 'fbff' }],
    run: ({ s }) => s.toString('hex'),
  }),
  declare({
    name: 'ENCODE_HEX_TO_BASE64',
    summary: 'The same bytes in Base64**URL** with no padding, as the `x5t` of a JWS needs.',
    parameters: { s: hex },
    examples: [{ formula: 'ENCODE_HEX_TO_BASE64(fbff)', gives: '-_8' }],
    run: ({ s }) => s.toString('base64url'),
  }),
  declare({
    name: 'URL_ENCODER',
    summary: 'The text as an HTML form sends it.',
    parameters: { s: text, charset },
    examples: [{ formula: 'URL_ENCODER(Zoë & Co,UTF-8)', gives: 'Zo%C3%AB+%26+Co' }],
    run: (args) => formEncoded(args.s, args.charset),
  }),
  declare({
    name: 'MD5_HEX',
    summary: 'The MD5 digest of the text, in hex.',
    parameters: { s: text },
    examples: [{ formula: 'MD5_HEX(abc)', gives: '900150983cd24fb0d6963f7d28e17f72' }],
    run: ({ s }) => createHash('md5').update(s).digest('hex'),
  }),
  hmac(1, 'xfW8nHcXC+Eqk2NS1GhIbZyk1vc='),
  hmac(256, 'wulN6N0Xy5PJENy2AXhawzvA7P4fjaUJJY3V83vwePY='),
  declare({
    name: 'GENERATE_FINGERPRINT',
    summary:
      'The digest of a certificate, in hex: MD5, SHA-1, SHA-224, SHA-256, SHA-384 or SHA-512.',
    parameters: { certificate, algorithm: digest },
    examples: [
      {
        formula: 'GENERATE_FINGERPRINT(${cert},SHA-1)',
        given: { cert: '<certificate>' },
        gives: '3f0c9a51d27be84406c1f5a97d3e28b0c6417d9e',
        like: /^[\da-f]{40}$/,
      },
    ],
    run: (args) =>
      createHash(withoutDash(args.algorithm)).update(args.certificate.raw).digest('hex'),
  }),
];
