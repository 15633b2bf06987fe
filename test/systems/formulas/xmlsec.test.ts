import { beforeAll, describe, expect, it } from 'vitest';
import { evaluate } from '../../languages/formula/support.js';
import { ensureDebianPackages } from '../support/servers.js';
import { workshop } from './tools.js';

const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const INCLUSIVE_1_1 = 'http://www.w3.org/2006/12/xml-c14n11';
const PACS = 'urn:iso:std:iso:20022:tech:xsd:pacs.008.001.08';
const HEAD = 'urn:iso:std:iso:20022:tech:xsd:head.001.001.02';
const IDS = '--id-attr:Id SignedProperties --id-attr:Id GrpHdr --id-attr:Id Document';
const BODY = '<GrpHdr Id="h"><MsgId>M1</MsgId></GrpHdr><Amt Ccy="EUR">10.50</Amt>';

/** `@` marks the place of the signature. */
const DOCUMENTS = {
  plain: `<Document xmlns="${PACS}">${BODY}@</Document>`,
  'saved on Windows': `\ufeff<?xml version="1.0" encoding="UTF-8"?>\r\n<Document xmlns="${PACS}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a b">\r\n\t${BODY}\r\n@</Document>\r\n`,
  prefixed: `<p:Document xmlns:p="${PACS}" xmlns:idle="urn:idle">${BODY}<p:Nm z="1" a="2"/>@</p:Document>`,
  'with a business header': `<Envelope xmlns="urn:envelope"><AppHdr xmlns="${HEAD}"><Fr>A</Fr><Sgntr>@</Sgntr></AppHdr><Document xmlns="${PACS}">${BODY}</Document></Envelope>`,
  'with a prefixed header': `<Envelope><h:AppHdr xmlns:h="${HEAD}"><h:Sgntr>@</h:Sgntr></h:AppHdr><Document xmlns="${PACS}">${BODY}</Document></Envelope>`,
  'with odd text': `<?before a?><!-- c --><Document xmlns="${PACS}">${BODY}<Nm a="&#10;&quot;\t&gt;">Zoë 😀 &amp; &#13;\u2028\u0085<![CDATA[<x>]]><!-- d --><?within b?></Nm>@</Document><?after?>`,
  'with inherited xml: attributes': `<Document xmlns="${PACS}" xml:lang="en" xml:space="preserve" xml:base="http://bank.example/a/" xml:id="d">${BODY}<AppHdr xmlns="${HEAD}" xml:lang="nl" xml:base="b/"><Sgntr>@</Sgntr></AppHdr></Document>`,
  'with a language': `<Document xmlns="${PACS}" xml:lang="en">${BODY}<Nm xml:lang="fr">é</Nm>@</Document>`,
  'with long text': `<Document xmlns="${PACS}">${BODY}<Nm>${'é😀'.repeat(5000)}</Nm>@</Document>`,
  'with namespaces that change': `<Document xmlns="${PACS}" xmlns:a="urn:1">${BODY}<x xmlns=""><y xmlns=""><z xmlns="${PACS}" a:k="1"/></y></x><a:x><a:y xmlns:a="urn:2"><w/></a:y></a:x>@</Document>`,
};

function template({
  type = 'rsa',
  c14n = EXCLUSIVE,
  uri = '',
  filter = '',
  prefixes,
  hash = 'sha256',
} = {}) {
  const method = `http://www.w3.org/2001/04/xmldsig-more#${type === 'ec' ? 'ecdsa' : 'rsa'}-${hash}`;
  const kept = prefixes
    ? `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="${prefixes}"/>`
    : '';
  const reference = (attributes, transforms) =>
    `<ds:Reference ${attributes}><ds:Transforms>${transforms}<ds:Transform Algorithm="${c14n}">${kept}</ds:Transform></ds:Transforms>
    <ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><ds:DigestValue/></ds:Reference>`;
  return `<ds:Signature xmlns:ds="${DSIG}" Id="s"><ds:SignedInfo>
    <!-- e --><ds:CanonicalizationMethod Algorithm="${c14n}">${kept}</ds:CanonicalizationMethod><ds:SignatureMethod Algorithm="${method}"/>
    ${reference(`URI="${uri}"`, `<ds:Transform Algorithm="${DSIG}enveloped-signature"/>${filter}`)}
    ${reference('URI="#p" Type="http://uri.etsi.org/01903#SignedProperties"', '')}
    </ds:SignedInfo><ds:SignatureValue/><ds:KeyInfo><ds:X509Data/></ds:KeyInfo>
    <ds:Object><x:QualifyingProperties xmlns:x="http://uri.etsi.org/01903/v1.3.2#" Target="#s">
    <x:SignedProperties Id="p"><x:SignedSignatureProperties><x:SigningTime>2026-03-02T09:30:00Z</x:SigningTime>
    </x:SignedSignatureProperties></x:SignedProperties></x:QualifyingProperties></ds:Object></ds:Signature>`;
}

async function verdictOn(document, options = {}, change = (xml) => xml) {
  const { run, publicKey } = workshop(options.type);
  const files = { 'in.xml': document.replace('@', template(options)) };
  const xml = change(
    `${run(`xmlsec1 --sign --privkey-pem key.pem,cert.pem ${IDS} in.xml`, '', files)}`,
  );
  return evaluate('VERIFY_MX_MESSAGE(${xml},${publicKey},true)', { xml, publicKey });
}

beforeAll(() => ensureDebianPackages('openssl', 'xmlsec1'));

describe.each(Object.keys(DOCUMENTS))('a message %s', (name) => {
  it.each(['rsa', 'ec'])('signed here with %s passes xmlsec1', async (type) => {
    const { run, key, cert } = workshop(type);
    const given = { xml: DOCUMENTS[name].replace('@', ''), key, cert };
    const signed = await evaluate('SIGN_MX_MESSAGE(${xml},${cert},${key})', given);
    expect(signed.replace(/<ds:Signature .*Signature>/s, '@')).toBe(DOCUMENTS[name]);
    expect(signed).toContain('X509IssuerName>CN=Test,O=Example,C=NL<');
    const verify = (xml) =>
      run(`xmlsec1 --verify --trusted-pem cert.pem ${IDS} in.xml`, '', { 'in.xml': xml });
    expect(() => verify(signed)).not.toThrow();
    expect(() => verify(signed.replace('10.50', '99.50'))).toThrow();
  });

  it.each([
    { type: 'rsa' },
    { type: 'ec', c14n: INCLUSIVE },
    { type: 'ec', c14n: INCLUSIVE_1_1, hash: 'sha384' },
    { type: 'ec', prefixes: '#default xsi idle a' },
    { type: 'ec', c14n: `${EXCLUSIVE}WithComments` },
    { type: 'ec', c14n: `${INCLUSIVE}#WithComments`, uri: '#xpointer(/)' },
  ])('signed by xmlsec1 with %o passes here', async (options) => {
    expect(await verdictOn(DOCUMENTS[name], options)).toBe('true');
    expect(await verdictOn(DOCUMENTS[name], options, (xml) => xml.replace('10.50', '99.50'))).toBe(
      'false',
    );
  });
});

it('refuses a good signature over a part of the message', async () => {
  const xpath = 'http://www.w3.org/TR/1999/REC-xpath-19991116';
  const filter = `<ds:Transform Algorithm="${xpath}"><ds:XPath>not(ancestor-or-self::*[@Ccy])</ds:XPath></ds:Transform>`;
  expect(await verdictOn(DOCUMENTS.plain, { uri: '#h' })).toBe('false');
  expect(await verdictOn(DOCUMENTS.plain, { filter })).toBe('false');
});

it('covers comments only where the reference selects them', async () => {
  const verdict = (uri) =>
    verdictOn(DOCUMENTS['with odd text'], { c14n: `${INCLUSIVE_1_1}#WithComments`, uri }, (xml) =>
      xml.replace('<!-- d -->', ''),
    );
  expect(await verdict('')).toBe('true');
  expect(await verdict('#xpointer(/)')).toBe('false');
});

it('takes a reference to the root by its id, unless another element has that too', async () => {
  const document = `<Document xmlns="${PACS}" Id="r" xml:lang="en">${BODY}@</Document>`;
  const options = { c14n: INCLUSIVE, uri: '#r' };
  expect(await verdictOn(document, options)).toBe('true');
  const twin = (xml) => xml.replace('</ds:Object>', '<Document Id="r"/></ds:Object>');
  expect(await verdictOn(document, options, twin)).toBe('false');
});

it('covers an inherited xml:lang', async () => {
  const change = (xml) => xml.replace('xml:lang="en"', 'xml:lang="de"');
  expect(await verdictOn(DOCUMENTS['with a language'], { c14n: INCLUSIVE }, change)).toBe('false');
});
