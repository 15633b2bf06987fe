import { localName, scanXml, XmlSyntaxError } from '../../../support/xml/scan.js';
import { Fault } from '../fault.js';

export const SIGNATURE_NAMESPACE = 'http://www.w3.org/2000/09/xmldsig#';
export const ENVELOPED = `${SIGNATURE_NAMESPACE}enveloped-signature`;
const LIMITS = { nesting: 200 };

export interface Outline {
  /** How many Signature elements it has. */
  readonly signatures: number;
  /** The same text, with a signature in an empty `Sgntr` if there is one, else last in the root. */
  withSignature(signature: string): string;
}

/** Checks that a text is XML which can be signed: well-formed, of bounded depth, and with no DOCTYPE. */
export function outlineOf(xml: string): Outline {
  let signatures = 0;
  let isEmpty = false;
  let home: { name: string; end: number } | undefined;
  let fault = 'is malformed';
  try {
    scanXml(xml, LIMITS, {
      doctype: (cursor) => cursor.fail((fault = 'has a DOCTYPE')),
      open({ name, names = [], declarations }, cursor) {
        // libxml2 writes a namespace's name unescaped, so two documents could share a canonical form.
        if ([...(declarations?.values() ?? [])].some((uri) => /["<]/.test(uri)))
          cursor.fail((fault = 'has a namespace that cannot be signed'));
        for (const key of names) cursor.uriOf(key, 'attribute');
        const uri = cursor.uriOf(name, 'element');
        if (uri === SIGNATURE_NAMESPACE && localName(name) === 'Signature') signatures++;
        isEmpty = true;
      },
      close(name, cursor) {
        const isEnvelope =
          isEmpty &&
          localName(name) === 'Sgntr' &&
          cursor.uriOf(name, 'element').includes(':head.');
        if (cursor.depth === 1 || isEnvelope) home ??= { name, end: cursor.position };
        isEmpty = false;
      },
    });
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    // The parser's own reason may quote the message.
    if (error.isPastLimit) fault = `nests more than ${LIMITS.nesting} deep`;
    throw new Fault(`the XML ${fault}, at line ${error.lineNumber}, column ${error.columnNumber}.`);
  }
  const { name, end } = home as NonNullable<typeof home>;
  return {
    signatures,
    withSignature(signature) {
      if (xml[end - 2] === '/')
        return `${xml.slice(0, end - 2)}>${signature}</${name}>${xml.slice(end)}`;
      const endTag = xml.lastIndexOf('</', end - 1);
      return xml.slice(0, endTag) + signature + xml.slice(endTag);
    },
  };
}
