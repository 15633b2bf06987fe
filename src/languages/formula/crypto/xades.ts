import { createHash, type KeyObject, randomUUID, sign, type X509Certificate } from 'node:crypto';
import type * as Libxml from 'libxml2-wasm';
import { escapeText } from '../../../support/xml/print.js';
import { Fault, orFault } from '../fault.js';
import { CanonicalXml, EXCLUSIVE, type Method, METHODS } from './canonical-xml.js';
import { ENVELOPED, outlineOf, SIGNATURE_NAMESPACE } from './xml-outline.js';

const DS = ` xmlns:ds="${SIGNATURE_NAMESPACE}"`;
const XADES = ' xmlns:xades="http://uri.etsi.org/01903/v1.3.2#"';
const SCHEMES: Readonly<Record<string, string>> = { rsa: 'rsa-sha256', ec: 'ecdsa-sha256' };
const CURVES = new Set([undefined, 'prime256v1', 'secp384r1', 'secp521r1']);

function element(name: string, content: string | string[], attributes = ''): string {
  return `<${name}${attributes}>${[content].flat().join('')}</${name}>`;
}

const algorithm = (name: string, uri: string): string => `<ds:${name} Algorithm="${uri}"/>`;

function digestOf(bytes: Buffer): string {
  const digest = createHash('sha256').update(bytes).digest('base64');
  const method = algorithm('DigestMethod', 'http://www.w3.org/2001/04/xmlenc#sha256');
  return method + element('ds:DigestValue', digest);
}

function reference(attributes: string, transforms: readonly string[], bytes: Buffer): string {
  const steps = transforms.map((uri) => algorithm('Transform', uri));
  return element('ds:Reference', [element('ds:Transforms', steps), digestOf(bytes)], attributes);
}

function signatureProperties({ raw, issuer, serialNumber }: X509Certificate): string {
  const issuerSerial = element('xades:IssuerSerial', [
    // In the order of RFC 4514, as verifiers compare it.
    element('ds:X509IssuerName', escapeText(issuer.split('\n').reverse().join(','))),
    element(
      'ds:X509SerialNumber',
      serialNumber.replace(/\w+/, (hex) => `${BigInt(`0x${hex}`)}`),
    ),
  ]);
  const named = element('xades:Cert', [element('xades:CertDigest', digestOf(raw)), issuerSerial]);
  return element('xades:SignedSignatureProperties', [
    element('xades:SigningTime', new Date().toISOString()),
    element('xades:SigningCertificate', named),
  ]);
}

/** Adds an enveloped XAdES-BES signature, and leaves the rest of the text as it is. */
export function signXml(
  library: typeof Libxml,
  xml: string,
  certificate: X509Certificate,
  key: KeyObject,
): string {
  const outline = outlineOf(xml);
  if (outline.signatures > 0) throw new Fault('the XML is signed already.');
  const scheme = SCHEMES[key.asymmetricKeyType ?? ''];
  if (scheme === undefined || !CURVES.has(key.asymmetricKeyDetails?.namedCurve))
    throw new Fault('signing needs an RSA key, or an EC key on P-256, P-384 or P-521.');
  // Exclusive throughout: a part then has the same form alone as in its place, wherever that is.
  const canonical = (text: string): Buffer =>
    CanonicalXml.of(library, text, (part) => part.bytes(METHODS.get(EXCLUSIVE) as Method));
  const whole = orFault(
    'the XML has no canonical form. Each namespace must be an absolute URI, such as urn:example.',
    () => canonical(xml),
  );
  const id = `id-${randomUUID()}`;
  const properties = element(
    'xades:SignedProperties',
    signatureProperties(certificate),
    `${DS}${XADES} Id="xades-${id}"`,
  );
  const toProperties = ` URI="#xades-${id}" Type="http://uri.etsi.org/01903#SignedProperties"`;
  const info = [
    algorithm('CanonicalizationMethod', EXCLUSIVE),
    algorithm('SignatureMethod', `http://www.w3.org/2001/04/xmldsig-more#${scheme}`),
    reference(' URI=""', [ENVELOPED, EXCLUSIVE], whole),
    reference(toProperties, [EXCLUSIVE], canonical(properties)),
  ];
  const signed = canonical(element('ds:SignedInfo', info, DS));
  const value = sign('sha256', signed, { key, dsaEncoding: 'ieee-p1363' });
  const der = element('ds:X509Certificate', certificate.raw.toString('base64'));
  const parts = [
    element('ds:SignedInfo', info),
    element('ds:SignatureValue', value.toString('base64')),
    element('ds:KeyInfo', element('ds:X509Data', der)),
    element(
      'ds:Object',
      element('xades:QualifyingProperties', properties, `${XADES} Target="#${id}"`),
    ),
  ];
  return outline.withSignature(element('ds:Signature', parts, `${DS} Id="${id}"`));
}
