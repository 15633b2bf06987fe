import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { evaluate, formulas, keyPair, rsaIdentity } from './support.js';

const rsa = rsaIdentity();
const bare = (pem) => pem.replace(/-----[^-]+-----|\s/g, '');
const base64url = (text) => Buffer.from(text).toString('base64url');
const SECRET = 'a key of exactly thirty-two byte';
const JOSE = {
  sign: 'GENERATE_JWS(${header},${s},${key},${alg})',
  verify: 'VERIFY_JWS(${token},${key})',
  seal: 'GENERATE_JWE(${header},${s},${key})',
  open: 'DECRYPT_JWE(${token},${key})',
};

describe("the standards' vectors", () => {
  it.each([
    ['', '', ''],
    ['f', 'MY======', 'Zg=='],
    ['fo', 'MZXQ====', 'Zm8='],
    ['foo', 'MZXW6===', 'Zm9v'],
    ['foob', 'MZXW6YQ=', 'Zm9vYg=='],
    ['fooba', 'MZXW6YTB', 'Zm9vYmE='],
  ])('RFC 4648: "%s"', async (s, base32, base64) => {
    const all = await formulas({
      ...[
        'ENCODESTRING32(${s})',
        'ENCODESTRING64(${s})',
        'DECODESTRING32(${base32})',
        'DECODESTRING64(${base64})',
      ],
    });
    const results = await Promise.all(Object.values(all).map((run) => run({ s, base32, base64 })));
    expect(results).toEqual([base32, base64, s, s]);
  });

  it.each([
    ['RFC 1321', 'MD5_HEX(message digest)', 'f96b697d7cb7938d525a2f31aaf161d0'],
    [
      'RFC 2202',
      'BASE64_TO_HEX(HMAC_SHA_1_BASE64_ENCODER(Hi There,${key}))',
      'b617318655057264e28bc0b6fb378c8ef146be00',
    ],
    [
      'RFC 4231',
      'BASE64_TO_HEX(HMAC_SHA_256_BASE64_ENCODER(Hi There,${key}))',
      'b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7',
    ],
    [
      'AESAVS, CBC-256 VarKey 0',
      'SUBSTRING(BASE64_TO_HEX(ENCRYPTION_AES_256_BIT_MODE_CBC_BASE64_ENCODER(${zeros},${topBit})),32)',
      'e35a6dcb19b201a01ebcfa8aa22b5759',
    ],
    [
      'GCM, test case 14',
      `DECRYPT_SEC_KEY_CIPHER(cea7403d4d606b6e074ec5d3baf39d18,${'00'.repeat(32)},${'00'.repeat(12)},AES,AES/GCM/NoPadding,d0d1c8a799996bf0265b98b5d48ab919)`,
      '\0'.repeat(16),
    ],
    [
      'GCM, test case 2, in Base64',
      `DECRYPT_SEC_KEY_CIPHER(A4jazmC2o5LzKMK5cbL+eA==,${'A'.repeat(22)}==,${'A'.repeat(16)},AES,AES/GCM/NoPadding,q25H1CzsE731OmeyEle93w==)`,
      '\0'.repeat(16),
    ],
  ])('%s', async (_, formula, result) => {
    const given = {
      key: '\x0b'.repeat(20),
      zeros: '\0'.repeat(16),
      topBit: `80${'00'.repeat(31)}`,
    };
    expect(await evaluate(formula, given)).toBe(result);
  });

  it('RFC 8037: an Ed25519 JWS', async () => {
    const seed = Buffer.from('nWGxne_9WmC6hEr0kuwsxERJxWl7MmkZcDusAxyuf2A', 'base64url');
    const key = Buffer.concat([
      Buffer.from('302e020100300506032b657004220420', 'hex'),
      seed,
    ]).toString('base64');
    expect(
      await evaluate('GENERATE_JWS({},Example of Ed25519 signing,${key},EdDSA)', { key }),
    ).toBe(
      'eyJhbGciOiJFZERTQSJ9.RXhhbXBsZSBvZiBFZDI1NTE5IHNpZ25pbmc.' +
        'hgyY0il_MGCjP0JzlnLWG1PPOt7-09PGcvMg3AIbQR6dWbhijcNR4ki4iylGjg5BhVsPt9g7sVvpAr_MuM0KAg',
    );
  });
});

it.each(
  [
    ['DECODESTRING64(${s})', 'a*b=', 'must be Base64'],
    ['DECODESTRING64(${s})', '/w==', 'not UTF-8'],
    ['DECODESTRING32(${s})', 'MZ1W6===', 'must be Base32'],
    ['ENCODE_HEX_TO_BASE64(${s})', 'abc', 'hex digits in pairs'],
    ['GENERATE_FINGERPRINT(${s},sha256)', rsa.key, 'X.509 certificate'],
    [
      `DECRYPTION_AES_256_BIT_MODE_CBC_BASE64_DECODER(\${s},${SECRET})`,
      'A'.repeat(22),
      'cannot be decrypted',
    ],
    [
      `DECRYPT_SEC_KEY_CIPHER(,${'00'.repeat(16)},${'00'.repeat(12)},AES,AES/GCM/NoPadding,\${s})`,
      '58e2fcce',
      'cannot be decrypted',
    ],
    [
      `ENCRYPT_USING_RSA_PUBLIC_KEY(\${s},${rsa.modulus},AQAB,UTF-8)`,
      'x'.repeat(246),
      'at most 245 bytes',
    ],
  ].map(([formula, s, message]) => ({ formula, s, message })),
)('refuses input: $message', async ({ formula, s, message }) => {
  await expect(evaluate(formula, { s })).rejects.toThrow(message);
});

describe('JWS and JWE', () => {
  it("keep the header's order, and its algorithm", async () => {
    const { sign } = await formulas(JOSE);
    const given = { s: 'x', key: SECRET, alg: 'HS256' };
    for (const header of ['{"typ":"JWT","kid":"k","alg":"HS256"}', '{"z":1,"alg":"HS256","1":2}'])
      expect((await sign({ ...given, header })).split('.')[0]).toBe(base64url(header));
    await expect(sign({ ...given, header: '{"alg":"RS256"}' })).rejects.toThrow('differs');
  });

  it('read keys in each of their usual forms', async () => {
    const { sign, verify } = await formulas(JOSE);
    for (const key of [bare(rsa.key), rsa.key.replaceAll('\n', '\\n'), rsa.cert + rsa.key]) {
      const token = await sign({ header: {}, s: 'x', key, alg: 'PS256' });
      for (const known of [rsa.cert, bare(rsa.cert), rsa.publicKey.replaceAll('\n', ' ')])
        expect(await verify({ token, key: known })).toBe('true');
    }
  });

  it('never take a public key for a shared secret', async () => {
    const { sign, verify, seal } = await formulas(JOSE);
    const signed = `${base64url('{"alg":"HS256"}')}.${base64url('x')}`;
    for (const key of [rsa.publicKey, bare(rsa.publicKey), bare(rsa.cert), '']) {
      const token = `${signed}.${createHmac('sha256', key).update(signed).digest('base64url')}`;
      expect(await verify({ token, key })).toBe('false');
      await expect(sign({ header: {}, s: 'x', key, alg: 'HS256' })).rejects.toThrow(
        'shared secret',
      );
      await expect(seal({ header: { alg: 'dir', enc: 'A256GCM' }, s: 'x', key })).rejects.toThrow(
        'shared secret',
      );
    }
    expect([await verify({ key: SECRET }), await verify({ token: 'a.b', key: SECRET })]).toEqual([
      'false',
      'false',
    ]);
  });

  it.each([
    ['RSA-OAEP', { privateKey: rsa.key, publicKey: rsa.cert }],
    ['ECDH-ES+A256KW', keyPair('ec', { namedCurve: 'P-256' })],
    ['A256KW', { privateKey: SECRET, publicKey: SECRET }],
  ])('encrypt with %s, and notice a change', async (alg, { privateKey, publicKey }) => {
    const { seal, open } = await formulas(JOSE);
    const token = await seal({ header: { alg, enc: 'A128CBC-HS256' }, s: 'Zoë', key: publicKey });
    expect(await open({ token, key: privateKey })).toBe('Zoë');
    const changed = token.replace(/[^.]+$/, 'A'.repeat(22));
    await expect(open({ token: changed, key: privateKey })).rejects.toThrow('cannot be decrypted');
  });
});

describe('a signed MX message', () => {
  const MX = {
    sign: 'SIGN_MX_MESSAGE(${xml},${cert},${key})',
    verify: 'VERIFY_MX_MESSAGE(${xml},${cert},false)',
  };
  const xml = '<?keep it?><Document xmlns="urn:a"><Amt Ccy="EUR">10.50</Amt></Document>';

  it('is false after any change', async () => {
    const { sign, verify } = await formulas(MX);
    const signed = await sign({ ...rsa, xml });
    const [signature] = /<ds:Signature .*Signature>/s.exec(signed);
    expect(await verify({ ...rsa, xml: signed })).toBe('true');
    for (const [from, to] of [
      ['10.50', '10.51'],
      ['<?keep it?>', ''],
      ['<?keep it?>', '<?keep it?><!DOCTYPE Document>'],
      ['</Document>', '</Document><Document/>'],
      ['<Amt ', '<Amt xmlns:axmlns="urn:b" axmlns:Ccy="USD" '],
      [signature, signature + signature],
      [signature, ''],
      [/SigningTime>2/, 'SigningTime>1'],
    ])
      expect(await verify({ ...rsa, xml: signed.replace(from, to) }), to).toBe('false');
    expect(await verify({ xml: signed, cert: rsaIdentity().cert })).toBe('false');
    expect(await verify({ cert: rsa.cert })).toBe('false');
  });

  it('says why it cannot be made', async () => {
    const { sign } = await formulas(MX);
    const { privateKey: key } = keyPair('ec', { namedCurve: 'P-256' });
    await expect(sign({ ...rsa, xml, key })).rejects.toThrow('does not belong to the certificate');
    await expect(sign({ ...rsa, xml: '<a>\n<b></a>' })).rejects.toThrow('malformed, at line 2');
    await expect(sign({ ...rsa, xml: await sign({ ...rsa, xml }) })).rejects.toThrow(
      'signed already',
    );
  });
});
