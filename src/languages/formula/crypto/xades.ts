import { type KeyObject, webcrypto, type X509Certificate } from 'node:crypto';
import type * as Dom from '@xmldom/xmldom';
import type * as Xades from 'xadesjs';
import type { Context } from '../../../core/context.js';
import { Fault } from '../fault.js';
import { outlineOf, SIGNATURE_NAMESPACE } from './xml-outline.js';

export interface XmlSigner {
  sign(xml: string, certificate: X509Certificate, key: KeyObject): Promise<string>;
  /** Rejects, or gives false, unless this key signed the whole document. */
  verify(xml: string, key: KeyObject): Promise<boolean>;
}

type Reference = NonNullable<
  ReturnType<Xades.SignedXml['XmlSignature']['SignedInfo']['References']['Item']>
>;

const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const ENVELOPED = `${SIGNATURE_NAMESPACE}enveloped-signature`;
// Any other transform, such as XPath, could leave a part of the document out.
const WHOLE_TRANSFORMS = new Set([
  ENVELOPED,
  EXCLUSIVE,
  `${EXCLUSIVE}WithComments`,
  'http://www.w3.org/TR/2001/REC-xml-c14n-20010315',
  'http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments',
]);
const CURVES: Readonly<Record<string, string>> = {
  prime256v1: 'P-256',
  secp384r1: 'P-384',
  secp521r1: 'P-521',
};
const MOST_REFERENCES = 16;

function importKey(key: KeyObject, algorithm: { name: string }): Promise<webcrypto.CryptoKey> {
  const namedCurve = CURVES[key.asymmetricKeyDetails?.namedCurve ?? ''];
  const [type, use] =
    key.type === 'private' ? (['pkcs8', 'sign'] as const) : (['spki', 'verify'] as const);
  const der = key.export({ type, format: 'der' });
  return webcrypto.subtle.importKey(type, der, { ...algorithm, namedCurve }, false, [use]);
}

const transformsOf = (reference: Reference): string[] =>
  reference.Transforms?.GetIterator().map(({ Algorithm }) => Algorithm) ?? [];

function coversAll(references: readonly Reference[], root: Dom.Element | null): boolean {
  const rootIds = ['Id', 'ID', 'id'].flatMap((name) => root?.getAttribute(name) || []);
  const isWhole = ({ Uri }: Reference): boolean => !Uri || rootIds.includes(Uri.slice(1));
  const isPlain = (reference: Reference): boolean =>
    /^(#[^()]+)?$/.test(reference.Uri ?? '') &&
    transformsOf(reference).every((name) => WHOLE_TRANSFORMS.has(name));
  return (
    references.length <= MOST_REFERENCES &&
    references.every(isPlain) &&
    references.some(
      (reference) => isWhole(reference) && transformsOf(reference).includes(ENVELOPED),
    )
  );
}

/** xadesjs writes every `xmlns=""`, where the canonical form has only those that change something. */
function dropIdleNamespaces(element: Dom.Element, inherited: string): void {
  const declared = element.getAttribute('xmlns');
  if (declared === '' && inherited === '') element.removeAttribute('xmlns');
  for (let child = element.firstChild; child; child = child.nextSibling)
    if (child.nodeType === child.ELEMENT_NODE)
      dropIdleNamespaces(child as Dom.Element, declared ?? inherited);
}

export async function loadXmlSigner(context: Context): Promise<XmlSigner> {
  const xades = await context.package<typeof Xades>('xadesjs');
  const dom = await context.package<typeof Dom>('@xmldom/xmldom');
  const { DOMParser, XMLSerializer, DOMImplementation } = dom;
  xades.setNodeDependencies({ DOMParser, XMLSerializer, DOMImplementation });
  xades.Application.setEngine('node', webcrypto);

  function parse(xml: string): Dom.Document {
    const parser = new DOMParser({
      // By XML 1.0; the default also changes U+0085 and U+2028.
      normalizeLineEndings: (text) => text.replace(/\r\n?/g, '\n'),
      onError: dom.onErrorStopParsing,
    });
    const document = parser.parseFromString(xml.replace(/^\ufeff/, ''), 'application/xml');
    dropIdleNamespaces(document.documentElement as Dom.Element, '');
    return document;
  }

  /** By itself, xadesjs digests only the root element, and finds a signature only directly in it. */
  class WholeDocument extends xades.SignedXml {
    constructor(
      document: Dom.Document,
      private readonly unsigned: Dom.Document,
    ) {
      super(document);
      // A reference within the document leaves comments out, whatever its transform.
      this.replaceCanonicalization = true;
    }

    // With the namespaces in force where the signature stands, not those of the root.
    protected override TransformSignedInfo(): string {
      return super.TransformSignedInfo(this.XmlSignature.SignedInfo.GetXml() as never);
    }

    protected override DigestReference(
      source: never,
      reference: Reference,
      checkHmac: boolean,
    ): Promise<Uint8Array> {
      return super.DigestReference(
        reference.Uri ? source : (this.unsigned as never),
        reference,
        checkHmac,
      );
    }
  }

  class Signing extends WholeDocument {
    certificate!: X509Certificate;

    protected override async ApplySignOptions(
      ...args: [never, never, never, never]
    ): Promise<void> {
      await super.ApplySignOptions(...args);
      const { SignedInfo } = this.XmlSignature;
      // Exclusive throughout, so that the signature holds wherever it stands.
      SignedInfo.CanonicalizationMethod.Algorithm = EXCLUSIVE;
      SignedInfo.References.Item(1)?.Transforms.Add(this.ResolveTransform('exc-c14n'));
      const named = this.SignedProperties.SignedSignatureProperties.SigningCertificate.Item(0);
      if (!named) return;
      // In the order of RFC 4514, as verifiers compare it.
      named.IssuerSerial.X509IssuerName = this.certificate.issuer.split('\n').reverse().join(',');
    }
  }

  return {
    async sign(xml, certificate, key) {
      const outline = outlineOf(xml);
      if (outline.signatures > 0) throw new Fault('the XML is signed already.');
      const name = key.asymmetricKeyType === 'ec' ? 'ECDSA' : 'RSASSA-PKCS1-v1_5';
      const algorithm = { name, hash: { name: 'SHA-256' } };
      const document = parse(xml);
      const signing = Object.assign(new Signing(document, document), { certificate });
      const der = certificate.raw.toString('base64');
      const signature = await signing.Sign(
        algorithm,
        await importKey(key, algorithm),
        document.documentElement,
        {
          x509: [der],
          signingCertificate: der,
          references: [{ uri: '', hash: 'SHA-256', transforms: ['enveloped', 'exc-c14n'] }],
        },
      );
      return outline.withSignature(signature.toString());
    },

    async verify(xml, key) {
      if (outlineOf(xml).signatures !== 1) return false;
      const signatureIn = (document: Dom.Document): Dom.Element =>
        document.getElementsByTagNameNS(SIGNATURE_NAMESPACE, 'Signature')[0] as Dom.Element;
      const [document, unsigned] = [parse(xml), parse(xml)];
      const removed = signatureIn(unsigned);
      removed.parentNode?.removeChild(removed);
      const signed = new WholeDocument(document, unsigned);
      signed.LoadXml(signatureIn(document));
      const references = signed.XmlSignature.SignedInfo.References.GetIterator();
      if (!coversAll(references, unsigned.documentElement)) return false;
      const publicKey = await importKey(key, signed.Algorithm as { name: string });
      // Or else xadesjs imports the key again, and forgets its curve.
      signed.Algorithm = undefined;
      return signed.Verify({ key: publicKey, content: unsigned.documentElement as never });
    },
  };
}
