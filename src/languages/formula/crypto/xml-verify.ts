import { constants, createHash, type KeyObject, verify } from 'node:crypto';
import type * as Libxml from 'libxml2-wasm';
import { fromBase64 } from './bytes.js';
import { CanonicalXml, EXCLUSIVE, type Method, METHODS } from './canonical-xml.js';
import { ENVELOPED, outlineOf, SIGNATURE_NAMESPACE } from './xml-outline.js';

const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const PSS = 'http://www.w3.org/2007/05/xmldsig-more#';
const PREFIXES = { ds: SIGNATURE_NAMESPACE, ec: EXCLUSIVE, pss: PSS };
const MOST_REFERENCES = 16;
const MOST_TRANSFORMS = 4;
const DIGESTS = new Map([
  [`${SIGNATURE_NAMESPACE}sha1`, 'sha1'],
  [`${MORE}sha224`, 'sha224'],
  ['http://www.w3.org/2001/04/xmlenc#sha256', 'sha256'],
  [`${MORE}sha384`, 'sha384'],
  ['http://www.w3.org/2001/04/xmlenc#sha512', 'sha512'],
]);
type Scheme = readonly [kind: 'rsa' | 'ec' | 'pss', hash: string];
const SCHEMES = new Map(
  [...DIGESTS.values()].flatMap((hash): [string, Scheme][] => [
    [`${hash === 'sha1' ? SIGNATURE_NAMESPACE : MORE}rsa-${hash}`, ['rsa', hash]],
    [`${MORE}ecdsa-${hash}`, ['ec', hash]],
    [`${PSS}${hash}-rsa-MGF1`, ['pss', hash]],
  ]),
);
const POINTER = /^#(?:xpointer\(id\((['"])([^'"()]+)\1\)\)|([^'"()]+))$/;

interface Reference {
  /** Undefined for the document. */
  readonly target: Libxml.XmlNode | undefined;
  readonly isWhole: boolean;
  readonly isEnveloped: boolean;
  readonly methods: readonly [Method, ...Method[]];
  readonly hash: string;
  readonly digest: Buffer;
}

function unverifiable(): never {
  throw new Error('The signature has a form that cannot be verified.');
}

const textAt = (node: Libxml.XmlNode, path: string): string =>
  node.eval(`string(${path})`, PREFIXES) as string;

function only(node: Libxml.XmlNode, path: string): Libxml.XmlNode {
  const [first, second] = node.find(path, PREFIXES);
  return first && !second ? first : unverifiable();
}

const bytesAt = (node: Libxml.XmlNode, path: string): Buffer =>
  fromBase64(only(node, path).content) ?? unverifiable();

/** Any transform but a canonical form, such as XPath, could leave a part of the document out. */
function methodOf(node: Libxml.XmlNode): Method {
  const method = METHODS.get(textAt(node, '@Algorithm')) ?? unverifiable();
  const prefixes = textAt(node, 'ec:InclusiveNamespaces/@PrefixList').match(/\S+/g);
  return prefixes && method.mode === 1
    ? { ...method, inclusiveNamespacePrefixes: prefixes }
    : method;
}

/** Two elements with one id are refused, since another reader might take the other. */
function targetOf(uri: string, root: Libxml.XmlNode): Libxml.XmlNode | undefined {
  if (uri === '' || uri === '#xpointer(/)') return undefined;
  const [, , pointed, id = pointed] = POINTER.exec(uri) ?? unverifiable();
  return only(root, `//*[@*[translate(local-name(),'ID','id')='id']='${id}']`);
}

function referenceOf(node: Libxml.XmlNode, root: Libxml.XmlNode): Reference {
  const uri = textAt(node, '@URI');
  const target = targetOf(uri, root);
  const transforms = node.find('ds:Transforms/ds:Transform', PREFIXES);
  if (transforms.length > MOST_TRANSFORMS) unverifiable();
  const forms = transforms.filter((one) => textAt(one, '@Algorithm') !== ENVELOPED);
  const [first = {}, ...rest] = forms.map(methodOf);
  return {
    target,
    isWhole: target === undefined || target.isSameNode(root),
    isEnveloped: forms.length < transforms.length,
    // Only an XPointer selects comments, whatever the transform says.
    methods: [uri.startsWith('#xpointer(') ? first : { ...first, withComments: false }, ...rest],
    hash: DIGESTS.get(textAt(node, 'ds:DigestMethod/@Algorithm')) ?? unverifiable(),
    digest: bytesAt(node, 'ds:DigestValue'),
  };
}

function schemeOf(method: Libxml.XmlNode): Scheme {
  const name = textAt(method, '@Algorithm');
  if (name !== `${PSS}rsa-pss`) return SCHEMES.get(name) ?? unverifiable();
  const digest = textAt(method, 'pss:RSAPSSParams/ds:DigestMethod/@Algorithm');
  return ['pss', digest === '' ? 'sha256' : (DIGESTS.get(digest) ?? unverifiable())];
}

function isSignedBy(key: KeyObject, signature: Libxml.XmlNode, xml: CanonicalXml): boolean {
  const info = only(signature, 'ds:SignedInfo');
  const [kind, hash] = schemeOf(only(info, 'ds:SignatureMethod'));
  if (key.asymmetricKeyType !== (kind === 'ec' ? 'ec' : 'rsa')) return false;
  const signed = xml.bytes(methodOf(only(info, 'ds:CanonicalizationMethod')), info);
  const padding = kind === 'pss' ? { padding: constants.RSA_PKCS1_PSS_PADDING } : {};
  const value = bytesAt(signature, 'ds:SignatureValue');
  return verify(hash, signed, { key, dsaEncoding: 'ieee-p1363', ...padding }, value);
}

/** Throws, or gives false, unless this key signed the whole document. */
export function verifyXml(library: typeof Libxml, text: string, key: KeyObject): boolean {
  if (outlineOf(text).signatures !== 1) return false;
  return CanonicalXml.of(library, text, (xml) => {
    const { root } = xml.document;
    const signature = only(root, 'descendant::ds:Signature');
    // First, so that only the key's holder can ask for the work on the references.
    if (!isSignedBy(key, signature, xml)) return false;
    const nodes = signature.find('ds:SignedInfo/ds:Reference', PREFIXES);
    if (nodes.length > MOST_REFERENCES) return false;
    const references = nodes.map((node) => referenceOf(node, root));
    if (!references.some(({ isWhole, isEnveloped }) => isWhole && isEnveloped)) return false;

    function holds({ target, methods: [first, ...rest], hash, digest }: Reference): boolean {
      const bytes = rest.reduce(
        (earlier, method) =>
          CanonicalXml.of(library, earlier.toString(), (again) => again.bytes(method)),
        xml.bytes(first, target),
      );
      return createHash(hash).update(bytes).digest().equals(digest);
    }
    const enveloped = references.filter(({ isEnveloped }) => isEnveloped);
    const isInSignature = ({ target }: Reference): boolean =>
      Boolean(target?.get('ancestor-or-self::ds:Signature', PREFIXES));
    if (enveloped.some(isInSignature)) return false;
    if (!references.every((one) => one.isEnveloped || holds(one))) return false;
    signature.remove();
    return enveloped.every(holds);
  });
}
