import type * as Libxml from 'libxml2-wasm';
import type { Context } from '../../../core/context.js';
import { certificateOf, publicKeyOf } from '../crypto/keys.js';
import { certificate, privateKey } from '../crypto/kinds.js';
import { declare } from '../declare.js';
import { Fault } from '../fault.js';
import { boolean, text } from '../kinds.js';
import { textOrEmpty } from './jose.js';

const SIGNER = {
  xml: '<Document><Amt>10.50</Amt></Document>',
  cert: '<certificate>',
  key: '<private key>',
};

const library = (context: Context): Promise<typeof Libxml> => context.package('libxml2-wasm');

export const mxFunctions = [
  declare({
    name: 'SIGN_MX_MESSAGE',
    summary:
      'The ISO 20022 message with an enveloped XAdES-BES signature, by RSA or ECDSA with SHA-256. It goes into the empty `Sgntr` of a business header if there is one, and else last in the root.',
    parameters: { xml: text, certificate, key: privateKey },
    examples: [
      {
        formula: 'SIGN_MX_MESSAGE(${xml},${cert},${key})',
        given: SIGNER,
        gives: '<Document><Amt>10.50</Amt><ds:Signature …</ds:Signature></Document>',
        like: /^<Document><Amt>10.50<\/Amt><ds:Signature .*<\/ds:Signature><\/Document>$/s,
      },
    ],
    load: async (context) =>
      (await import('../crypto/xades.js')).signXml.bind(null, await library(context)),
    run(args, { tool: sign }) {
      if (!args.certificate.checkPrivateKey(args.key))
        throw new Fault('the key does not belong to the certificate.');
      return sign(args.xml, args.certificate, args.key);
    },
  }),
  declare({
    name: 'VERIFY_MX_MESSAGE',
    summary:
      'Whether the message has one signature, which this key made over the whole document. A certificate in the message is ignored, and the one given is not checked for expiry. It takes RSA, RSA-PSS and ECDSA, and Canonical XML 1.0, 1.1 or exclusive, with or without comments.',
    parameters: { xml: textOrEmpty, certificateOrKey: textOrEmpty, isPublicKey: boolean },
    examples: [
      {
        formula: 'VERIFY_MX_MESSAGE(SIGN_MX_MESSAGE(${xml},${cert},${key}),${cert},false)',
        given: SIGNER,
        gives: 'true',
      },
    ],
    load: async (context) =>
      (await import('../crypto/xml-verify.js')).verifyXml.bind(null, await library(context)),
    run({ xml, certificateOrKey, isPublicKey }, { tool: verify }) {
      const key = isPublicKey
        ? publicKeyOf(certificateOrKey)
        : certificateOf(certificateOrKey)?.publicKey;
      try {
        return key !== undefined && verify(xml, key);
      } catch {
        return false;
      }
    },
  }),
];
