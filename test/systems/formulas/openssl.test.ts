import { randomBytes } from 'node:crypto';
import { beforeAll, describe, expect, it } from 'vitest';
import { evaluate } from '../../languages/formula/support.js';
import { ensureDebianPackages } from '../support/servers.js';
import { workshop } from './tools.js';

const s = '{"to":"Zoë","amount":"€10.50"}';
const url = (bytes) => Buffer.from(bytes).toString('base64url');
const hex = (bytes) => bytes.toString('hex');
const partsOf = (token) => token.split('.').map((part) => Buffer.from(part, 'base64url'));

beforeAll(() => ensureDebianPackages('openssl'));

describe('OpenSSL agrees on', () => {
  it('digests, HMACs and fingerprints', async () => {
    const { run, cert } = workshop();
    expect(await evaluate('MD5_HEX(${s})', { s })).toBe(hex(run('openssl dgst -md5 -binary', s)));
    for (const bits of [1, 256]) {
      const mac = run(`openssl dgst -sha${bits} -hmac clé -binary`, s).toString('base64');
      expect(await evaluate(`HMAC_SHA_${bits}_BASE64_ENCODER(\${s},clé)`, { s })).toBe(mac);
      const print = `${run(`openssl x509 -in cert.pem -noout -fingerprint -sha${bits}`)}`;
      expect(await evaluate(`GENERATE_FINGERPRINT(\${cert},SHA-${bits})`, { cert })).toBe(
        print.replace(/^.*=|[:\n]/g, '').toLowerCase(),
      );
    }
  });

  it('AES-CBC, both ways', async () => {
    const { run } = workshop('ec');
    const [key, iv] = [hex(randomBytes(32)), hex(randomBytes(16))];
    const enc = `openssl enc -aes-256-cbc -K ${key} -iv ${iv} -a`;
    const ours = await evaluate(
      'ENCRYPTION_AES_256_BIT_MODE_CBC_BASE64_ENCODER(${s},${key},${iv})',
      { s, key, iv },
    );
    expect(`${run(`${enc} -A -d`, ours)}`).toBe(s);
    const given = { s: `${run(enc, s)}`, key, iv };
    expect(
      await evaluate('DECRYPTION_AES_256_BIT_MODE_CBC_BASE64_DECODER(${s},${key},${iv})', given),
    ).toBe(s);
  });

  it('AES-GCM', async () => {
    const { run } = workshop('ec');
    const key = hex(randomBytes(32));
    // `openssl enc` has no GCM, so the parts are taken from a CMS message.
    const message = run(
      `openssl cms -encrypt -binary -aes-256-gcm -secretkey ${key} -secretkeyid 01 -outform DER`,
      s,
    );
    const fields = `${run('openssl asn1parse -inform DER', message)}`.matchAll(/HEX DUMP\]:(\w+)/g);
    const [wrapped, iv, tag] = Array.from(fields, ([, dump]) => dump).slice(-3);
    const unwrap = `openssl enc -d -id-aes256-wrap -K ${key} -iv A6A6A6A6A6A6A6A6`;
    const given = {
      payload: hex(message.subarray(-18 - Buffer.byteLength(s), -18)),
      key: hex(run(unwrap, Buffer.from(wrapped, 'hex'))),
      iv,
      tag,
    };
    expect(
      await evaluate(
        'DECRYPT_SEC_KEY_CIPHER(${payload},${key},${iv},AES,AES/GCM/NoPadding,${tag})',
        given,
      ),
    ).toBe(s);
  });

  it.each(['010001', 'AQAB', '65537'])('RSA with the exponent %s', async (e) => {
    const { run } = workshop();
    const n = `${run('openssl rsa -in key.pem -noout -modulus')}`.split('=')[1];
    const ours = await evaluate('ENCRYPT_USING_RSA_PUBLIC_KEY(Zoë,${n},${e},ISO-8859-1)', { n, e });
    expect(
      run('openssl pkeyutl -decrypt -inkey key.pem', Buffer.from(ours, 'base64')).toString(
        'latin1',
      ),
    ).toBe('Zoë');
  });

  it.each([
    ['RS256', 'rsa', '-sha256'],
    ['PS384', 'rsa', '-sha384 -sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:digest'],
    ['ES256', 'ec', '-sha256'],
  ])('a JWS with %s, both ways', async (alg, type, flags) => {
    const { run, publicKey } = workshop(type);
    const key = `${run('openssl pkey -in key.pem -traditional')}`;
    const ours = await evaluate('GENERATE_JWS({},${s},${key},${alg})', { s, key, alg });
    const input = ours.slice(0, ours.lastIndexOf('.'));
    let [, , signature] = partsOf(ours);
    let theirs = run(`openssl dgst ${flags} -sign key.pem`, input);
    if (type === 'ec') {
      // A JWS has the two numbers side by side, and OpenSSL has them in DER.
      const [r, t] = hex(signature).match(/.{64}/g);
      const config = `asn1=SEQUENCE:pair\n[pair]\nr=INTEGER:0x${r}\ns=INTEGER:0x${t}\n`;
      signature = run('openssl asn1parse -genconf config -noout -out -', '', { config });
      const numbers = `${run('openssl asn1parse -inform DER', theirs)}`.matchAll(
        /INTEGER +:(\w+)/g,
      );
      theirs = Buffer.from(
        Array.from(numbers, ([, digits]) => digits.padStart(64, '0')).join(''),
        'hex',
      );
    }
    const verdict = run(`openssl dgst ${flags} -verify public.pem -signature signature`, input, {
      signature,
    });
    expect(`${verdict}`).toContain('Verified OK');
    const token = `${input}.${url(theirs)}`;
    expect(await evaluate('VERIFY_JWS(${token},${publicKey})', { token, publicKey })).toBe('true');
  });

  it('a JWE, both ways', async () => {
    const { run, key, cert } = workshop();
    const header = '{"alg":"RSA-OAEP-256","enc":"A128CBC-HS256"}';
    const oaep =
      'openssl pkeyutl -inkey key.pem -pkeyopt rsa_padding_mode:oaep -pkeyopt rsa_oaep_md:sha256';
    const cbc = (secret, iv) =>
      `openssl enc -aes-128-cbc -K ${hex(secret.subarray(16))} -iv ${hex(iv)}`;
    function tagOf(secret, iv, encrypted) {
      const bits = Buffer.alloc(8);
      bits.writeUInt32BE(url(header).length * 8, 4);
      const mac = `openssl dgst -sha256 -binary -mac HMAC -macopt hexkey:${hex(secret.subarray(0, 16))}`;
      return run(mac, Buffer.concat([Buffer.from(url(header)), iv, encrypted, bits])).subarray(
        0,
        16,
      );
    }

    const [, wrapped, iv, encrypted, tag] = partsOf(
      await evaluate('GENERATE_JWE(${header},${s},${cert})', { header, s, cert }),
    );
    const secret = run(`${oaep} -decrypt`, wrapped);
    expect([`${run(`${cbc(secret, iv)} -d`, encrypted)}`, tagOf(secret, iv, encrypted)]).toEqual([
      s,
      tag,
    ]);

    const other = randomBytes(32);
    const theirs = run(cbc(other, iv), s);
    const token = [header, run(`${oaep} -encrypt`, other), iv, theirs, tagOf(other, iv, theirs)]
      .map(url)
      .join('.');
    expect(await evaluate('DECRYPT_JWE(${token},${key})', { token, key })).toBe(s);
  });
});
