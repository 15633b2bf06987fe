import type { Context } from '../../../core/context.js';
import { certificateOf, publicKeyOf } from '../crypto/keys.js';
import { certificate, privateKey } from '../crypto/kinds.js';
import type { XmlSigner } from '../crypto/xades.js';
import { declare } from '../declare.js';
import { Fault } from '../fault.js';
import { boolean, text } from '../kinds.js';
import { textOrEmpty } from './jose.js';

const SIGNER = {
  xml: '<Document><Amt>10.50</Amt></Document>',
  cert: '<certificate>',
  key: '<private key>',
};

const load = (context: Context): Promise<XmlSigner> =>
  import('../crypto/xades.js').then(({ loadXmlSigner }) => loadXmlSigner(context));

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
    load,
    run(args, { tool: signer }) {
      if (!args.certificate.checkPrivateKey(args.key))
        throw new Fault('the key does not belong to the certificate.');
      return signer.sign(args.xml, args.certificate, args.key).catch((error: unknown) => {
        throw error instanceof Fault
          ? error
          : new Fault('signing needs an RSA key, or an EC key on P-256, P-384 or P-521.');
      });
    },
  }),
  declare({
    name: 'VERIFY_MX_MESSAGE',
    summary:
      'Whether the message has one signature, which this key made over the whole document. A certificate in the message is ignored, and the one given is not checked for expiry.',
    parameters: { xml: textOrEmpty, certificateOrKey: textOrEmpty, isPublicKey: boolean },
    examples: [
      {
        formula: 'VERIFY_MX_MESSAGE(SIGN_MX_MESSAGE(${xml},${cert},${key}),${cert},false)',
        given: SIGNER,
        gives: 'true',
      },
    ],
    load,
    run({ xml, certificateOrKey, isPublicKey }, { tool: signer }) {
      const key = isPublicKey
        ? publicKeyOf(certificateOrKey)
        : certificateOf(certificateOrKey)?.publicKey;
      return key ? signer.verify(xml, key).catch(() => false) : false;
    },
  }),
];
