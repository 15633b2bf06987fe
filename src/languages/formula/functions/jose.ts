import type { KeyObject } from 'node:crypto';
import type * as Jose from 'jose';
import type { Context } from '../../../core/context.js';
import { toPlain } from '../../../core/java/json.js';
import { isMap, mapGet, mapKeys } from '../../../core/java/maps.js';
import { parameterText } from '../../../support/params/values.js';
import { utf8Of } from '../crypto/bytes.js';
import { privateKeyOf, publicKeyOf, sharedSecretOf } from '../crypto/keys.js';
import { declare, type Kind } from '../declare.js';
import { Fault } from '../fault.js';
import { must, name, oneOf, text } from '../kinds.js';
import { json } from './text-lists.js';

const SIZES = ['256', '384', '512'];
const SIGNATURES = [
  ...['HS', 'RS', 'PS', 'ES'].flatMap((family) => SIZES.map((size) => family + size)),
  'EdDSA',
  'Ed25519',
];
const SYMMETRIC = /^(HS\d+|dir|A\d+(GCM)?KW)$/;
const KEY_MANAGEMENT =
  /^(dir|A(128|192|256)(GCM)?KW|RSA-OAEP(-(256|384|512))?|ECDH-ES(\+A(128|192|256)KW)?)$/;
const ENCRYPTIONS = [
  'A128GCM',
  'A192GCM',
  'A256GCM',
  'A128CBC-HS256',
  'A192CBC-HS384',
  'A256CBC-HS512',
];
const SECRET = { key: 'a key of exactly thirty-two byte' };
const TOKEN = 'eyJhbGciOiJIUzI1NiJ9.cGF5IDEw.zX_-v-6uAW1iE3LhBFo2XLKDDoH-zgGasH8Pn_o1DC0';

const load = (context: Context): Promise<typeof Jose> => context.package<typeof Jose>('jose');

type Header = ReadonlyMap<string, unknown>;

const header: Kind<Header> = {
  bare: 'text',
  read(value) {
    const fields = json.read(value);
    if (!isMap(fields)) return must('a JSON object');
    return new Map(mapKeys(fields).map((key) => [String(key), toPlain(mapGet(fields, key))]));
  },
};

/** For a check that is false, not absent, when an input is missing. */
export const textOrEmpty: Kind<string> = { ...name, nullable: true };

/** An object that keeps its keys in order, also those such as "1" that JavaScript puts first. */
function inOrder<T>(fields: Header): T {
  const keys = [...fields.keys()];
  const plain = Object.fromEntries(fields);
  const isInOrder = Object.keys(plain).every((key, index) => key === keys[index]);
  const ownKeys = (target: object): string[] => [...new Set([...keys, ...Object.keys(target)])];
  return (isInOrder ? plain : new Proxy(plain, { ownKeys })) as T;
}

function keyFor(algorithm: string, key: string, half: 'private' | 'public'): KeyObject | Buffer {
  const isShared = SYMMETRIC.test(algorithm);
  const read = isShared ? sharedSecretOf : half === 'private' ? privateKeyOf : publicKeyOf;
  const found = read(key);
  if (found) return found;
  const needed = isShared
    ? 'a shared secret as text, not PEM or DER'
    : `a ${half} key, as PEM or Base64 DER`;
  throw new Fault(`${algorithm} needs ${needed}.`);
}

function checkAlgorithm(fields: Header | undefined, algorithm: string | undefined): undefined {
  if (!fields?.has('alg') || algorithm === undefined || fields.get('alg') === algorithm) return;
  throw new Fault('the header\'s "alg" differs from the algorithm.');
}

function checkEncryption(fields: Header | undefined): undefined {
  if (!fields) return;
  if (!KEY_MANAGEMENT.test(parameterText(fields.get('alg'))))
    throw new Fault('the header needs an "alg" such as RSA-OAEP-256, ECDH-ES, A256KW or dir.');
  if (!ENCRYPTIONS.includes(parameterText(fields.get('enc'))))
    throw new Fault(`the header needs an "enc": ${ENCRYPTIONS.join(', ')}.`);
}

/** The library's own messages may quote the token. */
function failing(message: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof Fault ? error : new Fault(message);
  };
}

const UNFIT =
  'the key or the header does not suit the algorithm. Check the type and size of the key.';

export const joseFunctions = [
  declare({
    name: 'GENERATE_JWS',
    summary:
      'A signed token in compact form: HS, RS, PS or ES with 256, 384 or 512, or EdDSA. The header is JSON, and keeps the order of its keys; `alg` is added if it is missing. For HS the key is text.',
    parameters: { header, payload: text, key: name, algorithm: oneOf(SIGNATURES) },
    examples: [
      { formula: 'GENERATE_JWS({"alg":"HS256"},pay 10,${key},HS256)', given: SECRET, gives: TOKEN },
    ],
    check: (fixed) => checkAlgorithm(fixed.header, fixed.algorithm),
    load,
    run({ header: fields, payload, key, algorithm }, { tool: jose }) {
      checkAlgorithm(fields, algorithm);
      return new jose.CompactSign(Buffer.from(payload))
        .setProtectedHeader(inOrder(new Map(fields).set('alg', algorithm)))
        .sign(keyFor(algorithm, key, 'private'))
        .catch(failing(UNFIT));
    },
  }),
  declare({
    name: 'VERIFY_JWS',
    summary:
      'Whether this key signed the token; false for any fault. It does not look at claims such as `exp`.',
    parameters: { token: textOrEmpty, key: textOrEmpty },
    examples: [
      { formula: 'VERIFY_JWS(${token},${key})', given: { token: TOKEN, ...SECRET }, gives: 'true' },
    ],
    load,
    run: ({ token, key }, { tool: jose }) =>
      jose
        .compactVerify(token, ({ alg }) => keyFor(alg, key, 'public'), { algorithms: SIGNATURES })
        .then(
          () => true,
          () => false,
        ),
  }),
  declare({
    name: 'GENERATE_JWE',
    summary:
      "An encrypted token in compact form, by the header's `alg` (RSA-OAEP, ECDH-ES, AES key wrap or dir) and `enc`. For dir and AES the key is text.",
    parameters: { header, payload: text, key: name },
    examples: [
      {
        formula: 'GENERATE_JWE({"alg":"RSA-OAEP-256","enc":"A256GCM"},pay 10,${cert})',
        given: { cert: '<certificate>' },
        gives: 'eyJhbGciOiJSU0Et…',
        like: /^eyJhbGciOiJSU0Et/,
      },
    ],
    check: (fixed) => checkEncryption(fixed.header),
    load,
    run({ header: fields, payload, key }, { tool: jose }) {
      checkEncryption(fields);
      return new jose.CompactEncrypt(Buffer.from(payload))
        .setProtectedHeader(inOrder(fields))
        .encrypt(keyFor(parameterText(fields.get('alg')), key, 'public'))
        .catch(failing(UNFIT));
    },
  }),
  declare({
    name: 'DECRYPT_JWE',
    summary: 'The payload of an encrypted token.',
    parameters: { token: name, key: name },
    examples: [
      {
        formula: 'DECRYPT_JWE(GENERATE_JWE({"alg":"dir","enc":"A256GCM"},pay 10,${key}),${key})',
        given: SECRET,
        gives: 'pay 10',
      },
    ],
    load,
    run: ({ token, key }, { tool: jose }) =>
      jose
        .compactDecrypt(token, ({ alg }) => {
          if (KEY_MANAGEMENT.test(alg)) return keyFor(alg, key, 'private');
          throw new Fault('the token has an "alg" that is not supported.');
        })
        .then(
          ({ plaintext }) => utf8Of(plaintext),
          failing('the token cannot be decrypted with this key.'),
        ),
  }),
];
