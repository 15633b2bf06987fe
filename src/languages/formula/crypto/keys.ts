import { createPrivateKey, createPublicKey, type KeyObject, X509Certificate } from 'node:crypto';
import { boundedCache } from '../../../core/java/bounded-cache.js';
import { fromBase64 } from './bytes.js';

/* Keys and certificates, as PEM or as bare Base64 DER. Each reader gives undefined for a fault. */

const PEM_BLOCK = /-----BEGIN [A-Z\d ]+-----([^-]*)-----END/g;
const DER_SEQUENCE = 0x30;
const LONGEST_KEY = 100_000;

// A PEM that went through a property or a variable often has spaces or \n for its line breaks.
function blocksOf(text: string): Buffer[] {
  const bodies = text.includes('-----BEGIN')
    ? Array.from(text.matchAll(PEM_BLOCK), ([, body = '']) => body)
    : [text];
  return bodies
    .map((body) => fromBase64(body.replace(/\\[rn]/g, '')))
    .filter((der): der is Buffer => der?.[0] === DER_SEQUENCE);
}

/** Reading a key takes longer than using it, so the results are kept. */
function reader<T>(...forms: ((der: Buffer) => T)[]): (text: string) => T | undefined {
  const known = boundedCache<T | undefined>();
  function read(text: string): T | undefined {
    for (const der of blocksOf(text))
      for (const form of forms) {
        try {
          return form(der);
        } catch {
          // DER does not say which form it has, so the next is tried.
        }
      }
    return undefined;
  }
  return (text) => (text.length > LONGEST_KEY ? undefined : known(text, () => read(text)));
}

const PRIVATE_FORMS = (['pkcs8', 'pkcs1', 'sec1'] as const).map(
  (type) => (key: Buffer) => createPrivateKey({ key, format: 'der', type }),
);

export const certificateOf = reader((der) => new X509Certificate(der));

export const privateKeyOf = reader<KeyObject>(...PRIVATE_FORMS);

/** Also from a certificate or a private key. */
export const publicKeyOf = reader<KeyObject>(
  (key) => createPublicKey({ key, format: 'der', type: 'spki' }),
  (der) => new X509Certificate(der).publicKey,
  ...PRIVATE_FORMS.map((form) => (der: Buffer) => createPublicKey(form(der))),
  (key) => createPublicKey({ key, format: 'der', type: 'pkcs1' }),
);

/** Anyone may know a public key, so one must never pass for a shared secret. */
export function sharedSecretOf(text: string): Buffer | undefined {
  const isKey = text.includes('-----BEGIN') || text.includes('"kty"') || publicKeyOf(text);
  return isKey || text === '' ? undefined : Buffer.from(text);
}
