import type * as Libxml from 'libxml2-wasm';
import { parseDocument } from '../../../support/xml/libxml.js';

export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const INCLUSIVE_1_1 = 'http://www.w3.org/2006/12/xml-c14n11';

export type Method = Readonly<
  Pick<Libxml.C14NOptions, 'mode' | 'withComments' | 'inclusiveNamespacePrefixes'>
>;

/** The numbers are libxml2's. */
export const METHODS: ReadonlyMap<string, Method> = new Map([
  [INCLUSIVE, { mode: 0 }],
  [`${INCLUSIVE}#WithComments`, { mode: 0, withComments: true }],
  [EXCLUSIVE, { mode: 1 }],
  [`${EXCLUSIVE}WithComments`, { mode: 1, withComments: true }],
  [INCLUSIVE_1_1, { mode: 2 }],
  [`${INCLUSIVE_1_1}#WithComments`, { mode: 2, withComments: true }],
]);

/** The canonical forms of one document and of its elements. */
export class CanonicalXml {
  private constructor(readonly document: Libxml.XmlDocument) {}

  /** The text must have passed `outlineOf`. The document is freed when `use` returns. */
  static of<T>(library: typeof Libxml, text: string, use: (xml: CanonicalXml) => T): T {
    const document = parseDocument(library, text, true);
    try {
      return use(new CanonicalXml(document));
    } finally {
      document.dispose();
    }
  }

  /** An element keeps what it inherits where it stands, as far as the method says. */
  bytes(method: Method, element?: Libxml.XmlNode): Buffer {
    const pieces: Buffer[] = [];
    const output = {
      write: (piece: Uint8Array) => (pieces.push(Buffer.from(piece)), piece.length),
      close: () => true,
    };
    this.document.canonicalize(output, {
      ...method,
      ...(element && { nodeSet: new Set([element]) }),
    });
    return Buffer.concat(pieces);
  }
}
