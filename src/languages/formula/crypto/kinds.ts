import type { Kind } from '../declare.js';
import { must, textual } from '../kinds.js';
import { fromBase64, fromHex } from './bytes.js';
import { certificateOf, privateKeyOf } from './keys.js';

export const base64 = textual((text) => fromBase64(text) ?? must('Base64'));

export const hex = textual(
  (text) => fromHex(text.replace(/[\s:]/g, '')) ?? must('hex digits in pairs'),
);

export const certificate = textual(
  (text) => certificateOf(text) ?? must('an X.509 certificate, as PEM or Base64 DER'),
);

export const privateKey = textual(
  (text) => privateKeyOf(text) ?? must('a private key with no password, as PEM or Base64 DER'),
);

/** Text, hex or Base64: whichever gives this many bytes. */
export const bytesOfLength = (length: number): Kind<Buffer> =>
  textual(
    (text) =>
      [Buffer.from(text), fromHex(text), fromBase64(text)].find(
        (bytes) => bytes?.length === length,
      ) ?? must(`${length} bytes, as text, hex or Base64`),
  );
