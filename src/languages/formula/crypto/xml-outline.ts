import { SaxesParser, type SaxesTagNS } from 'saxes';
import { Fault } from '../fault.js';

export const SIGNATURE_NAMESPACE = 'http://www.w3.org/2000/09/xmldsig#';
const MOST_DEPTH = 200;

export interface Outline {
  /** How many Signature elements it has. */
  readonly signatures: number;
  /** The same text, with a signature in an empty `Sgntr` if there is one, else last in the root. */
  withSignature(signature: string): string;
}

/** The canonical form that xadesjs writes would lose these, so a signature would not protect them. */
function escapesSignature({ attributes }: SaxesTagNS): boolean {
  return Object.values(attributes).some(({ name, value }) =>
    /^xmlns(:|$)/.test(name)
      ? /["<&]/.test(value) || /[^\w.:-]/.test(name)
      : name.includes('xmlns:'),
  );
}

/** Checks strictly that a text is XML which can be signed, since the DOM parser is lenient. */
export function outlineOf(xml: string): Outline {
  const parser = new SaxesParser({ xmlns: true });
  const refuse = (what: string): never => {
    throw new Fault(`the XML ${what}, at line ${parser.line}, column ${parser.column}.`);
  };
  let signatures = 0;
  let depth = 0;
  let lastOpened: SaxesTagNS | undefined;
  let home: { tag: SaxesTagNS; end: number } | undefined;
  parser.on('error', () => refuse('is malformed'));
  parser.on('doctype', () => refuse('has a DOCTYPE'));
  parser.on('opentag', (tag) => {
    if (++depth > MOST_DEPTH) refuse(`nests more than ${MOST_DEPTH} deep`);
    if (escapesSignature(tag)) refuse('has a namespace that cannot be signed');
    if (tag.local === 'Signature' && tag.uri === SIGNATURE_NAMESPACE) signatures++;
    lastOpened = tag;
  });
  parser.on('closetag', (tag) => {
    const isEnvelope = tag.local === 'Sgntr' && tag === lastOpened && tag.uri.includes(':head.');
    if (--depth === 0 || isEnvelope) home ??= { tag, end: parser.position };
  });
  parser.write(xml).close();
  const { tag, end } = home ?? refuse('is empty');
  return {
    signatures,
    withSignature(signature) {
      if (tag.isSelfClosing)
        return `${xml.slice(0, end - 2)}>${signature}</${tag.name}>${xml.slice(end)}`;
      const endTag = xml.lastIndexOf('</', end - 1);
      return xml.slice(0, endTag) + signature + xml.slice(endTag);
    },
  };
}
